import { readFileSync, writeFileSync } from "node:fs";
import { withColumnReference } from "./column-reference.js";

const page = new URL("../docs/output-tables.md", import.meta.url);
writeFileSync(page, withColumnReference(readFileSync(page, "utf8")));

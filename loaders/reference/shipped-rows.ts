import { readFileSync } from "node:fs";
import { csvParseRows } from "d3-dsv";
import { referencePath } from "./paths.js";

/** The cells below the header of a shipped table. Its form is known, so this skips the checks, which cost ten times as much. */
export function shippedRows(name: string): string[][] {
  return csvParseRows(readFileSync(referencePath(name), "utf8")).slice(1);
}

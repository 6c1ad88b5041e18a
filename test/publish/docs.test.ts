import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withColumnReference } from "../../scripts/column-reference.js";
import { ROOT } from "../support/paths.js";

test("docs/output-tables.md is current (if not: npm run docs)", () => {
  const page = readFileSync(join(ROOT, "docs", "output-tables.md"), "utf8");
  expect(page).toContain("| `xi_km` | double? | `km` |");
  expect(page).toBe(withColumnReference(page));
});

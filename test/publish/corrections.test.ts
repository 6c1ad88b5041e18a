// Output of 0.2.0 is imitated by changing a fresh reduction's tables as that release had them.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { reduceFolder, rowsOf, writeTables } from "../../loaders/index.js";
import { tableOf } from "../../loaders/schema/table.js";
import { findPublications } from "../../loaders/verify/read-manifest.js";
import { verifyPublication } from "../../loaders/verify/verify.js";
import { ROOT } from "../support/paths.js";

const scratch = fs.mkdtempSync(join(tmpdir(), "selenet-corrections-"));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const PHOTOGRAPH = join(ROOT, "data", "campaigns", "photograph");
const photograph = reduceFolder(PHOTOGRAPH);

async function verdictOf(result: any, changes: Record<string, (row: any) => unknown>) {
  const tables = { ...result.reduction.tables };
  delete tables.list_disagreements;
  for (const [name, change] of Object.entries(changes)) {
    const rows = rowsOf(tables[name]);
    rows.forEach(change);
    tables[name] = tableOf(tables[name].declaration, rows);
  }
  const folder = fs.mkdtempSync(join(scratch, "out-"));
  writeTables({ ...result, reduction: { ...result.reduction, tables } }, folder);
  const manifest = join(folder, "manifest.json");
  fs.writeFileSync(manifest, fs.readFileSync(manifest, "utf8").replace(/"selenet": ".*"/, '"selenet": "0.2.0"'));
  const { problems, corrections } = await verifyPublication(result, findPublications(folder)[0]);
  return {
    errors: problems.filter(({ severity }) => severity === "error").map(({ source }) => source?.file),
    corrections: corrections.map(({ words }) => words),
  };
}

const passed = (row: any) => (row.global_test = "passed");
const moved = (row: any) => (row.xi_km &&= row.xi_km + 0.01);

test("a corrected column is named, and excuses no other", async () => {
  expect(await verdictOf(photograph, { summary: passed })).toEqual({
    errors: [],
    corrections: [expect.stringContaining("global test")],
  });
  expect((await verdictOf(photograph, { summary: passed, catalogue: moved })).errors).toEqual(["catalogue.parquet"]);
  expect((await verdictOf(photograph, { summary: (row) => passed(row) && row.chi_square++ })).errors).toContain(
    "summary.parquet",
  );
});

test("a coarsely typed place accounts for other coordinates", async () => {
  const folder = join(scratch, "typed");
  fs.cpSync(PHOTOGRAPH, folder, { recursive: true });
  const list = join(folder, "craters.csv");
  fs.writeFileSync(list, fs.readFileSync(list, "utf8").replace("54.7431,5.5562", "54.7,5.6"));
  expect(await verdictOf(reduceFolder(folder), { catalogue: moved })).toEqual({
    errors: [],
    corrections: [expect.stringContaining("rounding")],
  });
});

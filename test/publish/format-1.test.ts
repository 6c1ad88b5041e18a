// test/fixtures/format-1 is what selenet 0.1.0 wrote for the campaign of `selenet init`, with that campaign's archive.
// It stands for what users have published, so never make it again: add a folder for a new format instead.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parquetMetadata } from "hyparquet";
import { expect, test } from "vitest";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import { findPublications } from "../../loaders/verify/read-manifest.js";
import { readParquet } from "../../loaders/verify/read-parquet.js";
import { verifyPublication } from "../../loaders/verify/verify.js";
import { writeTables } from "../../loaders/publish/write-tables.js";
import { SCHEMA } from "../../loaders/schema/index.js";
import { scratchFolders } from "../support/cli.js";
import { ROOT } from "../support/paths.js";

const FOLDER = join(ROOT, "test", "fixtures", "format-1");
const scratch = scratchFolders();
const bytesOf = (table: string) => readFileSync(join(FOLDER, `${table}.parquet`));

test("every table and column of format 1 is still written, with its type and unit", () => {
  const tables = Object.keys(findPublications(FOLDER)[0].manifest.tables);
  expect(tables).toHaveLength(16);
  for (const table of tables) {
    const { key_value_metadata } = parquetMetadata(new Uint8Array(bytesOf(table)).buffer);
    const { columns } = JSON.parse(key_value_metadata!.find(({ key }) => key === "selenet")!.value!);
    const promised = Object.entries<any>(columns).map(([name, { type, unit }]) => [name, { type, unit }]);
    expect((SCHEMA as any)[table].columns).toMatchObject(Object.fromEntries(promised));
  }
});

test("output of format 1 still opens in verify, reduces to the same craters, and is replaced as selenet's own", async () => {
  const result = reduceFolder(join(FOLDER, "campaign.zip"));
  const { tables, problems, changedInputs } = await verifyPublication(result, findPublications(FOLDER)[0]);
  expect(tables).toHaveLength(16);
  expect(problems.filter(({ severity }) => severity !== "notice")).toEqual([]);
  expect(changedInputs.filter((change) => change.startsWith("campaign.yaml"))).toEqual([]);

  // A later release may refine the model, but on this campaign not by a metre.
  const then = (await readParquet(bytesOf("catalogue"))).columns;
  for (const column of ["xi_km", "eta_km", "zeta_km"] as const) {
    const withinMetre = Array.from(then[column], (km) => expect.closeTo(km as number, 2.7));
    expect(Array.from(result.reduction.tables.catalogue.columns[column])).toEqual(withinMetre);
  }

  const copy = scratch();
  cpSync(FOLDER, copy, { recursive: true });
  writeTables(result, copy, { csv: true });
  expect((await verifyPublication(result, findPublications(copy)[0])).problems).toEqual([]);
});

import { parquetMetadata } from "hyparquet";
import { beforeAll, expect, test } from "vitest";
import { InputError } from "../../loaders/problems.js";
import { flag, optional, single, text } from "../../loaders/schema/declare.js";
import { PLANNING_SCHEMA, SCHEMA } from "../../loaders/schema/index.js";
import { tableOf } from "../../loaders/schema/table.js";
import { openDuckDb } from "../support/duckdb.js";
import { parquetOf, PROVENANCE, SAMPLE, SAMPLE_ROWS, sampleTable } from "./sample.js";

let query: Awaited<ReturnType<typeof openDuckDb>>;
beforeAll(async () => {
  query = await openDuckDb();
});

test("DuckDB reads back every type, with nulls, long ids and accents", () => {
  expect(query(parquetOf(sampleTable()))).toEqual(SAMPLE_ROWS);
});

test("a single row, and columns that are all null, read back", () => {
  for (const row of SAMPLE_ROWS) expect(query(parquetOf(tableOf(SAMPLE, [row])))).toEqual([row]);
});

test("every empty table opens in DuckDB with its columns", () => {
  const types = { string: "VARCHAR", boolean: "BOOLEAN", int: "INTEGER", double: "DOUBLE", float: "FLOAT" };
  for (const declaration of Object.values({ ...SCHEMA, ...PLANNING_SCHEMA })) {
    const file = parquetOf(tableOf(declaration, []));
    expect(query(file)).toEqual([]);
    expect(query(file, "DESCRIBE SELECT * FROM $file").map((row) => [row.column_name, row.column_type])).toEqual(
      Object.entries(declaration.columns).map(([name, { type }]) => [name, types[type]]),
    );
  }
});

test("rows stay aligned across row groups, wide dictionaries and slices of a larger array", () => {
  const length = 250_001;
  const columns = { id: text(""), note: optional(text("")), used: flag(""), row: single("", "") };
  const file = parquetOf({
    declaration: { description: "", columns },
    length,
    columns: {
      id: Array.from({ length }, (_, row) => `c${row % 70_000}`),
      note: Array.from({ length }, (_, row) => (row % 11 ? null : `n${Math.floor(row / 1000)}`)),
      used: Array.from({ length }, (_, row) => row % 3 === 0),
      row: Float32Array.from({ length: length + 9 }, (_, index) => index - 5).subarray(5, length + 5),
    },
  });
  const sql = `SELECT count(DISTINCT r)::INT AS n FROM (SELECT *, row::INT AS r FROM $file)
    WHERE id = 'c' || (r % 70000) AND used = (r % 3 = 0)
    AND note IS NOT DISTINCT FROM CASE WHEN r % 11 = 0 THEN 'n' || (r // 1000) END`;
  expect(query(file, sql)).toEqual([{ n: length }]);
});

test("the metadata gives units, descriptions and conventions", () => {
  const pairs = parquetMetadata(
    new Uint8Array(parquetOf(sampleTable(), "sample", PROVENANCE)).buffer,
  ).key_value_metadata!;
  const value = (key: string) => pairs.find((pair) => pair.key === key)!.value!;
  expect(JSON.parse(value("selenet"))).toMatchObject({
    title: PROVENANCE.title,
    simulated: true,
    ephemeris: "DE405",
    reference_sphere: "IAU_2015:30100",
    columns: { xi_km: { unit: "km", description: "A length" } },
  });
  expect(value("IVOA.VOTable-Parquet.content")).toContain('<FIELD name="xi_km" datatype="double" unit="km">');
});

test.each([
  ["xi_km", [1, NaN, 2]],
  ["xi_km", [1, -Infinity, 2]],
  ["xi_km", [1, undefined, 2]],
  ["residual_arcsec", Float32Array.of(1, NaN, 2)],
  ["residual_arcsec", Float32Array.of(1, Infinity, 2)],
  ["residual_arcsec", [1, 1e39, 2]],
  ["n", [1, 1.5, 2]],
  ["id", ["a", null, "c"]],
])("%s holding %s is an internal fault", (column, values) => {
  const table: any = sampleTable();
  table.columns[column] = values;
  expect(() => parquetOf(table)).toThrow(new RegExp(`Column ${column}, .* row 2`));
  expect(() => parquetOf(table)).not.toThrow(InputError);
});

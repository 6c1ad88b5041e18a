import fc from "fast-check";
import { parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { encodeParquet } from "../../loaders/formats/write/parquet.js";
import { addCoded, codedColumn } from "../../loaders/schema/coded.js";

function tablesOf(type: string, cells: any[], codes: number[]) {
  const declaration: any = { columns: { value: { type, nullable: true } } };
  const plain = { declaration, length: codes.length, columns: { value: codes.map((code) => cells[code]) } };
  const coded = { ...plain, columns: {} as any };
  addCoded(coded.columns, "value", { cells, codes: Int32Array.from(codes) });
  return { plain, coded };
}

const TEXTS = [null, ...Array.from({ length: 700 }, (_, i) => `кратер ${i}`)];

test.each([
  ["string", TEXTS],
  ["boolean", [true, null, false]],
  ["double", [null, 0.5, -2]],
  ["float", [null]],
])("a coded column of %s gives the plain one's bytes, which another reader understands", async (type, cells) => {
  const run = fc.tuple(fc.nat(cells.length - 1), fc.constantFrom(1, 1, 7, 300));
  const runs = fc.oneof(fc.array(run, { minLength: 1 }), fc.constant(cells.map((_, code) => [code, 1])));
  await fc.assert(
    fc.asyncProperty(runs, async (list) => {
      const { plain, coded } = tablesOf(
        type,
        cells,
        list.flatMap(([code, count]) => Array(count).fill(code)),
      );
      const bytes = Buffer.concat(encodeParquet(coded, []));
      expect(bytes.equals(Buffer.concat(encodeParquet(plain, [])))).toBe(true);
      const rows = await parquetReadObjects({ file: Uint8Array.from(bytes).buffer });
      expect(rows.map(({ value }) => value)).toEqual(plain.columns.value);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("to a program it is a plain array, and a change to it is written", () => {
  const { coded } = tablesOf("string", ["a", "b"], [1, 0, 1]);
  expect({ ...coded.columns }).toEqual({ value: ["b", "a", "b"] });
  coded.columns.value[0] = "changed";
  expect(codedColumn(coded, "value")).toBeUndefined();
  expect(Buffer.concat(encodeParquet(coded, [])).includes("changed")).toBe(true);
});

import { csvParse } from "d3-dsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvCell, csvOf } from "../../../loaders/formats/write/csv.js";
import { MAX_SINGLE_BYTES, writeSingle } from "../../../loaders/formats/write/decimal.js";
import { single, text } from "../../../loaders/schema/declare.js";
import { tableOf } from "../../../loaders/schema/table.js";
import { SAMPLE, sampleTable } from "../../publish/sample.js";

const decoded = (bytes: Uint8Array) => Buffer.from(bytes).toString();
const printed = (value: number) => {
  const out = Buffer.alloc(MAX_SINGLE_BYTES + 10);
  return out.toString("latin1", 0, writeSingle(out, 0, value));
};

test("a table has its header on line 1, empty nulls and its constants last", () => {
  expect(decoded(csvOf(sampleTable(), { simulated: true, n: "ignored" })).split("\n")).toEqual([
    "id,name,used,checked,n,maybe_n,xi_km,residual_arcsec,simulated",
    '"6917528997577384321",Mösting A,true,,3,,-156.25,-0.1,true',
    '"6917528997577384322",,false,true,-1,0,,0,true',
    `007,"'=1+1, ""Щука"" <&> 月",true,false,0,7,0.30000000000000004,1234.5,true`,
    "",
  ]);
  expect(decoded(csvOf(tableOf(SAMPLE, [])))).toBe(`${Object.keys(SAMPLE.columns)}\n`);
});

test.each([
  ["=A1", "'=A1"],
  ["+A1", "'+A1"],
  ["-1+A1", "'-1+A1"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["＝A1", "'＝A1"],
  [" =A1", "' =A1"],
  ["\tA", `"'\tA"`],
  ["a;=A1", `"a;'=A1"`],
  ["a\n=A1", `"a\n'=A1"`],
  ["-12", "-12"],
  ["BD+23 522", "BD+23 522"],
  [-0.5, "-0.5"],
])("the cell %j is written %j", (value, cell) => {
  expect(csvCell(value)).toBe(cell);
});

test("long tables and long cells read back", () => {
  const rows = Array.from({ length: 60_000 }, (_, row) => ({
    id: row === 7 ? "é".repeat(2e6) : `crater, "${row}"`,
    x: row / 8,
  }));
  const file = csvOf(tableOf({ description: "", columns: { id: text(""), x: single("", "") } }, rows));
  const read = csvParse(decoded(file));
  expect(read).toHaveLength(rows.length);
  expect(read.findIndex(({ id, x }, row) => id !== rows[row].id || Number(x) !== rows[row].x)).toBe(-1);
});

test("a single is printed as NumPy prints it", () => {
  // np.format_float_positional(np.float32(x), trim="-")
  expect([0.1, -1 / 3, 100, 999999.94, 1.2345678e-7, 16777216, -0].map(printed)).toEqual(
    ["0.1", "-0.33333334", "100", "999999.94", "0.00000012345679", "16777216", "0"], // prettier-ignore
  );
});

test("any single reads back exactly, and would not with a digit fewer", () => {
  const property = fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), (value) => {
    const text = printed(value);
    expect(text.length).toBeLessThanOrEqual(MAX_SINGLE_BYTES);
    expect(Math.fround(Number(text)) === value).toBe(true);
    const digits = text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "").length;
    if (digits > 1) expect(Math.fround(Number(value.toPrecision(digits - 1)))).not.toBe(value);
  });
  fc.assert(property, { seed: 32, numRuns: 5000 });
});

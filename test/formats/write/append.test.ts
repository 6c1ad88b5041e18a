import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { AppendableTable } from "../../../loaders/formats/write/append.js";
import { withItem, withValue } from "../../../loaders/formats/write/yaml-edit.js";

const open = (bytes: Buffer) =>
  new AppendableTable(bytes, "t.csv", ["id", "x_px"], { encoding: null, decimalMark: null });
const ROW = { id: "1.5", x_px: "12.345", name: null };

test.each([
  ["id,x_px\n1,2.5", "id,x_px\n1,2.5\n1.5,12.345\n"],
  [
    "Night 1\r\nX (px);note;ID\r\n2,5;good;1\r\n# end\r\n",
    "Night 1\r\nX (px);note;ID\r\n2,5;good;1\r\n# end\r\n12,3450;;1.5\r\n",
  ],
  ["id;x_px\n1;2.5\n", "id;x_px\n1;2.5\n1.5;12.345\n"],
  ["\ufeffid\tx_px\r1\t2.5\r", "\ufeffid\tx_px\r1\t2.5\r1.5\t12.345\r"],
])("a row is added in the table's own manner: %j", (before, after) => {
  expect(open(Buffer.from(before)).withRows([ROW]).toString()).toBe(after);
});

test("a new column reaches short rows, long rows and rows of several lines, and no comment", () => {
  const table = open(Buffer.from('id,x_px,note\n1,2.5\n# 2,3.5,bad\n3,4.5,"a,\nb"\n4,5.5,,,\n'));
  expect(table.withRows([{ ...ROW, name: "=A1" }], { twice: (cell) => cell("id")!.repeat(2) }).toString()).toBe(
    'id,x_px,note,name,twice\n1,2.5,,,11\n# 2,3.5,bad\n3,4.5,"a,\nb",,33\n4,5.5,,,44\n1.5,12.345,,\'=A1,\n',
  );
});

test("the encoding is kept, unless it lacks a new letter", () => {
  const text = "id,x_px,name\n1,2.5,Бессель\n";
  const added = (name: string) => `${text}1.5,12.345,${name}\n`;
  for (const encoding of ["windows-1251", "utf-16le"]) {
    const bytes = open(iconv.encode(text, encoding)).withRows([{ ...ROW, name: "Abel" }]);
    expect(bytes).toEqual(iconv.encode(added("Abel"), encoding));
  }
  expect(
    open(iconv.encode(text, "windows-1251"))
      .withRows([{ ...ROW, name: "Rømer" }])
      .toString(),
  ).toBe(`\ufeff${added("Rømer")}`);
});

test.each(["id x_px\n1 2.5\n", "id,x_mm\n1,2.5\n", "PK\x03\x04"])("another form is refused: %j", (text) => {
  expect(() => open(Buffer.from(text))).toThrow("t.csv: rows can be added only to a CSV file");
});

test.each([
  [
    "sites:\n    a: { h: 1 } # mine\n\n# next\ntime: 1\n",
    "sites:\n    a: { h: 1 } # mine\n    b: 2\n\n# next\ntime: 1\n",
  ],
  ["Sites:\r\n  a:\r\n    h: 1\r\ntime: 1", "Sites:\r\n  a:\r\n    h: 1\r\n  b: 2\r\ntime: 1"],
  ["sites: { a: 1, } # mine\n", "sites: { a: 1, b: 2, } # mine\n"],
  ["sites:\ntime: 1\n", "sites: { b: 2 } \ntime: 1\n"],
  ["credit: >-\r\n  Two\r\n  lines\r\n", "credit: >-\r\n  Two\r\n  lines\r\nsites: { b: 2 }\r\n"],
])("YAML gains an entry, and is otherwise as it was typed: %j", (before, after) => {
  expect(withItem(before, ["sites"], "b: 2")).toBe(after);
});

test("a list gains an item in any of its spellings, and a value is replaced where it stands", () => {
  const added = (text: string) => withItem(text, ["with", "names"], "b", "list");
  expect(added("with:\n  names:\n  - a # first\n")).toBe("with:\n  names:\n  - a # first\n  - b\n");
  expect(added("with:\n  names: a\n")).toBe('with:\n  names: ["a", b]\n');
  expect(added("with:\n  names: []\n")).toBe("with:\n  names: [b]\n");
  expect(withValue('title: "Old" # mine\n', ["title"], "New")).toBe("title: New # mine\n");
});

import type { AnyTable } from "../../schema/table.js";
import { type Cell, checkTable } from "./check-table.js";
import { MAX_SINGLE_BYTES, writeSingle } from "./decimal.js";

/** Where a spreadsheet may see a formula begin. Some locales split cells at semicolons, whatever the quotes say. */
const FORMULA_START = /^(?=[\t\r])|^(?=\s*[=+\-@＝＋－＠])|(?<=[;\t\r\n])(?="?[=+\-@])/g;
const PLAIN_NUMBER = /^[-+]?\d+(\.\d+)?$/;
/** Also ids too long for a double, which the quotes mark as text. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^\d{16,}$/;
const BLOCK_BYTES = 1 << 20;
const [COMMA, NEWLINE] = [44, 10];

/** One cell. Text that a spreadsheet would run gets an apostrophe before it; null is empty. */
export function csvCell(value: Cell): string {
  if (typeof value !== "string") return value === null ? "" : String(value);
  const text = PLAIN_NUMBER.test(value) ? value : value.replace(FORMULA_START, "'");
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** UTF-8 with the header on the first line. `constants` become further columns, unless the table has them already. */
export function csvOf(table: AnyTable, constants: Record<string, Cell> = {}): Uint8Array {
  checkTable(table);
  const declared = Object.entries(table.declaration.columns);
  const added = Object.entries(constants).filter(([name]) => !(name in table.columns));
  const blocks = [Buffer.from(`${[...declared, ...added].map(([name]) => csvCell(name)).join(",")}\n`)];

  // Written as bytes, since the residuals of a large campaign are longer than a string may be.
  let block = Buffer.allocUnsafe(BLOCK_BYTES);
  let at = 0;
  function reserve(bytes: number): void {
    if (at + bytes < block.length) return;
    blocks.push(block.subarray(0, at));
    block = Buffer.allocUnsafe(BLOCK_BYTES + bytes);
    at = 0;
  }
  function append(bytes: Uint8Array): void {
    reserve(bytes.length);
    for (let index = 0; index < bytes.length; index++) block[at++] = bytes[index];
  }

  const writers = declared.map(([name, { type }]): ((row: number) => void) => {
    const values = table.columns[name];
    const encoded = new Map<Cell, Uint8Array>();
    return (row) => {
      const value = values[row];
      if (typeof value === "number") {
        reserve(MAX_SINGLE_BYTES);
        at = type === "float" ? writeSingle(block, at, value) : at + block.write(String(value), at, "latin1");
        return;
      }
      let bytes = encoded.get(value);
      if (!bytes) encoded.set(value, (bytes = Buffer.from(csvCell(value))));
      append(bytes);
    };
  });
  if (added.length) {
    const tail = Buffer.from(added.map(([, value]) => csvCell(value)).join(","));
    writers.push(() => append(tail));
  }

  for (let row = 0; row < table.length; row++) {
    for (const write of writers) {
      write(row);
      block[at++] = COMMA;
    }
    block[at - 1] = NEWLINE;
  }
  return Buffer.concat([...blocks, block.subarray(0, at)]);
}

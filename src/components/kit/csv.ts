import { csvFormatRows } from "d3";
import type { Rows } from "./rows.js";

/** Where a spreadsheet may see a formula begin. Some locales split cells at semicolons, whatever the quotes say. */
const FORMULA_START = /^(?=[\t\r])|^(?=\s*[=+\-@＝＋－＠])|(?<=[;\t\r\n])(?="?[=+\-@])/g;
/** What DuckDB prints for a negative number, time or interval, which begins like a formula and is none. */
const NEGATIVE = /^-(inf(inity)?|nan|\d[\d.:]*(e[-+]\d+)?|\d+ (year|month|day)[-\d :.a-z]*)$/;

/** A leading apostrophe keeps text from being run. */
function fieldOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "";
  return typeof value === "string" && !NEGATIVE.test(value) ? value.replace(FORMULA_START, "'") : String(value ?? "");
}

/** With `simulated`, a column says so, since the file will travel without the page's banner. */
export function csvOf(rows: Rows<object>, simulated: boolean): string {
  // An author's rows need not come from a query.
  const columns = rows.columns ?? Object.keys(rows[0] ?? {});
  const headings = rows.headings ?? columns;
  const marked = simulated && !headings.includes("simulated");
  const header = [...headings, ...(marked ? ["simulated"] : [])];
  const body = rows.map((row) => [...columns.map((name) => Reflect.get(row, name)), ...(marked ? [true] : [])]);
  return `${csvFormatRows([header, ...body].map((line) => line.map(fieldOf)))}\n`;
}

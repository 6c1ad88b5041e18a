import { csvFormatRows } from "d3";
import type { Rows } from "./rows.js";

/** A spreadsheet would run text that begins like a formula; a leading apostrophe keeps it text. */
function fieldOf(value: unknown): string {
  if (typeof value === "string" && /^(\s*[=+\-@]|[\t\r])/.test(value)) return `'${value}`;
  return String(value ?? "");
}

/** With `simulated`, a column says so, since the file will travel without the page's banner. */
export function csvOf(rows: Rows<object>, simulated: boolean): string {
  const marked = simulated && !rows.columns.includes("simulated");
  const header = [...rows.columns, ...(marked ? ["simulated"] : [])];
  const body = rows.map((row) => [...rows.columns.map((name) => Reflect.get(row, name)), ...(marked ? [true] : [])]);
  return `${csvFormatRows([header, ...body].map((line) => line.map(fieldOf)))}\n`;
}

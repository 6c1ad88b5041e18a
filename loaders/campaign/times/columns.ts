import { quoted } from "../../wording.js";
import { type DateOrder, dateOrderShown } from "../parse/date.js";
import type { Column } from "../table/column.js";
import type { Table } from "../table/table.js";
import { roleOf, type TimeRole } from "./headings.js";

export interface TimeColumn extends TimeRole {
  column: Column;
}

const FOREIGN = {
  sidereal:
    "is sidereal time, which is not read. Convert it: UT = (local sidereal time − east longitude / 15 − Greenwich " +
    "sidereal time at 0h UT of the date, taken within 0 to 24 h) × 0.99726957, and give that in a column time",
  barycentric:
    "is reckoned for the centre of the Sun or of the solar system, up to 8 minutes from the site's clock; give the clock's own reading in a column time",
};

/** The campaign's own scale comes before others, and local time last. */
function rank({ form = "time", scale, local }: TimeRole): number {
  const ofScale = local ? 3 : !scale ? 0 : /^UTC?$/.test(scale) ? 1 : 2;
  return 4 * ["time", "JD", "MJD", "date"].indexOf(form) + ofScale;
}

/** The columns that hold a clock's readings, best first. Throws if there is none. */
export function timeColumnsOf(table: Table<"time">): TimeColumn[] {
  const all = table.candidates("time").map((column): TimeColumn => ({ ...roleOf(column.heading), column }));
  if (/bary|helio/i.test(table.raw.parameters?.get("trefpos") ?? ""))
    for (const each of all) each.foreign = "barycentric";
  const columns = all.filter(({ foreign }) => !foreign).sort((a, b) => rank(a) - rank(b));
  const hasClock = columns.some(
    ({ form, column }) => form !== "date" || column.distinct().texts.some((text) => /\d:\d/.test(text)),
  );
  const { column, foreign } = all.find((each) => each.foreign) ?? {};
  if (column && foreign && !hasClock)
    throw table.headerError(`the column ${quoted(column.heading.name)} ${FOREIGN[foreign]}`);
  table.column("time");
  return columns;
}

/** The order of day and month that the table's own dates prove. */
export function orderShown(table: Table<"time">, columns: readonly TimeColumn[]): DateOrder | null {
  const rows = new Map<DateOrder, number>();
  for (let row = 0; row < table.rowCount; row++) {
    for (const { column } of columns) {
      const order = dateOrderShown(column.text(row));
      if (order && !rows.has(order)) rows.set(order, row);
    }
  }
  if (rows.size < 2) return [...rows.keys()][0] ?? null;
  const [dayFirst, monthFirst] = [rows.get("dmy") ?? 0, rows.get("mdy") ?? 0];
  const message = `this date has the month first, but the one on line ${table.source(dayFirst).line} has the day first`;
  table.error(monthFirst, "value", message);
  return null;
}

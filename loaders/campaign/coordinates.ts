import type { Column } from "./table/column.js";
import type { ColumnSpec } from "./table/layout.js";
import type { Table } from "./table/table.js";
import { quoted } from "./wording.js";

const PIXEL_UNITS = ["px", "pix", "pixel", "pixels"];
const FARTHEST_MM = 10_000;

/** A coordinate on a plate. Pixels need `instrument.pixel_mm`. */
export function coordinateSpec(name: string, pixelMm: number | null, required = false): ColumnSpec {
  const pixels = Object.fromEntries(PIXEL_UNITS.map((unit) => [unit, pixelMm ?? NaN]));
  return { names: [name], units: { mm: 1, ...pixels, um: 0.001 }, range: [-FARTHEST_MM, FARTHEST_MM], required };
}

/** The columns that hold a coordinate: a table may give plates in millimetres and frames in pixels. */
export function coordinateColumns<Field extends string>(table: Table<Field>, field: Field): Column[] {
  const all = table.candidates(field);
  const stated = all.filter(({ unit }) => unit);
  const columns = (stated.length > 0 ? stated : all).map((column) => table.checked(column));
  const usable = columns.filter(({ spec, unit }) => !Number.isNaN(spec.units?.[unit ?? ""]));
  if (usable.length === 0 && columns.length > 0) {
    throw table.headerError(`the column ${quoted(columns[0].heading.name)} needs instrument.pixel_mm in campaign.yaml`);
  }
  return usable.sort((a, b) => Number(b.unit === "mm") - Number(a.unit === "mm"));
}

export function filledColumn(columns: readonly Column[], row: number): Column | null {
  return columns.find((column) => !column.isBlank(row)) ?? columns[0] ?? null;
}

/** A coordinate of every row. NaN where it is bad. */
export function coordinatesMm(columns: readonly Column[]): Float64Array {
  if (columns.length === 1) return columns[0].numbers();
  return Float64Array.from(
    { length: columns[0].table.rowCount },
    (_, row) => filledColumn(columns, row)?.number(row) ?? NaN,
  );
}

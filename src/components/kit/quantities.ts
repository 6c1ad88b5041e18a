import { format, range } from "d3";
import { CRATER_QUANTITIES } from "./crater-quantities.js";
import { EXPOSURE_QUANTITIES, type Quantity } from "./exposure-quantities.js";

/** One wording for tables, axes and tips, by the column names that the pages' queries use. */
const QUANTITIES = { ...EXPOSURE_QUANTITIES, ...CRATER_QUANTITIES };

export function quantityOf(column: string): Quantity {
  return Object.hasOwn(QUANTITIES, column) ? QUANTITIES[column] : [column];
}

/** `Height (km)` */
export function labelOf(column: string): string {
  const [label, unit] = quantityOf(column);
  return unit ? `${label} (${unit})` : label;
}

const FORMATS = range(8).map((places) => format(`,.${places}f`));

export function formatNumber(value: number, decimals?: number): string {
  const places = decimals ?? (value === 0 ? 0 : Math.min(6, Math.max(0, 2 - Math.floor(Math.log10(Math.abs(value))))));
  return FORMATS[places](value);
}

export function formatCell(column: string, value: unknown): string {
  if (typeof value === "number") return formatNumber(value, quantityOf(column)[2]);
  if (typeof value === "boolean") return value ? "yes" : "no";
  return String(value ?? "–");
}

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

/** The decimals that give three significant digits. */
const placesOf = (value: number): number => Math.max(0, 2 - Math.floor(Math.log10(Math.abs(value))));

export function formatNumber(value: number, decimals?: number): string {
  return FORMATS[decimals ?? (value === 0 ? 0 : Math.min(6, placesOf(value)))](value);
}

export function formatCell(column: string, value: unknown): string {
  if (typeof value === "number") {
    const [, unit, decimals] = quantityOf(column);
    // A length in metres may be a millimetre or many kilometres, and only the short ones need their decimals.
    return formatNumber(value, unit === "m" && decimals ? Math.min(decimals, placesOf(value)) : decimals);
  }
  if (typeof value === "boolean") return value ? "yes" : "no";
  return String(value ?? "–");
}

import { LEAST_MEASURED_SHARE } from "./constants.js";
import { GREY } from "./colours.js";
import type { Key } from "./legends.js";

/** Whether control or a terrain model gave most of a crater's height. Rows without the column count as measured. */
export function isAssumed(row: object): boolean {
  return (Reflect.get(row, "height_share_measured") ?? 1) < LEAST_MEASURED_SHARE;
}

/** The measured rows, and the others. */
export function byOrigin<Row extends object>(rows: readonly Row[]): [measured: Row[], assumed: Row[]] {
  return [rows.filter((row) => !isAssumed(row)), rows.filter(isAssumed)];
}

export const ASSUMED: Key = ["Height mostly assumed", GREY];

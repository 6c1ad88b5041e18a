import type { Column } from "../table/column.js";

export const SECONDS = { s: 1, sec: 1, secs: 1, seconds: 1, ms: 0.001, min: 60 };

export const DURATION_COLUMN = {
  // prettier-ignore
  names: [
    "exptime", "exposure_time", "exposure", "duration", "exposure_duration", "exposure_length", "integration_time",
    "texp", "shutter_speed",
  ],
  stem: "exposure",
  hasLookalikes: true,
  ucd: /^time\.duration/,
  units: SECONDS,
  defaultUnit: "s",
  range: [0, 86400],
} as const;

/** Photographers write 1/200, and spreadsheets 00:00:08. Null for a blank cell, and after an error. */
export function durationAt(column: Column | null, row: number): number | null {
  const text = column?.text(row) ?? "";
  const ratio = /^(\d+) ?\/ ?([1-9]\d*) ?(?:s|sec)?$/.exec(text);
  if (ratio) return Number(ratio[1]) / Number(ratio[2]);
  const clock = /^(\d\d?):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/.exec(text);
  if (clock) return clock.slice(1).reduce((sum, field) => 60 * sum + Number(field.replace(",", ".")), 0);
  return column?.optionalNumber(row) ?? null;
}

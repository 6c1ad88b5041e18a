import { parseClockReading, parseZone } from "../../campaign/parse/time.js";
import { SECONDS_PER_DAY } from "../../maths/units.js";
import type { TimeClaim } from "./claims.js";

/** `Z`, `+01:00`, or `1`, `5.5` and `05:30:00` as spreadsheets leave them. Throws InputError. */
export function zoneSecondsOf(typed: string): number {
  const text = typed.trim().replace(/^(?=\d)/, "+");
  const hours = /^[+-]\d\d?[.,](?:0+|25|50?|75)$/.test(text) ? Number(text.replace(",", ".")) : NaN;
  return Math.abs(hours) <= 14 ? 3600 * hours : 60 * parseZone(text.replace(/(:\d\d):00$/, "$1"));
}

/** Whole seconds are as good as a camera's clock; whole minutes are not. */
export function roundingSigmaS(stepS: number): number | undefined {
  return stepS > 5 ? stepS / 2 : undefined;
}

/** A time or a date in any form that a table may hold. Throws InputError. */
export function claimOfText(text: string): TimeClaim {
  const { instant, stepS, zoneMinutes, label } = parseClockReading(text, "UTC");
  const dayNumber = /^(?:M?JD[ =:]*)?\d{5,7}(?:[.,]\d*)?(?: ?M?JD)?$/i.test(text.trim());
  const zoneS = label || dayNumber ? 60 * zoneMinutes : null;
  if (stepS >= SECONDS_PER_DAY) return { instant: { ...instant, seconds: 0 }, zoneS, dateOnly: true };
  return { instant, zoneS, sigmaS: roundingSigmaS(stepS) };
}

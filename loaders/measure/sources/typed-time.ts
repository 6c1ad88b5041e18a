import type { DateOrder } from "../../campaign/parse/date.js";
import { parseClockReading, parseZone } from "../../campaign/parse/time.js";
import { SECONDS_PER_DAY } from "../../maths/units.js";
import type { TimeClaim } from "./claims.js";

/** `Z`, `+01:00`, or `1` as a spreadsheet leaves it. Throws InputError. */
export function zoneSecondsOf(text: string): number {
  // A spreadsheet reads +05:30 as a time of day, and writes it back with seconds.
  return (
    60 *
    parseZone(
      text
        .trim()
        .replace(/^(?=\d)/, "+")
        .replace(/(:\d\d):00$/, "$1"),
    )
  );
}

/** A time or a date in any form that a table may hold. Throws InputError. */
export function claimOfText(text: string, dateOrder: DateOrder | null = null): TimeClaim {
  const { instant, stepS, zoneMinutes, label } = parseClockReading(text, "UTC", { dateOrder });
  const dayNumber = /^(?:M?JD[ =:]*)?\d{5,7}(?:[.,]\d*)?(?: ?M?JD)?$/i.test(text.trim());
  const zoneS = label || dayNumber ? 60 * zoneMinutes : null;
  if (stepS >= SECONDS_PER_DAY) return { instant: { ...instant, seconds: 0 }, zoneS, dateOnly: true };
  // Whole seconds are as good as a camera's clock; whole minutes are not.
  return { instant, zoneS, sigmaS: stepS > 5 ? stepS / 2 : undefined };
}

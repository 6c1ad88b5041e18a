import type { TimeCount } from "../../formats/tables/raw-table.js";
import { plain, unreadable } from "../../formats/text/plain.js";
import { SECONDS_PER_DAY } from "../../maths/units.js";
import { type ClockScale, type Instant, mjdOfDate, shifted } from "../../time/instant.js";
import { taiOfUtc, utcDayLengthS, utcOfTai } from "../../time/utc.js";
import type { ClockReading } from "../parse/time.js";

const NUMBER = /^([+-]?)(\d+)(?:[.,](\d*))?(e[+-]?\d+)?$/i;
const [FIRST_MJD, LAST_MJD] = [mjdOfDate(1600, 1, 1), mjdOfDate(2400, 1, 1)];

/** Apart, since one double would round a Julian date to 40 µs. */
function wholeAndFraction([text, sign, whole, decimals = "", exponent]: RegExpExecArray): [number, number] {
  return exponent ? [0, Number(text.replace(",", "."))] : [Number(sign + whole), Number(`${sign}0.${decimals}`)];
}

/** The moment that a number, or the sum of two, counts to. Null if the text is no such thing. Throws InputError. */
export function parseCounted(
  text: string,
  { originMjd, unitS, leaps }: TimeCount,
  scale: ClockScale,
): ClockReading<ClockScale> | null {
  const numbers = plain(text)
    .split(" ")
    .map((word) => NUMBER.exec(word));
  if (numbers.length > 2 || !numbers.every((number) => number !== null)) return null;
  const day = Math.floor(originMjd);
  const origin = { scale, mjd: day, seconds: (originMjd - day) * SECONDS_PER_DAY };
  const elapsed = scale === "UTC" && leaps === "counted";
  let at: Instant = elapsed ? taiOfUtc({ ...origin, scale }) : origin;
  for (const part of numbers.flatMap(wholeAndFraction)) {
    const days = Math.trunc((part * unitS) / SECONDS_PER_DAY);
    at = shifted({ ...at, mjd: at.mjd + days }, part * unitS - days * SECONDS_PER_DAY, at.scale);
  }
  if (!(at.mjd > FIRST_MJD && at.mjd < LAST_MJD)) {
    throw unreadable(text, "is no date between 1600 and 2400, counted from the origin and in the unit of its column");
  }
  const stretch = scale === "UTC" && leaps === "squeezed" ? utcDayLengthS(at.mjd) / SECONDS_PER_DAY : 1;
  const instant = elapsed ? utcOfTai({ ...at, scale: "TAI" }) : { scale, mjd: at.mjd, seconds: at.seconds * stretch };
  const [[, , , decimals = "", exponent]] = numbers;
  const stepS = numbers.length > 1 || exponent ? 0 : unitS / 10 ** decimals.length;
  return { instant, stepS, zoneMinutes: 0, label: "" };
}

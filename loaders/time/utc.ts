import { SECONDS_PER_DAY } from "../maths/units.js";
import { type Instant, mjdOfDate, secondsBetween, shifted } from "./instant.js";

/** From the first of a month: TAI − UTC = offset + (MJD − reference) × rate. Source: BIH and IERS, as tabulated by USNO. */
type Era = readonly [year: number, month: number, offsetS: number, referenceMjd?: number, rateSPerDay?: number];

// prettier-ignore
const ERAS: readonly Era[] = [
  [1960, 1, 1.417818, 37300, 0.001296], [1961, 1, 1.422818, 37300, 0.001296], [1961, 8, 1.372818, 37300, 0.001296],
  [1962, 1, 1.845858, 37665, 0.0011232], [1963, 11, 1.945858, 37665, 0.0011232],
  [1964, 1, 3.24013, 38761, 0.001296], [1964, 4, 3.34013, 38761, 0.001296], [1964, 9, 3.44013, 38761, 0.001296],
  [1965, 1, 3.54013, 38761, 0.001296], [1965, 3, 3.64013, 38761, 0.001296], [1965, 7, 3.74013, 38761, 0.001296],
  [1965, 9, 3.84013, 38761, 0.001296], [1966, 1, 4.31317, 39126, 0.002592], [1968, 2, 4.21317, 39126, 0.002592],
  [1972, 1, 10], [1972, 7, 11], [1973, 1, 12], [1974, 1, 13], [1975, 1, 14], [1976, 1, 15], [1977, 1, 16],
  [1978, 1, 17], [1979, 1, 18], [1980, 1, 19], [1981, 7, 20], [1982, 7, 21], [1983, 7, 22], [1985, 7, 23],
  [1988, 1, 24], [1990, 1, 25], [1991, 1, 26], [1992, 7, 27], [1993, 7, 28], [1994, 7, 29], [1996, 1, 30],
  [1997, 7, 31], [1999, 1, 32], [2006, 1, 33], [2009, 1, 34], [2012, 7, 35], [2015, 7, 36], [2017, 1, 37],
];
const ERA_START_MJD = ERAS.map(([year, month]) => mjdOfDate(year, month, 1));

/** There is no UTC before this day. */
export const FIRST_UTC_MJD = ERA_START_MJD[0];

/** TAI − UTC at `seconds` into UTC day `mjd`. */
export function taiMinusUtcS(mjd: number, seconds = 0): number {
  let era = ERAS.length - 1;
  while (era > 0 && ERA_START_MJD[era] > mjd) era--;
  const [, , offsetS, referenceMjd = 0, rateSPerDay = 0] = ERAS[era];
  return offsetS + (mjd - referenceMjd + seconds / SECONDS_PER_DAY) * rateSPerDay;
}

/** 86401 on a day that ends in a leap second, and a fraction more or less than 86400 on the step days before 1972. */
export function utcDayLengthS(mjd: number): number {
  const stepS = taiMinusUtcS(mjd + 1) - taiMinusUtcS(mjd, SECONDS_PER_DAY);
  return SECONDS_PER_DAY + Math.round(stepS * 1e7) / 1e7;
}

/** Adds elapsed seconds, counting any leap on the way. */
export function advanceUtc(utc: Instant<"UTC">, bySeconds: number): Instant<"UTC"> {
  let { mjd } = utc;
  let seconds = utc.seconds + bySeconds;
  while (seconds < 0) seconds += utcDayLengthS(--mjd);
  while (seconds >= utcDayLengthS(mjd)) seconds -= utcDayLengthS(mjd++);
  return { scale: "UTC", mjd, seconds };
}

export function taiOfUtc(utc: Instant<"UTC">): Instant<"TAI"> {
  return shifted(utc, taiMinusUtcS(utc.mjd, utc.seconds), "TAI");
}

export function utcOfTai(tai: Instant<"TAI">): Instant<"UTC"> {
  const mjd = tai.seconds < taiMinusUtcS(tai.mjd) ? tai.mjd - 1 : tai.mjd;
  const sinceMidnightS = secondsBetween(tai, { scale: "UTC", mjd, seconds: 0 });
  // The offset drifts before 1972, so take it at a first estimate of the answer.
  return { scale: "UTC", mjd, seconds: sinceMidnightS - taiMinusUtcS(mjd, sinceMidnightS - taiMinusUtcS(mjd)) };
}

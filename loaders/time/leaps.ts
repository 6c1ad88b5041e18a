import { SECONDS_PER_DAY } from "../maths/units.js";
import { formatDate, type Instant, shifted } from "./instant.js";
import { taiMinusUtcS, taiOfUtc, utcOfTai } from "./utc.js";

/** A leap second that an Earth-orientation table shows and our own list lacks. */
export interface NewLeap {
  /** The first day after it. */
  mjd: number;
  stepS: number;
}

/** What the new leap seconds add to TAI − UTC on a UTC day. */
export function newLeapsS(leaps: readonly NewLeap[], mjd: number): number {
  return leaps.reduce((sum, leap) => sum + (leap.mjd <= mjd ? leap.stepS : 0), 0);
}

/** The whole seconds by which UT1 − UTC steps between two rows, beyond the leap seconds that we know. */
export function unknownStepS([mjd, ut1MinusUtcS]: readonly number[], [nextMjd, nextS]: readonly number[]): number {
  return Math.round(nextS - ut1MinusUtcS - (taiMinusUtcS(nextMjd) - taiMinusUtcS(mjd))) + 0;
}

/** The day after `mjd`, up to `lastMjd`, that a leap second may come before: 1 January or 1 July, else any month's first. */
export function leapDayIn(mjd: number, lastMjd: number): number | undefined {
  const days = Array.from({ length: lastMjd - mjd }, (_, day) => mjd + 1 + day);
  return days.find((day) => /-0[17]-01$/.test(formatDate(day))) ?? days.find((day) => formatDate(day).endsWith("-01"));
}

export function taiOfUtcWith(leaps: readonly NewLeap[], utc: Instant<"UTC">): Instant<"TAI"> {
  const tai = taiOfUtc(utc);
  return leaps.length === 0 ? tai : shifted(tai, newLeapsS(leaps, utc.mjd), "TAI");
}

export function utcOfTaiWith(leaps: readonly NewLeap[], tai: Instant<"TAI">): Instant<"UTC"> {
  let utc = utcOfTai(tai);
  for (const { mjd, stepS } of leaps) {
    const after = shifted(utc, -stepS, "UTC");
    if (after.mjd >= mjd) utc = after;
    else return utc.mjd < mjd ? utc : { scale: "UTC", mjd: mjd - 1, seconds: SECONDS_PER_DAY + utc.seconds };
  }
  return utc;
}

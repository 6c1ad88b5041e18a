import { inputError } from "../problems.js";
import type { Ephemeris } from "../sky/ephemeris.js";
import { formatDate, instantOfMjd } from "../time/instant.js";

/** Whole UTC days, the first and the last included. */
export interface Period {
  firstMjd: number;
  lastMjd: number;
}

export function describePeriod({ firstMjd, lastMjd }: Period): string {
  return `${formatDate(firstMjd)} to ${formatDate(lastMjd)}`;
}

/** With a margin for the difference between time scales and for the length of an exposure. */
export function coversDay(ephemeris: Ephemeris, mjd: number): boolean {
  return [mjd - 0.01, mjd + 1.01].every((at) => ephemeris.covers(instantOfMjd(at, "TDB")));
}

export function checkPeriod(period: Period, ephemeris: Ephemeris): void {
  if (period.lastMjd < period.firstMjd) {
    throw inputError("dates", `The period ${describePeriod(period)} ends before it begins.`);
  }
  if (!coversDay(ephemeris, period.firstMjd) || !coversDay(ephemeris, period.lastMjd)) {
    const message = `The period ${describePeriod(period)} is not inside the ephemeris, which covers ${ephemeris.coverage}.`;
    throw inputError("dates", message);
  }
}

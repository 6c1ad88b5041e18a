import { SECONDS_PER_DAY } from "../maths/units.js";

/** The scales on which a campaign's clock may run. */
export type ClockScale = "UTC" | "UT0" | "UT1" | "UT2" | "TT";
export const CLOCK_SCALES: readonly ClockScale[] = ["UTC", "UT0", "UT1", "UT2", "TT"];
export type TimeScale = ClockScale | "TAI" | "TDB";

/** A moment on one scale. Day and seconds stay apart because one double of Julian days resolves only 40 µs. */
export interface Instant<Scale extends TimeScale = TimeScale> {
  readonly scale: Scale;
  /** A whole Modified Julian Day. */
  readonly mjd: number;
  /** Since 0h. 86400 or more only within a UTC leap. */
  readonly seconds: number;
}

const UNIX_EPOCH_MJD = 40587;
const J2000_MJD = 51544.5;
const MS_PER_DAY = SECONDS_PER_DAY * 1000;

/** The moment whose reading on `scale` is `bySeconds` ahead of the given one, in days of 86400 s. */
export function shifted<Scale extends TimeScale>(from: Instant, bySeconds: number, scale: Scale): Instant<Scale> {
  const seconds = from.seconds + bySeconds;
  const days = Math.floor(seconds / SECONDS_PER_DAY);
  return { scale, mjd: from.mjd + days, seconds: seconds - days * SECONDS_PER_DAY };
}

/** Reading `a` less reading `b`, in days of 86400 s. */
export function secondsBetween(a: Instant, b: Instant): number {
  return (a.mjd - b.mjd) * SECONDS_PER_DAY + (a.seconds - b.seconds);
}

/** For tables and slowly changing terms: good to 1 µs. */
export function fractionalMjd(at: Instant): number {
  return at.mjd + at.seconds / SECONDS_PER_DAY;
}

export function instantOfMjd<Scale extends TimeScale>(mjd: number, scale: Scale): Instant<Scale> {
  const day = Math.floor(mjd);
  return { scale, mjd: day, seconds: (mjd - day) * SECONDS_PER_DAY };
}

export function daysSinceJ2000(at: Instant): number {
  return at.mjd - J2000_MJD + at.seconds / SECONDS_PER_DAY;
}

export function julianCenturies(at: Instant): number {
  return daysSinceJ2000(at) / 36525;
}

export function julianYear(at: Instant): number {
  return 2000 + daysSinceJ2000(at) / 365.25;
}

/** A Gregorian date, month 1-12. */
export function mjdOfDate(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / MS_PER_DAY + UNIX_EPOCH_MJD;
}

/** `YYYY-MM-DD` */
export function formatDate(mjd: number): string {
  return new Date((Math.floor(mjd) - UNIX_EPOCH_MJD) * MS_PER_DAY).toISOString().split("T")[0];
}

/** ISO 8601 without a zone. A UTC leap shows as second 60. */
export function formatInstant(at: Instant, decimals = 4): string {
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 20)
    throw new RangeError("decimals must be from 0 to 20");
  // A leap is the only way past a day's end.
  if (!Number.isInteger(at.mjd) || at.seconds < 0 || at.seconds >= SECONDS_PER_DAY + 1) {
    at = shifted(instantOfMjd(at.mjd, at.scale), at.seconds, at.scale);
  }
  const ticksPerSecond = 10 ** decimals;
  const ticks = Math.round(at.seconds * ticksPerSecond);
  if (at.seconds < SECONDS_PER_DAY && ticks >= SECONDS_PER_DAY * ticksPerSecond) {
    return formatInstant({ scale: at.scale, mjd: at.mjd + 1, seconds: 0 }, decimals);
  }
  const minutes = Math.min(1439, Math.floor(ticks / ticksPerSecond / 60));
  const seconds = ((ticks - minutes * 60 * ticksPerSecond) / ticksPerSecond).toFixed(decimals);
  const two = (value: number): string => String(value).padStart(2, "0");
  const clock = `${two(Math.floor(minutes / 60))}:${two(minutes % 60)}:${seconds.padStart(decimals ? decimals + 3 : 2, "0")}`;
  return `${formatDate(at.mjd)}T${clock}`;
}

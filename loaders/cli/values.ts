import { InvalidArgumentError } from "commander";
import type { Site } from "../campaign/types.js";
import { formatDate, mjdOfDate } from "../time/instant.js";

export const numberOf = (text: string): number =>
  /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;

/** Parses an option that is a number in a range. */
export function numberBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = numberOf(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a number from ${least} to ${most}.`);
  };
}

export function wholeBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = numberOf(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

/** `LON,LAT,HEIGHT_M`; the height may be left out. */
export function siteOf(text: string): Site {
  const [lonDeg, latitudeDeg, heightM = 0, ...rest] = text.split(",").map(numberOf);
  if (
    rest.length ||
    !(lonDeg >= -180 && lonDeg <= 360 && Math.abs(latitudeDeg) <= 90 && heightM >= -500 && heightM <= 9000)
  ) {
    throw new InvalidArgumentError(
      "Expected LON,LAT,HEIGHT_M in degrees east, degrees north and metres, such as 41.44,43.65,2030.",
    );
  }
  const longitudeDeg = lonDeg > 180 ? Number((lonDeg - 360).toFixed(10)) : lonDeg;
  const name = `${Math.abs(longitudeDeg)}° ${longitudeDeg < 0 ? "W" : "E"} ${Math.abs(latitudeDeg)}° ${latitudeDeg < 0 ? "S" : "N"}`;
  return { name, longitudeDeg, latitudeDeg, heightM };
}

/** Parses `YYYY`, `YYYY-MM` or `YYYY-MM-DD` to the MJD of its first or its last day. */
export function dayOf(end: "first" | "last"): (text: string) => number {
  return (text) => {
    const [year, month, day] = /^\d{4}(-\d\d){0,2}$/.test(text) ? text.split("-").map(Number) : [];
    const first = year === undefined ? NaN : mjdOfDate(year, month ?? 1, day ?? 1);
    if (Number.isNaN(first) || !formatDate(first).startsWith(text)) {
      throw new InvalidArgumentError("Expected a year, a month or a day, such as 1971, 1971-03 or 1971-03-15.");
    }
    return end === "first" || day ? first : mjdOfDate(year, (month ?? 12) + 1, 0);
  };
}

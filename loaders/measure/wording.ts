import { formatInstant, type Instant } from "../time/instant.js";

/** `2020-03-09 23:32 UTC` */
export const toMinute = (utc: Instant<"UTC">): string => `${formatInstant(utc, 0).slice(0, 16).replace("T", " ")} UTC`;

/** A length of time to about two figures, without its sign. */
export function duration(seconds: number): string {
  const length = Math.abs(seconds);
  if (length < 120) return `${length.toFixed(length < 10 ? 1 : 0)} s`;
  if (length < 7200) return `${(length / 60).toFixed(length < 600 ? 1 : 0)} min`;
  return length < 48 * 3600 ? `${(length / 3600).toFixed(1)} h` : `${(length / 86400).toFixed(1)} days`;
}

/** `+01:00` */
export function zoneName(zoneS: number): string {
  const two = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  return `${zoneS < 0 ? "-" : "+"}${two(Math.abs(zoneS) / 3600)}:${two((Math.abs(zoneS) / 60) % 60)}`;
}

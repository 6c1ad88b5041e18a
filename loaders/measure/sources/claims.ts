import { InputError } from "../../problems.js";
import type { Weather } from "../../sky/types.js";
import type { Instant } from "../../time/instant.js";

/** What one authority says of mid-exposure, before any zone from elsewhere is applied. */
export interface TimeClaim {
  /** UTC where the zone is known; otherwise the clock's reading. Of a date alone, its midnight. */
  instant: Instant<"UTC">;
  /** What the zone that it names is ahead of UTC. */
  zoneS: number | null;
  dateOnly?: boolean;
  /** Whether it is in UTC by custom, where nobody names a zone. */
  usuallyUtc?: boolean;
  /** The zone that the camera's GPS time shows. */
  gpsZoneS?: number;
  sigmaS?: number;
  /** What the user should know if this time is used. */
  remark?: string;
}

export interface SiteClaim {
  longitudeDeg: number;
  latitudeDeg: number;
  heightM: number | null;
  /** Where a FITS header leaves open whether its longitude counts east or west. */
  signDoubt?: { keyword: string; usuallyEast: boolean };
  remark?: string;
}

/** What a picture's own header says. Where it gives no time or site, the text says why. */
export interface HeaderClaims {
  isFits: boolean;
  time: TimeClaim | string;
  site: SiteClaim | string;
  /** What the observer's local time was ahead of UTC. */
  localZoneS: number | null;
  exposureS: number | null;
  weather: Partial<Weather>;
  instrument: string | null;
  focalLengthMm: number | null;
  pixelMm: number | null;
}

export const HEIGHT_RANGE_M = [-500, 9000] as const;

/** A header's value that cannot be read is as good as absent. */
export function orNull<Value>(parse: () => Value): Value | null {
  try {
    return parse();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export function within(value: number | null, [least, most]: readonly [number, number]): number | null {
  return value !== null && value >= least && value <= most ? value : null;
}

/** Cameras and programs with no position write 0, 0. */
export function isNowhere({ longitudeDeg, latitudeDeg }: { longitudeDeg: number; latitudeDeg: number }): boolean {
  return longitudeDeg === 0 && latitudeDeg === 0;
}

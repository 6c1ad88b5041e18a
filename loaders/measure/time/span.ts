import { LARGEST_ZENITH_DISTANCE_DEG } from "../../sky/refraction.js";
import { type Instant, shifted } from "../../time/instant.js";
import type { GeometryAt, Geometry } from "../geometry.js";
import type { StatedTime } from "../sources/source.js";

export const HOUR_S = 3600;
export const LOWEST_ALTITUDE_DEG = 90 - LARGEST_ZENITH_DISTANCE_DEG;

/** The moments from `fromS` to `toS` after `origin`. */
export interface Span {
  origin: Instant<"UTC">;
  fromS: number;
  toS: number;
}

/** When a picture with no full time may have been taken. */
export function spanOf(time: Exclude<StatedTime, { kind: "known" }>, longitudeDeg: number): Span {
  if (time.kind === "zoneless") return { origin: time.reading, fromS: -14.5 * HOUR_S, toS: 12.5 * HOUR_S };
  // A night keeps its evening's date until dawn. With no zone, the date may be the site's or Greenwich's.
  const zonesS =
    time.zoneS === null ? [0, (longitudeDeg / 15 + 2) * HOUR_S, (longitudeDeg / 15) * HOUR_S] : [time.zoneS];
  const origin: Instant<"UTC"> = { scale: "UTC", mjd: time.mjd, seconds: 0 };
  return { origin, fromS: -Math.max(...zonesS), toS: 31 * HOUR_S - Math.min(...zonesS) };
}

/** Geometries `stepS` apart, at which the Moon stood above the horizon. */
export function geometriesIn(geometryAt: GeometryAt, { origin, fromS, toS }: Span, stepS: number): Geometry[] {
  const count = Math.floor((toS - fromS) / stepS) + 1;
  return Array.from({ length: count }, (_, k) => geometryAt(shifted(origin, fromS + k * stepS, "UTC"))).filter(
    // Lower down, the model of refraction fails.
    ({ altitudeDeg }) => altitudeDeg > LOWEST_ALTITUDE_DEG - 2,
  );
}

import type { Vec3 } from "../maths/vector.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { trimmedFit } from "./register/polynomial.js";
import type { Geometry } from "./geometry.js";

/** About the Moon's radius, which keeps the fit well scaled. */
const UNIT_RAD = 0.0045;

/** The rms in one coordinate about a cubic map from computed places, of the points within 3.5 times the median miss. */
export function scatterAboutCubic(
  geometry: Geometry,
  points: readonly { pointKm: Vec3; pixel: Vec2 }[],
): { count: number; scatterPx: number } {
  const places = geometry
    .standardsOf(points.map(({ pointKm }) => pointKm))
    .map(([x, y]): Vec2 => [x / UNIT_RAD, y / UNIT_RAD]);
  const pixels = points.map(({ pixel }) => pixel);
  const fit = trimmedFit(places, pixels, 3);
  const misses = fit?.misses.filter((_, i) => fit.kept[i]) ?? [];
  const squares = misses.reduce((sum, miss) => sum + miss * miss, 0);
  return { count: misses.length, scatterPx: Math.sqrt(squares / (2 * misses.length)) };
}

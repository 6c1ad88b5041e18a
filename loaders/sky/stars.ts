import type { Star } from "./types.js";
import { AU_KM, RAD_PER_MAS } from "../maths/units.js";
import { addScaled, dot, norm, unit, type Vec3 } from "../maths/vector.js";
import { type Instant, julianYear } from "../time/instant.js";
import { apparentDirection, type Observer } from "./observer.js";
import { icrsMotion } from "./star-frames.js";

/** 2GM/c² */
const SUN_SCHWARZSCHILD_KM = 2.95325008;
/** About the rms proper motion of a naked-eye to ninth-magnitude star in one coordinate. */
const UNKNOWN_MOTION_MAS_YR = 30;

/** A star's airless direction of date: proper motion, parallax, the Sun's light bending, aberration. */
export function apparentStar(star: Star, observer: Observer): Vec3 {
  const { direction, ratePerYear, epochYear } = icrsMotion(star);
  const moved = addScaled(direction, ratePerYear, julianYear(observer.moment.tdb) - epochYear);
  const seen = unit(addScaled(moved, observer.positionKm, (-star.parallaxMas * RAD_PER_MAS) / AU_KM));

  const fromSun = unit(observer.fromSunKm);
  const cosine = dot(seen, fromSun);
  const bendRad = SUN_SCHWARZSCHILD_KM / norm(observer.fromSunKm) / Math.max(1 + cosine, 1e-6);
  return apparentDirection(observer, addScaled(seen, addScaled(fromSun, seen, -cosine), bendRad));
}

/** The list's error in each coordinate at a date. It grows with the years for a star without a proper motion. */
export function starSigmaRad(star: Star, tt: Instant<"TT">): number {
  const driftMas = star.properMotion ? 0 : UNKNOWN_MOTION_MAS_YR * (julianYear(tt) - star.epochYear);
  return Math.hypot(star.sigmaMas, driftMas) * RAD_PER_MAS;
}

import { angleBetweenRad, norm, subtract } from "../maths/vector.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import type { Ephemeris } from "../sky/ephemeris.js";
import type { Instant } from "../time/instant.js";

const SUN_RADIUS_KM = 696_000;
/** The Earth's radius at middle latitudes, with the 1/85 that its air adds to the shadow (Danjon's rule). */
const SHADING_RADIUS_KM = 1.01 * 6378.137;

/** Whether any of the Moon is in the Earth's penumbra. Light time and aberration are left out: they make 40 s. */
export function isEclipsed(ephemeris: Ephemeris, tdb: Instant<"TDB">): boolean {
  const [sun, earth, moon] = (["sun", "earth", "moon"] as const).map(
    (body) => ephemeris.barycentricState(body, tdb).positionKm,
  );
  const [shadowKm, moonKm] = [subtract(earth, sun), subtract(moon, earth)];
  const reachRad =
    (SHADING_RADIUS_KM + MOON_RADIUS_KM) / norm(moonKm) + (SUN_RADIUS_KM + SHADING_RADIUS_KM) / norm(shadowKm);
  return angleBetweenRad(shadowKm, moonKm) < reachRad;
}

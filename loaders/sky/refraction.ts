import type { Weather } from "./types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { addScaled, cross, dot, norm, unit, type Vec3 } from "../maths/vector.js";

/** The air over a site: true zenith distance = z + A tan z + B tan³ z, with z as observed. */
export interface Atmosphere {
  zenith: Vec3;
  aRad: number;
  bRad: number;
}

/** Beyond this the two-term model is out by tens of arcseconds and soon turns back on itself. */
export const LARGEST_ZENITH_DISTANCE_DEG = 85;
const LARGEST_TANGENT = Math.tan((LARGEST_ZENITH_DISTANCE_DEG + 2) * RAD_PER_DEG);

/** Optical A and B: vapour pressure after Gill (1982) and Crane (1976), refractivity after IAG (1999), and Stone (1996). */
export function atmosphereOf(
  zenith: Vec3,
  { temperatureC, pressureHpa, humidity }: Weather,
  wavelengthUm: number,
): Atmosphere {
  const saturationHpa =
    10 ** ((0.7859 + 0.03477 * temperatureC) / (1 + 0.00412 * temperatureC)) *
    (1 + pressureHpa * (4.5e-6 + 6e-10 * temperatureC ** 2));
  const vapourHpa =
    pressureHpa > 0 ? (humidity * saturationHpa) / (1 - ((1 - humidity) * saturationHpa) / pressureHpa) : 0;
  const temperatureK = temperatureC + 273.15;
  const dryPerHpa = 77.53484e-6 + (4.39108e-7 + 3.666e-9 / wavelengthUm ** 2) / wavelengthUm ** 2;
  const refractivity = (dryPerHpa * pressureHpa - 11.2684e-6 * vapourHpa) / temperatureK;
  const scaleHeightRatio = 4.4474e-6 * temperatureK;
  return {
    zenith,
    aRad: refractivity * (1 - scaleHeightRatio),
    bRad: -refractivity * (scaleHeightRatio - refractivity / 2),
  };
}

/** The tangent of the refraction, from the tangent of the true zenith distance. No trigonometry: it runs once a measurement. */
export function refractionTangent(aRad: number, bRad: number, tanTrue: number): number {
  let bend = 0;
  for (let round = 0; round < 6; round++) {
    const tan = (tanTrue - bend) / (1 + tanTrue * bend);
    const angle = (aRad + bRad * tan * tan) * tan;
    const step = (angle + (angle * angle * angle) / 3 - bend) / (1 + (aRad + 3 * bRad * tan * tan) * (1 + tan * tan));
    bend += step;
    if (Math.abs(step) < 1e-9) break;
  }
  return bend;
}

/** Turns a direction towards the zenith by an angle whose tangent depends on the tangent of its zenith distance. */
function raise(zenith: Vec3, direction: Vec3, byTangent: (tanZ: number) => number): Vec3 {
  const [cosZ, sinZ] = [dot(zenith, direction), norm(cross(zenith, direction))];
  if (sinZ === 0) return direction;
  const tanZ = sinZ < cosZ * LARGEST_TANGENT ? sinZ / cosZ : LARGEST_TANGENT;
  return unit(addScaled(direction, addScaled(zenith, direction, -cosZ), byTangent(tanZ) / sinZ));
}

/** Apparent to observed. */
export function refract({ zenith, aRad, bRad }: Atmosphere, apparent: Vec3): Vec3 {
  return raise(zenith, apparent, (tanZ) => refractionTangent(aRad, bRad, tanZ));
}

/** Observed to apparent. */
export function unrefract({ zenith, aRad, bRad }: Atmosphere, observed: Vec3): Vec3 {
  return raise(zenith, observed, (tanZ) => -Math.tan(aRad * tanZ + bRad * tanZ ** 3));
}

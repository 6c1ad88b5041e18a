import type { Star } from "./types.js";
import { polynomial } from "../maths/polynomial.js";
import { RAD_PER_ARCSEC, RAD_PER_MAS } from "../maths/units.js";
import {
  add,
  addScaled,
  cross,
  dot,
  fromDegrees,
  localAxes,
  norm,
  scale,
  subtract,
  type Vec3,
} from "../maths/vector.js";

/** A star's barycentric direction at an epoch, moving in a straight line. */
export interface StarMotion {
  direction: Vec3;
  ratePerYear: Vec3;
  epochYear: number;
}

const ARCSEC_CENTURY = RAD_PER_ARCSEC / 100;

/** The elliptic terms of aberration that FK4 places contain, and their change in arcseconds a century. */
const E_TERMS_RAD: Vec3 = [-1.62557e-6, -0.31919e-6, -0.13843e-6];
const E_TERMS_RATE: Vec3 = [1.245e-3, -1.58e-3, -0.659e-3];

/** Position and motion (arcseconds a century), FK4 B1950 to FK5 J2000: Explanatory Supplement (1992), 3.591-4. */
const FK5_FROM_FK4 = [
  [0.9999256782, -0.0111820611, -0.0048579477, 0.00000242395018, -0.00000002710663, -0.00000001177656],
  [0.011182061, 0.9999374784, -0.0000271765, 0.00000002710663, 0.00000242397878, -0.00000000006587],
  [0.0048579479, -0.0000271474, 0.9999881997, 0.00000001177656, -0.00000000006582, 0.00000242410173],
  [-0.000551, -0.238565, 0.435739, 0.99994704, -0.01118251, -0.00485767],
  [0.238514, -0.002667, -0.008541, 0.01118251, 0.99995883, -0.00002718],
  [-0.435623, 0.012254, 0.002117, 0.00485767, -0.00002714, 1.00000956],
];

/** The turn and yearly spin of FK5 against Hipparcos (Mignard and Frœschlé 2000). */
const FK5_TURN_RAD = scale([-19.9, -9.1, 22.9], RAD_PER_MAS);
const FK5_SPIN_RAD = scale([-0.3, 0.6, 0.7], RAD_PER_MAS);

function atEpoch({ direction, ratePerYear, epochYear }: StarMotion, year: number): StarMotion {
  const moved = addScaled(direction, ratePerYear, year - epochYear);
  return {
    direction: scale(moved, 1 / norm(moved)),
    ratePerYear: scale(ratePerYear, 1 / norm(moved)),
    epochYear: year,
  };
}

function fk5OfFk4(fk4: StarMotion): StarMotion {
  const { direction, ratePerYear } = atEpoch(fk4, 1950);
  const without = (vector: Vec3, terms: Vec3): Vec3 =>
    addScaled(subtract(vector, terms), direction, dot(direction, terms));
  const state = [...without(direction, E_TERMS_RAD), ...without(scale(ratePerYear, 1 / ARCSEC_CENTURY), E_TERMS_RATE)];
  const [x, y, z, dx, dy, dz] = FK5_FROM_FK4.map((row) => row.reduce((sum, value, i) => sum + value * state[i], 0));
  return atEpoch({ direction: [x, y, z], ratePerYear: scale([dx, dy, dz], ARCSEC_CENTURY), epochYear: 2000 }, 2000);
}

function icrsOfFk5(fk5: StarMotion): StarMotion {
  const { direction, ratePerYear } = atEpoch(fk5, 2000);
  return {
    direction: add(direction, cross(direction, FK5_TURN_RAD)),
    ratePerYear: add(ratePerYear, cross(direction, FK5_SPIN_RAD)),
    epochYear: 2000,
  };
}

/** A star of any list, in the ICRS. */
export function icrsMotion(star: Star): StarMotion {
  const direction = fromDegrees(star.raDeg, star.decDeg);
  const [east, north] = localAxes(direction);
  const { raMasYr, decMasYr } = star.properMotion ?? { raMasYr: 0, decMasYr: 0 };
  const ratePerYear = scale(addScaled(scale(east, raMasYr), north, decMasYr), RAD_PER_MAS);
  const listed = { direction, ratePerYear, epochYear: star.epochYear };
  const icrs = star.frame === "ICRS" ? listed : icrsOfFk5(star.frame === "FK4" ? fk5OfFk4(listed) : listed);
  // FK4 and FK5 spin, so a star with no listed motion is held still in the ICRS and not in its own frame.
  return star.properMotion ? icrs : { ...atEpoch(icrs, star.epochYear), ratePerYear: [0, 0, 0] };
}

/** FK5 minus FK4 right ascension (equation 18). For reporting: the matrix above already holds it. */
export function fk4EquinoxCorrectionS(centuriesFromJ2000: number): number {
  return polynomial([0.0775, 0.0851, 0.0002], centuriesFromJ2000);
}

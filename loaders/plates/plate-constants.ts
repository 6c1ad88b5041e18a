import { RAD_PER_ARCSEC } from "../maths/units.js";
import { directionOfEquatorial, equatorialOf, tangentPlaneAt, type Vec2 } from "../sky/tangent-plane.js";
import { mapped, minus } from "./affine.js";
import { medianDirection } from "./star-plate.js";
import { fitPlate, solvePlate } from "./turner.js";

interface Equatorial {
  raDeg: number;
  decDeg: number;
}

export interface PlateConstants {
  /** The tangent point, in the frame of the stars given. */
  centre: Equatorial;
  /** a to f of X = a x + b y + c, Y = d x + e y + f, with X east and Y north in radians. */
  constants: readonly [number, number, number, number, number, number];
  /** For each star, where the constants put its x, y less where it is, in X and Y. */
  residualsArcsec: (readonly [number, number])[];
}

/**
 * Turner's method on one plate, with equal weights and no search for blunders; x and y are in any one unit.
 * `centre` is the tangent point, either on the sky or, to be found by iteration, on the plate.
 * Null if the stars are fewer than three or collinear.
 */
export function plateConstants(
  stars: readonly (Equatorial & { x: number; y: number })[],
  centre: Equatorial | { x: number; y: number },
): PlateConstants | null {
  const measured = stars.map(({ x, y }): Vec2 => [x, y]);
  const [directions, weights] = [stars.map(directionOfEquatorial), stars.map(() => 1)];
  const solution =
    "x" in centre
      ? solvePlate(measured, directions, weights, [centre.x, centre.y], medianDirection(directions))
      : fitPlate(measured, directions, weights, tangentPlaneAt(directionOfEquatorial(centre)));
  if (!solution) return null;
  const residuals = measured.map((point, i) => minus(mapped(solution.map, point), solution.standard[i]));
  return {
    centre: equatorialOf(solution.plane[2]),
    constants: solution.map,
    residualsArcsec: residuals.map(([x, y]) => [x / RAD_PER_ARCSEC, y / RAD_PER_ARCSEC]),
  };
}

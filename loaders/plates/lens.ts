import { identity, scaled, type Square } from "../maths/small.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { type Affine, inverted, lengthOf, mapped, minus } from "./affine.js";

export type LensModel = "none" | "radial" | "cubic";

/** Powers of u and v: every term of degree 2 and 3. Those below are the plate constants'. */
// prettier-ignore
export const POWERS: readonly Vec2[] = [[2, 0], [1, 1], [0, 2], [3, 0], [2, 1], [1, 2], [0, 3]];
export const TERMS = POWERS.length;

/** The optics move a point of the plate by a polynomial in (u, v) = (point − centre) / radius. */
export interface Lens {
  centreMm: Vec2;
  radiusMm: number;
  /** The shift along x for each of `POWERS`, then that along y. */
  shiftsMm: Float64Array;
}

/** A lens without distortion, whose radius reaches all these points. */
export function perfectLens(centreMm: Vec2, pointsMm: readonly Vec2[], beyondMm = 0): Lens {
  const radiusMm = pointsMm.reduce((most, point) => Math.max(most, lengthOf(minus(point, centreMm))), 0) + beyondMm;
  return { centreMm, radiusMm, shiftsMm: new Float64Array(2 * TERMS) };
}

/** Writes the value of each of `POWERS` at a point of the plate. */
export function writeTerms({ centreMm, radiusMm }: Lens, xMm: number, yMm: number, into: Float64Array): Float64Array {
  const u = (xMm - centreMm[0]) / radiusMm;
  const v = (yMm - centreMm[1]) / radiusMm;
  into[0] = u * u;
  into[1] = u * v;
  into[2] = v * v;
  into[3] = u * into[0];
  into[4] = v * into[0];
  into[5] = u * into[2];
  into[6] = v * into[2];
  return into;
}

/** The shifts of the radial distortion r³, for r in millimetres. */
export function radialShifts({ radiusMm }: Lens): Float64Array {
  return scaled(Float64Array.of(0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 1), radiusMm ** 3);
}

/** No usable lens shifts a point by a tenth of its field: a prior that only keeps the equations regular. */
export const looseWeight = ({ radiusMm }: Lens): Square => scaled(identity(2 * TERMS), (0.1 * radiusMm) ** -2);

export const isPerfect = ({ shiftsMm }: Lens): boolean => shiftsMm.every((shift) => shift === 0);

const terms = new Float64Array(TERMS);

/** Where the optics put the point that a perfect lens would put at `idealMm`. */
export function distort(lens: Lens, idealMm: Vec2): Vec2 {
  writeTerms(lens, idealMm[0], idealMm[1], terms);
  let [x, y] = idealMm;
  for (let i = 0; i < TERMS; i++) {
    x += lens.shiftsMm[i] * terms[i];
    y += lens.shiftsMm[TERMS + i] * terms[i];
  }
  return [x, y];
}

/** The inverse of `distort`, by iteration. It settles wherever the optics change the scale by less than half. */
export function undistort(lens: Lens, measuredMm: Vec2): Vec2 {
  let ideal = measuredMm;
  for (let round = 0; round < 50; round++) {
    const miss = minus(distort(lens, ideal), measuredMm);
    // A gross blunder may lie where the polynomial runs wild.
    if (!(lengthOf(miss) < lens.radiusMm)) return measuredMm;
    if (lengthOf(miss) < 1e-12 * lens.radiusMm) break;
    ideal = minus(ideal, miss);
  }
  return ideal;
}

/** A lens, and the map to standard coordinates from the plate on which it is reckoned. */
export interface Optics {
  lens: Lens;
  map: Affine;
}

/** Takes the distortion out of standard coordinates that affine maps alone gave. */
export function undistortedStandard({ lens, map }: Optics, standard: Vec2): Vec2 {
  return isPerfect(lens) ? standard : mapped(map, undistort(lens, mapped(inverted(map), standard)));
}

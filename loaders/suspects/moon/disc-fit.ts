import { indices, sum } from "../../maths/averages.js";
import { cholesky } from "../../maths/small.js";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import type { Vec2 } from "../../sky/tangent-plane.js";

/** A crater on the disc, in lunar radii: its computed place, its height above the limb's plane, and measured less computed. */
export interface DiscPoint {
  u: number;
  v: number;
  depth: number;
  dx: number;
  dy: number;
}

export interface DiscFit {
  /** How far east and north of the assumed point the observer stood. */
  turnRad: Vec2;
  sigmaRad: number;
}

/** The columns: an affine map, the depth, seven warps of the second and third degree, and the two misfits. */
const DEPTH = 3;
const WARPS = [4, 5, 6, 7, 8, 9, 10];
const MISFITS = [11, 12];
const SIZE = 13;
const FEWEST_FOR_WARPS = 20;
/** Warps of over a kilometre are a lens's or a stitching's, and on real photographs up to this much more like a libration. */
const LENS = 1.7;
/** No libration is trusted beyond this, which keeps a picture without noise regular. */
const FINEST_RAD = 0.05 / MOON_RADIUS_KM;

/**
 * A change of libration moves each crater in proportion to its depth, which an affine map cannot imitate. Lenses, seeing
 * and the list's errors warp a picture in much the same way, so the warps that are no libration measure its error.
 * They are not fitted with it: that would leave it to the craters at the limb, which are the worst measured.
 */
export function fitDisc(points: readonly DiscPoint[]): DiscFit | null {
  const products = new Float64Array(SIZE * SIZE);
  for (const { u, v, depth, dx, dy } of points) {
    const [uu, vv] = [u * u, v * v];
    const row = [1, u, v, depth, uu, 1.4 * u * v, vv, uu * u, 1.7 * uu * v, 1.7 * u * vv, vv * v, dx, dy];
    for (let i = 0; i < SIZE; i++) for (let j = 0; j <= i; j++) products[i * SIZE + j] += row[i] * row[j];
  }
  for (let i = DEPTH + 1; i < SIZE; i++) products[i * (SIZE + 1)] = products[i * (SIZE + 1)] * (1 + 1e-9) + 1e-24;
  // Row i of the factor holds column i's parts along the earlier columns, once those are made orthonormal.
  const lower = cholesky(products);
  if (!lower) return null;
  const squares = (rows: readonly number[], from: number, to = SIZE): number =>
    sum(rows.flatMap((i) => indices(to - from).map((j) => lower[i * SIZE + from + j] ** 2)));
  const depthLength = lower[DEPTH * (SIZE + 1)];
  const turnOf = (column: number): number => -lower[column * SIZE + DEPTH] / depthLength;

  const fitted = points.length < FEWEST_FOR_WARPS ? WARPS[0] : MISFITS[0];
  const freedom = 2 * (points.length - fitted);
  const noise2 = (squares(MISFITS, fitted) / freedom) * (1 + 4 / freedom);
  const excess = squares(MISFITS, WARPS[0], fitted) - 2 * (fitted - WARPS[0]) * noise2;
  const warp2 = Math.max(0, excess) / (2 * squares(WARPS, WARPS[0]));
  const warpRad = Math.sqrt(warp2 * sum(WARPS.map((column) => turnOf(column) ** 2)));
  const lens = Math.max(1, Math.min(LENS, warpRad * MOON_RADIUS_KM));
  const sigmaRad = Math.hypot(FINEST_RAD, Math.sqrt(noise2) / depthLength, lens * warpRad);
  return { turnRad: [turnOf(MISFITS[0]), turnOf(MISFITS[1])], sigmaRad };
}

import { median } from "../maths/averages.js";
import type { Vec3 } from "../maths/vector.js";
import { type Affine, fitAffine, lengthOf, mapped, minus } from "../plates/affine.js";
import type { CraterProjector } from "../sky/crater-projector.js";
import type { Vec2 } from "../sky/tangent-plane.js";

/** The median length of a residual, in sigmas of one coordinate. */
export const MEDIAN_LENGTH = 1.1774;
/** A residual of this many sigmas is a blunder's. */
export const OUTLIER = 4.3;

export interface TrimmedFit {
  map: Affine;
  /** 1 for each point that fits, else 0. */
  weights: number[];
  /** In one coordinate of `to`, from the median. */
  scatter: number;
}

/** An affine map that a minority of blunders does not spoil; null if the points are too few or in a line. */
export function trimmedFit(from: readonly Vec2[], to: readonly Vec2[]): TrimmedFit | null {
  let result: TrimmedFit | null = null;
  let weights = from.map(() => 1);
  for (let round = 0; round < 5; round++) {
    const fit = fitAffine(from, to, weights);
    if (!fit) break;
    const misfits = from.map((point, i) => lengthOf(minus(mapped(fit.map, point), to[i])));
    const scatter = median(misfits) / MEDIAN_LENGTH;
    result = { map: fit.map, weights, scatter: scatter * Math.sqrt(from.length / Math.max(1, from.length - 3)) };
    const next = misfits.map((misfit) => Number(from.length < 7 || misfit <= OUTLIER * scatter));
    if (next.every((weight, i) => weight === weights[i])) break;
    weights = next;
  }
  return result;
}

export function projected(projector: CraterProjector, [x, y, z]: Vec3): Vec2 {
  projector.project(x, y, z);
  return [projector.x, projector.y];
}

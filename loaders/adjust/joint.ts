import { inner, longInner, plus } from "../maths/small.js";
import { inputError } from "../problems.js";
import { type Adjustment, framePart } from "./adjustment.js";
import { EXACT_KM, Linearisation } from "./linearise.js";
import { type Marginals, marginalsOf } from "./marginals.js";
import { formNormals } from "./normals.js";
import { ImageCovariance } from "./image-covariance.js";
import { Residuals } from "./residuals.js";
import { rightHandSide } from "./right-hand-side.js";
import { type InverseOptions, SchurInverse } from "./schur.js";
import type { Structure } from "./structure.js";

/** All craters, frames and shared parameters solved together. Covariances are a priori. */
export interface JointSolution {
  structure: Structure;
  estimate: Float64Array;
  /** At the estimate. */
  linearised: Linearisation;
  inverse: SchurInverse;
  marginals: Marginals;
  residuals: Residuals;
  squares: ReturnType<typeof rightHandSide>["squares"];
}

/** A step that lowers χ² by less than this, or by a thousandth of this of itself, is far below any sigma. */
const SETTLED = 1e-6;
/** The normal matrix changes by about a part in a thousand when the network moves this far. */
const STALE_KM = 2;
const STEPS_PER_INVERSE = 8;
const MOST_INVERSES = 6;

/** Redundancies come from the partials that made the covariances: any others would spoil their cancellation. */
function standardise(
  frozen: Linearisation,
  linearised: Linearisation,
  { used, craterSolved, frameSolved }: Structure,
  marginals: Marginals,
): Residuals {
  const { measurements, constraints } = linearised.adjustment;
  const { byFrame, byCrater, count, weights } = measurements;
  const { cross } = marginals;
  const [residuals, image] = [new Residuals(count), new ImageCovariance()];
  constraints.forEach((constraint, frame) => {
    // A frame that is left out is shown as its stars and marks place it.
    const plate = frameSolved[frame]
      ? marginals.frames.slice(36 * frame, 36 * frame + 36)
      : (constraint?.total ?? new Float64Array(36));
    for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
      const crater = byCrater.groupOf[m];
      if (!craterSolved[crater]) continue;
      // A fit absorbs part of a measurement that it uses, and adds its own error to one that it predicts.
      const sign = used[m] ? -1 : 1;
      const variance = 1 / weights[m];
      const k = frameSolved[frame] ? sign * variance : 0;
      image.set(variance + k * cross[3 * m], k * cross[3 * m + 1], variance + k * cross[3 * m + 2]);
      image
        .addCrater(frozen.partials, m, marginals.craters, 9 * crater, sign)
        .addFrame(frozen.u[m], frozen.v[m], plate, 0, sign);
      const redundancy = used[m] ? (image.xx + image.yy) / (2 * variance) : 1;
      residuals.record(m, linearised.residualX[m], linearised.residualY[m], image, variance, redundancy);
    }
  });
  return residuals;
}

function movedKm({ framesAt }: Adjustment, { craterSolved }: Structure, from: Float64Array, to: Float64Array): number {
  const moves = plus(to.subarray(0, framesAt), from, -1);
  return Math.sqrt(inner(moves, moves) / Math.max(1, inner(craterSolved, craterSolved)));
}

export interface JointOptions extends InverseOptions {
  /** Two to overwrite, which saves memory. A solution that holds them is spoilt. */
  linearisations?: readonly Linearisation[];
}

/** Frames that are left out keep no corrections. */
function startOf(adjustment: Adjustment, { frameSolved }: Structure, start: Float64Array): Float64Array {
  const estimate = start.slice();
  frameSolved.forEach((solved, frame) => {
    if (!solved) framePart(adjustment, estimate, frame).fill(0);
  });
  return estimate;
}

/** Steps with one inverse from `start`, where `first` is linearised. Unsettled if it stops short, or moves too far for that inverse. */
function descend(
  stepOf: (right: Float64Array) => Float64Array,
  [first, moving]: readonly Linearisation[],
  structure: Structure,
  start: Float64Array,
): Pick<JointSolution, "estimate" | "squares"> & { settled: boolean } {
  let estimate = start;
  let { right, squares } = rightHandSide(first, structure, estimate);
  for (let steps = 0; steps < STEPS_PER_INVERSE; steps++) {
    const step = stepOf(right);
    const gain = longInner(step, right) / Math.max(1, squares.measurements / 1000);
    estimate = plus(estimate, step);
    ({ right, squares } = rightHandSide(moving.moveTo(estimate, EXACT_KM), structure, estimate));
    if (movedKm(moving.adjustment, structure, start, estimate) > STALE_KM) break;
    if (!(gain > SETTLED)) return { estimate, squares, settled: gain <= SETTLED };
  }
  return { estimate, squares, settled: false };
}

/** Gauss-Newton from `start`. One inverse serves many steps, since the partials hardly change. */
export function solveJoint(
  adjustment: Adjustment,
  structure: Structure,
  start: Float64Array,
  { linearisations, spent, ...options }: JointOptions = {},
): JointSolution {
  let from = startOf(adjustment, structure, start);
  const [frozen, moving] = linearisations ?? [new Linearisation(adjustment), new Linearisation(adjustment)];
  for (let round = 0; round < MOST_INVERSES; round++) {
    const inverse = (spent = new SchurInverse(formNormals(frozen.moveTo(from), structure), { ...options, spent }));
    const { estimate, squares, settled } = descend((right) => inverse.times(right), [frozen, moving], structure, from);
    from = estimate;
    if (!settled) continue;
    const marginals = marginalsOf(inverse);
    const residuals = standardise(frozen, moving, structure, marginals);
    return { structure, estimate, linearised: moving, inverse, marginals, residuals, squares };
  }
  throw inputError(
    "network",
    "the joint solution does not settle: the measurements hold gross errors. Switch blunder detection on, or exclude them",
  );
}

/**
 * The solution after a few verdicts have changed, without a new inverse: its residuals are exact, but its covariances
 * are the earlier one's, which is spoilt. Null if it needs unknowns that the inverse lacks, or does not settle.
 */
export function solveWithOldInverse(earlier: JointSolution, structure: Structure): JointSolution | null {
  const { inverse, linearised: moving, marginals } = earlier;
  const { adjustment } = moving;
  const { structure: held, linearised: frozen } = inverse.split.normals;
  const sides = ["craterSolved", "frameSolved"] as const;
  if (sides.some((side) => structure[side].some((solved, i) => solved > held[side][i]))) return null;
  const stepOf = (right: Float64Array): Float64Array => {
    const step = startOf(adjustment, structure, inverse.times(right));
    structure.craterSolved.forEach((solved, crater) => solved || step.fill(0, 3 * crater, 3 * crater + 3));
    return step;
  };
  const start = startOf(adjustment, structure, earlier.estimate);
  const { estimate, squares, settled } = descend(stepOf, [moving.moveTo(start, EXACT_KM), moving], structure, start);
  if (!settled) return null;
  return { ...earlier, structure, estimate, squares, residuals: standardise(frozen, moving, structure, marginals) };
}

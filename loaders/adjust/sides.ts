import { indices } from "../maths/averages.js";
import { blockOf, plus, type Square } from "../maths/small.js";
import type { SparseRows } from "../maths/sparse-rows.js";
import { frameEquations } from "./frame-equations.js";
import type { Linearisation } from "./linearise.js";
import type { Grouping } from "./measurements.js";
import type { Structure } from "./structure.js";

/** Craters, or frames: unknowns that never meet their own kind, so that their part of the normal matrix is block-diagonal. */
export interface Side {
  size: 3 | 6;
  /** Where its unknowns start in the vector. */
  offset: number;
  grouping: Grouping;
  /** The blocks that are solved, ascending. */
  solved: number[];
  /** The diagonal blocks. */
  normal: Float64Array;
  /** A block's prior weight, and how the shared parameters move that prior. */
  priorWeight(block: number): Square | undefined;
  priorPartials: SparseRows;
  /** Writes measurement m's partials by its block: those of X, then those of Y. */
  writePartials(m: number, into: Float64Array): void;
  
}

const solvedOf = (flags: Uint8Array): number[] => indices(flags.length).filter((index) => flags[index]);

/** Adds weight · Aᵀ A to a 3×3 matrix. */
function addSquares(normal: Float64Array, at: number, partials: Float32Array, a: number, weight: number): void {
  const x0 = partials[a], x1 = partials[a + 1], x2 = partials[a + 2];
  const y0 = partials[a + 3], y1 = partials[a + 4], y2 = partials[a + 5];
  normal[at] += weight * (x0 * x0 + y0 * y0);
  normal[at + 1] = normal[at + 3] += weight * (x0 * x1 + y0 * y1);
  normal[at + 2] = normal[at + 6] += weight * (x0 * x2 + y0 * y2);
  normal[at + 4] += weight * (x1 * x1 + y1 * y1);
  normal[at + 5] = normal[at + 7] += weight * (x1 * x2 + y1 * y2);
  normal[at + 8] += weight * (x2 * x2 + y2 * y2);
}

export function craterSide(linearised: Linearisation, { used, craterSolved }: Structure): Side {
  const { measurements, control, shared } = linearised.adjustment;
  const { byCrater, craterCount, weights } = measurements;
const { partials } = linearised;
  const normal = control ? control.weights.slice() : new Float64Array(9 * craterCount);
  for (let m = 0; m < used.length; m++) {
    const weight = used[m] * weights[m];
    addSquares(normal, 9 * byCrater.groupOf[m], partials, 6 * m, weight);
  }
  return {
    size: 3,
    offset: 0,
    grouping: byCrater,
    solved: solvedOf(craterSolved),
    normal,
    priorWeight: (crater) => (control ? blockOf(control.weights, crater, 9) : undefined),
    priorPartials: shared.onControl,
    writePartials(m, into) {
      for (let i = 0; i < 6; i++) into[i] = partials[6 * m + i];
    },
    };
}

export function frameSide(linearised: Linearisation, { used, frameSolved }: Structure): Side {
  const { measurements, constraints, shared, framesAt } = linearised.adjustment;
  const { byFrame, frames } = measurements;
const { u, v } = linearised;
  const normal = new Float64Array(36 * frames.length);
  constraints.forEach((constraint, frame) => {
    const own = frameEquations(linearised, frame, used).normal;
    normal.set(constraint ? plus(own, constraint.weight) : own, 36 * frame);
  });
  return {
    size: 6,
    offset: framesAt,
    grouping: byFrame,
    solved: solvedOf(frameSolved),
    normal,
    priorWeight: (frame) => constraints[frame]?.weight,
    priorPartials: shared.onFrames,
    writePartials(m, into) {
      into[0] = into[9] = 1;
      into[1] = into[10] = u[m];
      into[2] = into[11] = v[m];
      into[3] = into[4] = into[5] = into[6] = into[7] = into[8] = 0;
    },
    };
}

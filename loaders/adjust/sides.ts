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
  /** Subtracts, from this side's part of `into`, the off-diagonal block times the other side's part of `vector`. */
  subtractCoupling(vector: Float64Array, into: Float64Array): void;
}

const solvedOf = (flags: Uint8Array): number[] => indices(flags.length).filter((index) => flags[index]);

export function craterSide(linearised: Linearisation, { used, craterSolved }: Structure): Side {
  const { measurements, control, shared, framesAt } = linearised.adjustment;
  const { byCrater, byFrame, craterCount, weights } = measurements;
  const { partials, u, v } = linearised;
  const normal = control ? control.weights.slice() : new Float64Array(9 * craterCount);
  for (let m = 0; m < used.length; m++) {
    const weight = used[m] * weights[m];
    for (let i = 0; i < 3; i++) {
      const x = weight * partials[6 * m + i];
      const y = weight * partials[6 * m + 3 + i];
      const row = 9 * byCrater.groupOf[m] + 3 * i;
      for (let j = 0; j < 3; j++) normal[row + j] += x * partials[6 * m + j] + y * partials[6 * m + 3 + j];
    }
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
    subtractCoupling(vector, into) {
      const { start } = byFrame;
      const craterOf = byCrater.groupOf;
      for (let frame = 0; frame < start.length - 1; frame++) {
        const q = framesAt + 6 * frame;
        for (let m = start[frame]; m < start[frame + 1]; m++) {
          if (!used[m]) continue;
          const p = 3 * craterOf[m];
          const weight = weights[m];
          const x = weight * (vector[q] + vector[q + 1] * u[m] + vector[q + 2] * v[m]);
          const y = weight * (vector[q + 3] + vector[q + 4] * u[m] + vector[q + 5] * v[m]);
          into[p] -= partials[6 * m] * x + partials[6 * m + 3] * y;
          into[p + 1] -= partials[6 * m + 1] * x + partials[6 * m + 4] * y;
          into[p + 2] -= partials[6 * m + 2] * x + partials[6 * m + 5] * y;
        }
      }
    },
  };
}

export function frameSide(linearised: Linearisation, { used, frameSolved }: Structure): Side {
  const { measurements, constraints, shared, framesAt } = linearised.adjustment;
  const { byCrater, byFrame, frames, count, weights } = measurements;
  const { partials, u, v } = linearised;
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
    subtractCoupling(vector, into) {
      const [craterOf, frameOf] = [byCrater.groupOf, byFrame.groupOf];
      for (let m = 0; m < count; m++) {
        const p = 3 * craterOf[m];
        // The error budget asks about one crater at a time.
        if (!used[m] || (vector[p] === 0 && vector[p + 1] === 0 && vector[p + 2] === 0)) continue;
        const q = framesAt + 6 * frameOf[m];
        const weight = weights[m];
        const x =
          weight *
          (partials[6 * m] * vector[p] + partials[6 * m + 1] * vector[p + 1] + partials[6 * m + 2] * vector[p + 2]);
        const y =
          weight *
          (partials[6 * m + 3] * vector[p] + partials[6 * m + 4] * vector[p + 1] + partials[6 * m + 5] * vector[p + 2]);
        into[q] -= x;
        into[q + 1] -= x * u[m];
        into[q + 2] -= x * v[m];
        into[q + 3] -= y;
        into[q + 4] -= y * u[m];
        into[q + 5] -= y * v[m];
      }
    },
  };
}

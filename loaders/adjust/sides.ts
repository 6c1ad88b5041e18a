import { indices } from "../maths/averages.js";
import { blockOf, plus, type Square } from "../maths/small.js";
import type { SparseRows } from "../maths/sparse-rows.js";
import { addMeasurement } from "./crater-equations.js";
import { FrameEquations } from "./frame-equations.js";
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

export function craterSide(linearised: Linearisation, { used, craterSolved }: Structure): Side {
  const { measurements, control, shared } = linearised.adjustment;
  const { byCrater, craterCount, weights } = measurements;
  const { partials } = linearised;
  const normal = control ? control.weights.slice() : new Float64Array(9 * craterCount);
  const unused = new Float64Array(3 * craterCount);
  for (let m = 0; m < used.length; m++)
    if (used[m]) addMeasurement(normal, unused, byCrater.groupOf[m], partials, m, 0, 0, weights[m], 0, weights[m]);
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
  const equations = new FrameEquations(linearised, used);
  constraints.forEach((constraint, frame) => {
    const own = equations.gather(frame).sum().normal;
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

import { indices } from "../maths/averages.js";
import { identity, plus, scaled, type Square, times, transposed } from "../maths/small.js";
import { frameEquations } from "./frame-equations.js";
import type { Linearisation } from "./linearise.js";
import type { Structure } from "./structure.js";

/** Craters, or frames: unknowns that meet only those of the other side, so that their part of the normal matrix is block-diagonal. */
export interface Side {
  size: 3 | 6;
  /** Where its unknowns start in the vector. */
  offset: number;
  /** The blocks that are solved, ascending. */
  solved: number[];
  /** The diagonal blocks. */
  normal: Float64Array;
  /** Subtracts, from this side's part of `into`, the off-diagonal block times the other side's part of `vector`. */
  subtractCoupling(vector: Float64Array, into: Float64Array): void;
}

/** The joint normal matrix, kept in its blocks. */
export interface Normals {
  linearised: Linearisation;
  structure: Structure;
  craters: Side;
  frames: Side;
  calibrations: Square[];
  /** The 6×6 block between a frame (rows) and its calibration (columns). */
  links: Map<number, { calibration: number; block: Square }>;
}

const solvedOf = (flags: Uint8Array): number[] => indices(flags.length).filter((index) => flags[index]);

function craterSide(linearised: Linearisation, { used, craterSolved }: Structure): Side {
  const { measurements, control, framesAt } = linearised.adjustment;
  const { byCrater, byFrame, craterCount, weights } = measurements;
  const { partials, u, v } = linearised;
  const normal = control ? control.slice() : new Float64Array(9 * craterCount);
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
    solved: solvedOf(craterSolved),
    normal,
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

function frameSide(linearised: Linearisation, { used, frameSolved }: Structure): Side {
  const { measurements, constraints, framesAt } = linearised.adjustment;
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
    solved: solvedOf(frameSolved),
    normal,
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

export function formNormals(linearised: Linearisation, structure: Structure): Normals {
  const { constraints, calibrationCount } = linearised.adjustment;
  const calibrations = Array.from({ length: calibrationCount }, () => identity(6));
  const links: Normals["links"] = new Map();
  constraints.forEach((constraint, frame) => {
    if (!constraint?.calibration || !structure.frameSolved[frame]) return;
    const { index, jacobian } = constraint.calibration;
    const weighted = times(constraint.weight, jacobian);
    calibrations[index] = plus(calibrations[index], times(transposed(jacobian), weighted));
    links.set(frame, { calibration: index, block: scaled(weighted, -1) });
  });
  return {
    linearised,
    structure,
    craters: craterSide(linearised, structure),
    frames: frameSide(linearised, structure),
    calibrations,
    links,
  };
}

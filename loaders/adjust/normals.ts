import { blockOf, identity, inner, plus, scaled, type Square, times, timesVector, transposed } from "../maths/small.js";
import { phaseAngleDeg } from "../sky/moon.js";
import { calibrationPart, correctionKm, framePart, ownPart } from "./adjustment.js";
import { CraterEquations } from "./crater-equations.js";
import { frameEquations } from "./frame-equations.js";
import type { Linearisation } from "./linearise.js";
import { type Grouping, membersOf } from "./measurements.js";
import type { Structure } from "./structure.js";

/** Craters, or frames: unknowns that meet only those of the other side, so that their part of the normal matrix is block-diagonal. */
export interface Side {
  size: 3 | 6;
  /** Where its unknowns start in the vector. */
  offset: number;
  /** The blocks that are solved, ordered so that neighbours share most of their measurements' other ends. */
  solved: number[];
  /** The diagonal blocks. */
  normal: Float64Array;
  grouping: Grouping;
  /** Writes measurement m's two rows of partials, in its own sigmas. */
  jacobian(m: number, rows: Float64Array): void;
  /** Subtracts, from this side's part of `into`, the off-diagonal block times the other side's part of `vector`. */
  subtractCoupling(vector: Float64Array, into: Float64Array): void;
}

/** The joint normal matrix, kept in its blocks. */
export interface Normals {
  at: Linearisation;
  structure: Structure;
  craters: Side;
  frames: Side;
  calibrations: Square[];
  /** The 6×6 block between a frame (rows) and its calibration (columns). */
  links: Map<number, { calibration: number; block: Square }>;
}

function solvedInOrder(solved: Uint8Array, key: (index: number) => number): number[] {
  const keys = Array.from(solved, (_, index) => key(index));
  return keys
    .map((_, index) => index)
    .filter((index) => solved[index])
    .sort((a, b) => keys[a] - keys[b]);
}

function craterSide(at: Linearisation, { used, craterSolved }: Structure, perSigma: Float64Array): Side {
  const { measurements, control, approximateKm, framesAt } = at.adjustment;
  const { byCrater, byFrame, craterCount, count } = measurements;
  const { partials, u, v } = at;
  const normal = control ? control.slice() : new Float64Array(9 * craterCount);
  const equations = new CraterEquations(partials);
  for (let crater = 0; crater < craterCount; crater++) {
    equations.clear();
    for (const m of membersOf(byCrater, crater)) {
      const weight = perSigma[byFrame.groupOf[m]] * perSigma[byFrame.groupOf[m]];
      if (used[m]) equations.add(m, 0, 0, weight, 0, weight);
    }
    for (let i = 0; i < 9; i++) normal[9 * crater + i] += equations.normal[i];
  }
  return {
    size: 3,
    offset: 0,
    solved: solvedInOrder(craterSolved, (crater) =>
      Math.atan2(approximateKm[3 * crater + 1], approximateKm[3 * crater]),
    ),
    normal,
    grouping: byCrater,
    jacobian(m, rows) {
      for (let i = 0; i < 6; i++) rows[i] = partials[6 * m + i] * perSigma[byFrame.groupOf[m]];
    },
    subtractCoupling(vector, into) {
      for (let m = 0; m < count; m++) {
        if (!used[m]) continue;
        const frame = byFrame.groupOf[m];
        const q = framesAt + 6 * frame;
        const p = 3 * byCrater.groupOf[m];
        const weight = perSigma[frame] * perSigma[frame];
        const x = weight * (vector[q] + vector[q + 1] * u[m] + vector[q + 2] * v[m]);
        const y = weight * (vector[q + 3] + vector[q + 4] * u[m] + vector[q + 5] * v[m]);
        into[p] -= partials[6 * m] * x + partials[6 * m + 3] * y;
        into[p + 1] -= partials[6 * m + 1] * x + partials[6 * m + 4] * y;
        into[p + 2] -= partials[6 * m + 2] * x + partials[6 * m + 5] * y;
      }
    },
  };
}

function frameSide(at: Linearisation, { used, frameSolved }: Structure, perSigma: Float64Array): Side {
  const { measurements, tethers, framesAt } = at.adjustment;
  const { byCrater, byFrame, frames, count } = measurements;
  const { partials, u, v } = at;
  const normal = new Float64Array(36 * frames.length);
  tethers.forEach((tether, frame) => {
    const own = frameEquations(at, frame, used).normal;
    normal.set(tether ? plus(own, tether.weight) : own, 36 * frame);
  });
  return {
    size: 6,
    offset: framesAt,
    solved: solvedInOrder(frameSolved, (frame) => phaseAngleDeg(frames[frame].circumstances.moon)),
    normal,
    grouping: byFrame,
    jacobian(m, rows) {
      rows[0] = rows[9] = perSigma[byFrame.groupOf[m]];
      rows[1] = rows[10] = rows[0] * u[m];
      rows[2] = rows[11] = rows[0] * v[m];
      rows[3] = rows[4] = rows[5] = rows[6] = rows[7] = rows[8] = 0;
    },
    subtractCoupling(vector, into) {
      for (let m = 0; m < count; m++) {
        if (!used[m]) continue;
        const frame = byFrame.groupOf[m];
        const q = framesAt + 6 * frame;
        const p = 3 * byCrater.groupOf[m];
        const weight = perSigma[frame] * perSigma[frame];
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

export function formNormals(at: Linearisation, structure: Structure): Normals {
  const { measurements, tethers, calibrationCount } = at.adjustment;
  const perSigma = Float64Array.from(measurements.frames, (frame) => 1 / frame.craterSigmaArcsec);
  const calibrations = Array.from({ length: calibrationCount }, () => identity(6));
  const links: Normals["links"] = new Map();
  tethers.forEach((tether, frame) => {
    if (!tether?.calibration || !structure.frameSolved[frame]) return;
    const { index, jacobian } = tether.calibration;
    const weighted = times(tether.weight, jacobian);
    calibrations[index] = plus(calibrations[index], times(transposed(jacobian), weighted));
    links.set(frame, { calibration: index, block: scaled(weighted, -1) });
  });
  return {
    at,
    structure,
    craters: craterSide(at, structure, perSigma),
    frames: frameSide(at, structure, perSigma),
    calibrations,
    links,
  };
}

/** The right-hand side of the normal equations at an estimate, and the weighted sum of squares by its source. */
export function rightHandSide(
  at: Linearisation,
  { used, craterSolved, frameSolved }: Structure,
  estimate: Float64Array,
): { right: Float64Array; squares: { measurements: number; control: number; plates: number } } {
  const { adjustment, partials, residualX, residualY, u, v } = at;
  const { frames, byFrame, byCrater, craterCount } = adjustment.measurements;
  const right = new Float64Array(adjustment.unknowns);
  const squares = { measurements: 0, control: 0, plates: 0 };
  const pull = (part: Float64Array, by: Float64Array, k: number): void => part.set(plus(part, by, k));

  adjustment.tethers.forEach((tether, frame) => {
    if (!frameSolved[frame]) return;
    const weight = 1 / frames[frame].craterSigmaArcsec ** 2;
    const q = framePart(adjustment, right, frame);
    for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
      if (!used[m]) continue;
      const x = weight * residualX[m];
      const y = weight * residualY[m];
      squares.measurements += x * residualX[m] + y * residualY[m];
      for (let i = 0; i < 3; i++)
        right[3 * byCrater.groupOf[m] + i] += partials[6 * m + i] * x + partials[6 * m + 3 + i] * y;
      q[0] += x;
      q[1] += x * u[m];
      q[2] += x * v[m];
      q[3] += y;
      q[4] += y * u[m];
      q[5] += y * v[m];
    }
    if (!tether) return;
    const own = ownPart(adjustment, estimate, tether, framePart(adjustment, estimate, frame));
    const weighted = timesVector(tether.weight, own);
    squares.plates += inner(own, weighted);
    pull(q, weighted, -1);
    if (!tether.calibration) return;
    pull(
      calibrationPart(adjustment, right, tether.calibration.index),
      timesVector(transposed(tether.calibration.jacobian), weighted),
      1,
    );
  });

  const calibrations = estimate.subarray(adjustment.calibrationsAt);
  squares.plates += inner(calibrations, calibrations);
  pull(right.subarray(adjustment.calibrationsAt), calibrations, -1);

  for (let crater = 0; adjustment.control && crater < craterCount; crater++) {
    if (!craterSolved[crater]) continue;
    const movedKm = correctionKm(adjustment, estimate, crater);
    const weighted = timesVector(blockOf(adjustment.control, crater, 9), movedKm);
    squares.control += inner(movedKm, weighted);
    pull(blockOf(right, crater, 3), weighted, -1);
  }
  return { right, squares };
}

import { plus, propagate, type Square, squareAt, times, transposed } from "../maths/small.js";
import type { SchurInverse } from "./schur.js";

/** The parts of the joint covariance that sigmas and tests need. Blocks of what is not solved are zero. */
export interface Marginals {
  /** 3×3 a crater, 6×6 a frame. */
  craters: Float64Array;
  frames: Float64Array;
  /** 6×6 a frame: of its corrections less its calibration's share. */
  ownFrames: Float64Array;
  calibrations: Square[];
  /** For each measurement xx, xy, yy of A Cov(crater, frame) Bᵀ plus its transpose, over the measurement's variance. */
  cross: Float64Array;
}

export function marginalsOf(inverse: SchurInverse): Marginals {
  const { normals, eliminated, kept, columnOf, calibrationColumn, size } = inverse.split;
  const { constraints } = normals.linearised.adjustment;
  const denseAt = (row: number, column: number, width: number): Square =>
    squareAt(inverse.space.values, row * size + column, size, width);

  const { blocks: ofEliminated, cross, withCalibration } = inverse.elimination.covariances(inverse);
  const ofKept = new Float64Array(kept.normal.length);
  for (const block of kept.solved)
    ofKept.set(denseAt(columnOf[block], columnOf[block], kept.size), block * kept.size ** 2);

  const [craters, frames] = eliminated === normals.craters ? [ofEliminated, ofKept] : [ofKept, ofEliminated];
  const ownFrames = frames.slice();
  for (const frame of normals.links.keys()) {
    const calibration = constraints[frame]?.calibration;
    if (!calibration) continue;
    const column = calibrationColumn + 6 * calibration.index;
    const mixed = times(
      withCalibration.get(frame) ?? denseAt(columnOf[frame], column, 6),
      transposed(calibration.jacobian),
    );
    const own = plus(
      frames.subarray(36 * frame, 36 * frame + 36),
      propagate(calibration.jacobian, denseAt(column, column, 6)),
    );
    ownFrames.set(plus(plus(own, mixed, -1), transposed(mixed), -1), 36 * frame);
  }
  const calibrations = normals.calibrations.map((_, index) =>
    denseAt(calibrationColumn + 6 * index, calibrationColumn + 6 * index, 6),
  );
  return { craters, frames, ownFrames, calibrations, cross };
}

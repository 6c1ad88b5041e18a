import { blockOf, inner, plus, timesVector, transposed } from "../maths/small.js";
import { calibrationPart, correctionKm, framePart, ownPart } from "./adjustment.js";
import type { Linearisation } from "./linearise.js";
import type { Structure } from "./structure.js";

/** Adds one frame's measurements to `right`, and returns their weighted squares. */
function addMeasurements(linearised: Linearisation, used: Uint8Array, frame: number, right: Float64Array): number {
  const { adjustment, partials, residualX, residualY, u, v } = linearised;
  const { byFrame, byCrater, weights } = adjustment.measurements;
  const q = adjustment.framesAt + 6 * frame;
  let squares = 0;
  for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
    if (!used[m]) continue;
    const x = weights[m] * residualX[m];
    const y = weights[m] * residualY[m];
    squares += x * residualX[m] + y * residualY[m];
    for (let i = 0; i < 3; i++)
      right[3 * byCrater.groupOf[m] + i] += partials[6 * m + i] * x + partials[6 * m + 3 + i] * y;
    right[q] += x;
    right[q + 1] += x * u[m];
    right[q + 2] += x * v[m];
    right[q + 3] += y;
    right[q + 4] += y * u[m];
    right[q + 5] += y * v[m];
  }
  return squares;
}

/** The right-hand side of the normal equations at an estimate, and the weighted sum of squares by its source. */
export function rightHandSide(
  linearised: Linearisation,
  { used, craterSolved, frameSolved }: Structure,
  estimate: Float64Array,
): { right: Float64Array; squares: { measurements: number; control: number; plates: number } } {
  const { adjustment } = linearised;
  const { craterCount } = adjustment.measurements;
  const right = new Float64Array(adjustment.unknowns);
  const squares = { measurements: 0, control: 0, plates: 0 };
  const pull = (part: Float64Array, by: Float64Array, k: number): void => part.set(plus(part, by, k));

  adjustment.constraints.forEach((constraint, frame) => {
    if (!frameSolved[frame]) return;
    squares.measurements += addMeasurements(linearised, used, frame, right);
    if (!constraint) return;
    const own = ownPart(adjustment, estimate, constraint, framePart(adjustment, estimate, frame));
    const weighted = timesVector(constraint.weight, own);
    squares.plates += inner(own, weighted);
    pull(framePart(adjustment, right, frame), weighted, -1);
    if (!constraint.calibration) return;
    pull(
      calibrationPart(adjustment, right, constraint.calibration.index),
      timesVector(transposed(constraint.calibration.jacobian), weighted),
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

import { inner, plus, timesVector } from "../maths/small.js";
import { addBandTimes, addTransposedBandTimes } from "../maths/sparse-rows.js";
import { blockPart, framePart, ownPart, sharedPart } from "./adjustment.js";
import type { Linearisation } from "./linearise.js";
import type { Structure } from "./structure.js";

/** Adds one frame's measurements to `right`, and returns their weighted squares. */
function addMeasurements(linearised: Linearisation, used: Uint8Array, frame: number, right: Float64Array): number {
  const { adjustment, partials, residualX, residualY, u, v } = linearised;
  const { byFrame, byCrater, weights } = adjustment.measurements;
  // prettier-ignore
  let squares = 0, x1 = 0, xu = 0, xv = 0, y1 = 0, yu = 0, yv = 0;
  for (let m = byFrame.start[frame], end = byFrame.start[frame + 1]; m < end; m++) {
    if (!used[m]) continue;
    const x = weights[m] * residualX[m];
    const y = weights[m] * residualY[m];
    const a = 6 * m;
    const p = 3 * byCrater.groupOf[m];
    squares += x * residualX[m] + y * residualY[m];
    right[p] += partials[a] * x + partials[a + 3] * y;
    right[p + 1] += partials[a + 1] * x + partials[a + 4] * y;
    right[p + 2] += partials[a + 2] * x + partials[a + 5] * y;
    x1 += x;
    xu += x * u[m];
    xv += x * v[m];
    y1 += y;
    yu += y * u[m];
    yv += y * v[m];
  }
  right.set([x1, xu, xv, y1, yu, yv], adjustment.framesAt + 6 * frame);
  const { onMeasurements } = adjustment.shared;
  const [weighted, shared] = [new Float64Array(2), sharedPart(adjustment, right)];
  for (let m = byFrame.start[frame]; onMeasurements.column.length > 0 && m < byFrame.start[frame + 1]; m++) {
    weighted[0] = residualX[m];
    weighted[1] = residualY[m];
    if (used[m]) addTransposedBandTimes(onMeasurements, m, weighted, weights[m], shared);
  }
  return squares;
}

/** The right-hand side of the normal equations at an estimate, and the weighted sum of squares by its source. */
export function rightHandSide(
  linearised: Linearisation,
  { used, craterSolved, frameSolved }: Structure,
  estimate: Float64Array,
): { right: Float64Array; squares: { measurements: number; control: number; plates: number; shared: number } } {
  const { adjustment } = linearised;
  const { craterCount } = adjustment.measurements;
  const right = new Float64Array(adjustment.unknowns);
  const squares = { measurements: 0, control: 0, plates: 0, shared: 0 };
  const pull = (part: Float64Array, by: Float64Array, k: number): void => part.set(plus(part, by, k));
  const { control, shared } = adjustment;
  const [sharedRight, sharedEstimate] = [sharedPart(adjustment, right), sharedPart(adjustment, estimate)];

  adjustment.constraints.forEach((constraint, frame) => {
    if (!frameSolved[frame]) return;
    squares.measurements += addMeasurements(linearised, used, frame, right);
    if (!constraint) return;
    const own = ownPart(adjustment, estimate, frame);
    const weighted = timesVector(constraint.weight, own);
    squares.plates += inner(own, weighted);
    pull(framePart(adjustment, right, frame), weighted, -1);
    addTransposedBandTimes(shared.onFrames, frame, weighted, 1, sharedRight);
  });

  for (const block of shared.blocks) {
    const part = blockPart(adjustment, estimate, block);
    const strain = block.mean ? plus(part, block.mean, -1) : part;
    const weighted = timesVector(block.weight, strain);
    squares.shared += inner(strain, weighted);
    pull(blockPart(adjustment, right, block), weighted, -1);
  }

  const [movedKm, weighted] = [new Float64Array(3), new Float64Array(3)];
  for (let crater = 0; control && crater < craterCount; crater++) {
    if (!craterSolved[crater]) continue;
    for (let i = 0; i < 3; i++) movedKm[i] = estimate[3 * crater + i] - control.meanKm[3 * crater + i];
    addBandTimes(shared.onControl, crater, sharedEstimate, -1, movedKm);
    for (let i = 0; i < 3; i++) {
      const row = 9 * crater + 3 * i;
      weighted[i] =
        control.weights[row] * movedKm[0] +
        control.weights[row + 1] * movedKm[1] +
        control.weights[row + 2] * movedKm[2];
      squares.control += movedKm[i] * weighted[i];
      right[3 * crater + i] -= weighted[i];
    }
    addTransposedBandTimes(shared.onControl, crater, weighted, 1, sharedRight);
  }
  return { right, squares };
}

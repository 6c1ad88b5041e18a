import { indices, median } from "../maths/averages.js";
import type { NormalEquations } from "../maths/normal-equations.js";
import {
  blockOf,
  inner,
  longInner,
  plus,
  propagate,
  quadratic,
  type Square,
  timesVector,
  tryInverse,
} from "../maths/small.js";
import { addTransposedBandTimes } from "../maths/sparse-rows.js";
import { framePart, ownPart, sharedPart } from "./adjustment.js";
import { adderTo, consideredCovariance } from "./considered.js";
import type { JointSolution } from "./joint.js";
import type { MeasurementPartials, ParameterBlock } from "./parameters/block.js";
import { clockBlock } from "./parameters/clock.js";

/** What the solution would make of a block that it was solved without. Sigmas are a priori. */
export interface Trial {
  estimate: Float64Array;
  covariance: Square;
  chiSquare: number;
}

/** The block's normal equations once every other unknown is eliminated. They may be singular. */
interface TrialEquations extends NormalEquations {
  /** The diagonal before that, beside which what is left may be mere rounding. */
  gross: Float64Array;
  /** The covariance of `right`: `normal`, and more where errors are considered but not solved for. */
  rightCovariance: Square;
}

/** Calls `take` with each used measurement of a frame, and the parameters and partials that `partials` gives it. */
function eachMeasurement(
  { linearised, structure }: JointSolution,
  frame: number,
  partials: MeasurementPartials,
  take: (m: number, count: number, parameters: number[], x: number[], y: number[]) => void,
): void {
  const { start } = linearised.adjustment.measurements.byFrame;
  const [parameters, xs, ys]: number[][] = [[], [], []];
  let count = 0;
  const add = (parameter: number, x: number, y: number): void => {
    parameters[count] = parameter;
    xs[count] = x;
    ys[count++] = y;
  };
  for (let m = start[frame]; m < start[frame + 1]; m++) {
    if (!structure.used[m]) continue;
    count = 0;
    partials(m, add);
    take(m, count, parameters, xs, ys);
  }
}

/** The block's own normal equations, and its columns of the normal matrix over the solved unknowns. */
function bordered(joint: JointSolution, block: ParameterBlock): NormalEquations & { columns: Float64Array[] } {
  const { adjustment, residualX, residualY } = joint.linearised;
  const { weights } = adjustment.measurements;
  const { size } = block;
  const columns = indices(size).map(() => new Float64Array(adjustment.unknowns));
  const ofShared = columns.map((column) => sharedPart(adjustment, column));
  const [normal, right] = [block.weight.slice(), timesVector(block.weight, block.mean ?? new Float64Array(size))];

  for (const [frame, jacobian] of block.onFrames ?? []) {
    const constraint = adjustment.constraints[frame];
    if (!constraint || !joint.structure.frameSolved[frame]) continue;
    const own = ownPart(adjustment, joint.estimate, frame);
    const moves = indices(size)
      .map((j) => ({ j, move: own.map((_, i) => jacobian[i * size + j]) }))
      .filter(({ move }) => move.some((part) => part !== 0));
    for (const { j, move } of moves) {
      const weighted = timesVector(constraint.weight, move);
      const part = framePart(adjustment, columns[j], frame);
      part.set(plus(part, weighted, -1));
      addTransposedBandTimes(adjustment.shared.onFrames, frame, weighted, 1, ofShared[j]);
      right[j] += inner(weighted, own);
      for (const other of moves) normal[j * size + other.j] += inner(weighted, other.move);
    }
  }

  const [weighted, adders] = [new Float64Array(2), columns.map((column) => adderTo(joint, column))];
  for (const [frame, writer] of block.onMeasurements ?? []) {
    eachMeasurement(joint, frame, writer, (m, count, parameters, xs, ys) => {
      for (let n = 0; n < count; n++) {
        const j = parameters[n];
        const x = (weighted[0] = weights[m] * xs[n]);
        const y = (weighted[1] = weights[m] * ys[n]);
        adders[j](m, weighted);
        right[j] += x * residualX[m] + y * residualY[m];
        for (let k = 0; k < count; k++) normal[j * size + parameters[k]] += x * xs[k] + y * ys[k];
      }
    });
  }
  return { normal, right, columns };
}

/** Costs one `inverse.times` a parameter. */
function trialEquations(joint: JointSolution, block: ParameterBlock): TrialEquations {
  const { normal: own, right, columns } = bordered(joint, block);
  // How a unit of each parameter that goes unnoticed moves every unknown.
  const influences = joint.inverse.timesEach(columns);
  const normal = own.slice();
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++)
      normal[j * block.size + i] = normal[i * block.size + j] -= longInner(column, influences[j]);
  });
  const gross = right.map((_, i) => own[i * block.size + i]);
  return {
    normal,
    right,
    gross,
    rightCovariance: plus(normal, consideredCovariance(joint, block, influences)),
  };
}

/** Less than this share of a parameter's weight, left after the elimination, is rounding. */
const LEAST_LEFT = 1e-10;

/** Null where the other unknowns could take the block's place. */
export function tryBlock(joint: JointSolution, block: ParameterBlock): Trial | null {
  const { normal, right, gross, rightCovariance } = trialEquations(joint, block);
  const cofactor = tryInverse(normal);
  if (!cofactor || gross.some((weight, i) => !(cofactor[i * (block.size + 1)] * weight < 1 / LEAST_LEFT))) return null;
  const weight = tryInverse(rightCovariance);
  return (
    weight && {
      estimate: timesVector(cofactor, right),
      covariance: propagate(cofactor, rightCovariance),
      chiSquare: quadratic(weight, right),
    }
  );
}

/** How far the median crater moves if every clock is a second out; null if none is solved. */
export function clockKmPerS(joint: JointSolution): number | null {
  const { craters, frames } = joint.inverse.split.normals;
  if (craters.solved.length === 0) return null;
  const influence = joint.inverse.times(bordered(joint, clockBlock(joint.linearised, frames.solved)).columns[0]);
  return median(craters.solved.map((crater) => Math.hypot(...blockOf(influence, crater, 3))));
}

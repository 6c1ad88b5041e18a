// Consider analysis: errors that the weights leave out still reach whatever is computed from the solution.
import { indices } from "../maths/averages.js";
import { substituted } from "../maths/normal-equations.js";
import { cholesky, definite, longInner, plus, type Square } from "../maths/small.js";
import { addBandTimes, addTransposedBandTimes } from "../maths/sparse-rows.js";
import { sharedPart } from "./adjustment.js";
import type { JointSolution } from "./joint.js";
import type { ParameterBlock } from "./parameters/block.js";
import { sharedDesign } from "./shared-design.js";

/** How far a change of the unknowns moves these measurements of one frame, in X and in Y. */
function movesOf({ inverse }: JointSolution, members: Int32Array, change: Float64Array): Float64Array[] {
  const { adjustment, partials, u, v } = inverse.split.normals.linearised;
  const { byCrater, byFrame } = adjustment.measurements;
  const moves = [new Float64Array(members.length), new Float64Array(members.length)];
  const [ofShared, shared] = [new Float64Array(2), sharedPart(adjustment, change)];
  for (let i = 0; i < members.length; i++) {
    const m = members[i];
    const p = 3 * byCrater.groupOf[m];
    ofShared[0] = ofShared[1] = 0;
    addBandTimes(adjustment.shared.onMeasurements, m, shared, 1, ofShared);
    for (let axis = 0; axis < 2; axis++) {
      const a = 6 * m + 3 * axis;
      const q = adjustment.framesAt + 6 * byFrame.groupOf[m] + 3 * axis;
      const ofCrater = partials[a] * change[p] + partials[a + 1] * change[p + 1] + partials[a + 2] * change[p + 2];
      moves[axis][i] = ofCrater + change[q] + change[q + 1] * u[m] + change[q + 2] * v[m] + ofShared[axis];
    }
  }
  return moves;
}

/** In place, with nothing for a measurement that is not used. */
function weighed({ structure, linearised }: JointSolution, members: Int32Array, values: Float64Array): Float64Array {
  const { weights } = linearised.adjustment.measurements;
  for (let i = 0; i < members.length; i++) values[i] *= structure.used[members[i]] * weights[members[i]];
  return values;
}

/**
 * Gives a function that adds to `right` what a weighted residual of measurement m gives it. The partials are those
 * that made the inverse, so that they cancel.
 */
export function adderTo({ inverse }: JointSolution, right: Float64Array): (m: number, weighted: Float64Array) => void {
  const { adjustment, partials, u, v } = inverse.split.normals.linearised;
  const { byCrater, byFrame } = adjustment.measurements;
  const [craterOf, frameOf, shared] = [byCrater.groupOf, byFrame.groupOf, sharedPart(adjustment, right)];
  const {
    framesAt,
    shared: { onMeasurements },
  } = adjustment;
  const anyShared = onMeasurements.column.length > 0;
  return (m, weighted) => {
    const x = weighted[0];
    const y = weighted[1];
    const a = 6 * m;
    const p = 3 * craterOf[m];
    const q = framesAt + 6 * frameOf[m];
    right[p] += partials[a] * x + partials[a + 3] * y;
    right[p + 1] += partials[a + 1] * x + partials[a + 4] * y;
    right[p + 2] += partials[a + 2] * x + partials[a + 5] * y;
    right[q] += x;
    right[q + 1] += x * u[m];
    right[q + 2] += x * v[m];
    right[q + 3] += y;
    right[q + 4] += y * u[m];
    right[q + 5] += y * v[m];
    if (anyShared) addTransposedBandTimes(onMeasurements, m, weighted, 1, shared);
  };
}

/** What the covariance between neighbouring measurements adds to a right-hand side, given its plain solution. */
function neighboursRight(joint: JointSolution, plain: Float64Array): Float64Array {
  const { adjustment } = joint.linearised;
  const [right, weighted] = [new Float64Array(plain.length), new Float64Array(2)];
  const add = adderTo(joint, right);
  for (const covariance of adjustment.considered.values()) {
    const { members } = covariance;
    const [x, y] = movesOf(joint, members, plain).map((moves) =>
      weighed(joint, members, covariance.times(weighed(joint, members, moves), true)),
    );
    for (let i = 0; i < members.length; i++) {
      weighted[0] = x[i];
      weighted[1] = y[i];
      add(members[i], weighted);
    }
  }
  return right;
}

/** Of the variance that the measurements give a result with this `influence`, the part from errors that neighbours share. */
export function neighbourVariance(joint: JointSolution, influence: Float64Array): number {
  let variance = 0;
  for (const { members, sigmas } of joint.linearised.adjustment.considered.values()) {
    for (const moves of movesOf(joint, members, influence)) {
      weighed(joint, members, moves);
      for (let i = 0; i < moves.length; i++) variance += (moves[i] * sigmas[i]) ** 2;
    }
  }
  return variance;
}

/** The covariance of all unknowns times each vector, with the covariance between neighbouring measurements in it. */
export function covarianceTimes(joint: JointSolution, vectors: readonly Float64Array[]): Float64Array[] {
  const plain = joint.inverse.timesEach(vectors);
  if (joint.linearised.adjustment.considered.size === 0) return plain;
  const added = joint.inverse.timesEach(plain.map((solution) => neighboursRight(joint, solution)));
  return plain.map((solution, i) => plus(solution, added[i]));
}

/** Adds the products of two lists of vectors to a symmetric matrix. */
function addProducts(into: Square, left: readonly Float64Array[], right: readonly Float64Array[]): void {
  left.forEach((one, i) => {
    for (let j = 0; j <= i; j++) into[j * left.length + i] = into[i * left.length + j] += longInner(one, right[j]);
  });
}

function addNeighbours(
  joint: JointSolution,
  block: ParameterBlock,
  influences: readonly Float64Array[],
  into: Square,
): void {
  for (const [frame, covariance] of joint.linearised.adjustment.considered) {
    const { members } = covariance;
    const left = influences.map((influence) => movesOf(joint, members, influence));
    const own = block.onMeasurements?.get(frame);
    let i = 0;
    const subtract = (parameter: number, x: number, y: number): void => {
      left[parameter][0][i] -= x;
      left[parameter][1][i] -= y;
    };
    for (; own && i < members.length; i++) own(members[i], subtract);
    for (const axis of [0, 1]) {
      const weighted = left.map((moves) => weighed(joint, members, moves[axis]));
      addProducts(
        into,
        weighted,
        weighted.map((values) => covariance.times(values, false)),
      );
    }
  }
}

/** The blocks that the smooth relief changes, which are larger for it. */
function addRelief(
  { linearised: { adjustment }, structure }: JointSolution,
  influences: readonly Float64Array[],
  into: Square,
): void {
  const { control, measurements, shared } = adjustment;
  const blocks = control?.smoothBlocks().filter(({ size }, i) => size !== control.blocks[i]?.size) ?? [];
  for (const block of control ? blocks : []) {
    const { onControl } = sharedDesign(measurements, [block]);
    const [own, weighted] = [new Float64Array(3), new Float64Array(3)];
    const pulls = influences.map((influence) => {
      const [pull, ofShared, weights] = [
        new Float64Array(block.size),
        sharedPart(adjustment, influence),
        control?.weights ?? [],
      ];
      for (const crater of indices(measurements.craterCount).filter((one) => structure.craterSolved[one])) {
        for (let i = 0; i < 3; i++) own[i] = influence[3 * crater + i];
        addBandTimes(shared.onControl, crater, ofShared, -1, own);
        for (let i = 0, at = 9 * crater; i < 3; i++, at += 3)
          weighted[i] = weights[at] * own[0] + weights[at + 1] * own[1] + weights[at + 2] * own[2];
        addTransposedBandTimes(onControl, crater, weighted, 1, pull);
      }
      return pull;
    });
    const lower = definite(cholesky(block.weight));
    addProducts(
      into,
      pulls,
      pulls.map((pull) => substituted(lower, pull)),
    );
  }
}

/** What neighbours and the smooth relief add to the covariance of a tried block's right-hand side. */
export function consideredCovariance(
  joint: JointSolution,
  block: ParameterBlock,
  influences: readonly Float64Array[],
): Square {
  const result = new Float64Array(block.size ** 2);
  addNeighbours(joint, block, influences, result);
  addRelief(joint, influences, result);
  return result;
}

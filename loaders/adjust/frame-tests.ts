import {
  blockOf,
  identity,
  inner,
  inverse,
  longInner,
  plus,
  propagate,
  quadratic,
  scaled,
  type Square,
  timesVector,
} from "../maths/small.js";
import { addTransposedBandTimes } from "../maths/sparse-rows.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { blockPart, type FrameConstraint, ownPart, sharedPart } from "./adjustment.js";
import { FrameEquations } from "./frame-equations.js";
import type { JointSolution } from "./joint.js";
import { membersOf } from "./measurements.js";
import type { ParameterBlock } from "./parameters/block.js";
import { LEAST_REDUNDANCY } from "../plates/snooping.js";

/** Whether a frame's craters lie where its stars and marks say. Statistics are standardised lengths. */
export interface FrameTest {
  /** Of a shift of the whole Moon (two coordinates), and of a change of scale, turn or skew (four). */
  shift: number;
  shape: number;
  /** The best estimates of each, in arcseconds; for the shape, at the limb. */
  shiftArcsec: Vec2;
  shapeArcsec: number;
}

const SHIFT = [0, 3];
const SHAPE = [1, 2, 4, 5];

/** Baarda's test of a blunder in some of the corrections, from the weighted residual and its covariance. */
function testOf(weighted: Float64Array, covariance: Square): FrameTest {
  const [shift, shape] = [SHIFT, SHAPE].map((chosen) => {
    const part = chosen.map((i) => weighted[i]);
    const size = timesVector(inverse(chosen.flatMap((i) => chosen.map((j) => covariance[6 * i + j]))), part);
    return { size, statistic: Math.sqrt(inner(size, part)) };
  });
  return {
    shift: shift.statistic,
    shape: shape.statistic,
    shiftArcsec: [shift.size[0], shift.size[1]],
    shapeArcsec: Math.hypot(...shape.size) / Math.SQRT2,
  };
}

/** Corrections against a covariance that they had no part in. */
export function testAgainst(corrections: Float64Array, covariance: Square): FrameTest {
  const weight = inverse(covariance);
  return testOf(timesVector(weight, corrections), weight);
}

/** A solved frame's prior residual, weighted, and the covariance of that. */
export function weightedResidual(
  { linearised, estimate, marginals }: JointSolution,
  frame: number,
  constraint: FrameConstraint,
): { weighted: Float64Array; covariance: Square } {
  const own = ownPart(linearised.adjustment, estimate, frame);
  const covariance = plus(constraint.weight, propagate(constraint.weight, blockOf(marginals.ownFrames, frame, 36)), -1);
  return { weighted: timesVector(constraint.weight, own), covariance };
}

export function testSolvedFrame(joint: JointSolution, frame: number, constraint: FrameConstraint): FrameTest {
  const { weighted, covariance } = weightedResidual(joint, frame, constraint);
  // A direction that nothing checks has neither residual nor variance; the floor makes its statistic zero.
  return testOf(weighted, plus(covariance, constraint.weight, LEAST_REDUNDANCY));
}

/** The standardised length of a calibration's six errors, as the other exposures reveal them. */
export function testCalibration(joint: JointSolution, block: ParameterBlock): number {
  const covariance = plus(scaled(identity(6), 1 + LEAST_REDUNDANCY), joint.inverse.covarianceOf(block), -1);
  return Math.sqrt(quadratic(inverse(covariance), blockPart(joint.linearised.adjustment, joint.estimate, block)));
}

/** A frame that was left out, fitted to the solved craters: its corrections, and their test. */
export function testAbsentFrame(
  joint: JointSolution,
  frame: number,
  constraint: FrameConstraint,
  passed: Uint8Array,
): { corrections: Float64Array; test: FrameTest } {
  const { linearised, estimate, structure } = joint;
  const { adjustment, partials, u, v } = linearised;
  const { byFrame, byCrater, weights } = adjustment.measurements;
  const members = membersOf(byFrame, frame).filter((m) => passed[m] && structure.craterSolved[byCrater.groupOf[m]]);
  const chosen = new Uint8Array(passed.length);
  for (const m of members) chosen[m] = 1;
  const { normal, right } = new FrameEquations(linearised, chosen).gather(frame).sum();
  const cofactor = inverse(plus(normal, identity(6), 1e-8));
  const corrections = timesVector(cofactor, right);

  // How each of the six depends on the solved unknowns, to carry their errors into the test.
  const gradients = Array.from({ length: 6 }, (_, i) => {
    const [gradient, row] = [new Float64Array(adjustment.unknowns), blockOf(cofactor, i, 6)];
    const byShared = sharedPart(adjustment, gradient);
    for (const m of members) {
      const [x, y] = [row[0] + row[1] * u[m] + row[2] * v[m], row[3] + row[4] * u[m] + row[5] * v[m]];
      for (let j = 0; j < 3; j++)
        gradient[3 * byCrater.groupOf[m] + j] = weights[m] * (x * partials[6 * m + j] + y * partials[6 * m + 3 + j]);
      addTransposedBandTimes(adjustment.shared.onMeasurements, m, Float64Array.of(x, y), weights[m], byShared);
    }
    addTransposedBandTimes(adjustment.shared.onFrames, frame, blockOf(identity(6), i, 6), 1, byShared);
    return gradient;
  });
  const network = Float64Array.from(
    joint.inverse.timesEach(gradients).flatMap((solved) => gradients.map((gradient) => longInner(gradient, solved))),
  );
  const covariance = plus(plus(constraint.covariance, cofactor), network);
  return { corrections, test: testAgainst(ownPart(adjustment, estimate, frame, corrections), covariance) };
}

import type { Crater, Settings } from "../campaign/types.js";
import { blockOf, identity, inner, inverse, plus, propagate, type Square } from "../maths/small.js";
import { addBandTimes } from "../maths/sparse-rows.js";
import type { FramePrior } from "../plates/frame.js";
import type { NeighbourCovariance } from "./error-model/neighbour-covariance.js";
import type { Measurements } from "./measurements.js";
import type { ParameterBlock } from "./parameters/block.js";
import { calibrationBlocks } from "./parameters/calibration.js";
import { type Control, controlOf } from "./parameters/control.js";
import { type SharedDesign, sharedDesign } from "./shared-design.js";

/** The weighted constraint on a star-tied frame's six corrections. */
export interface FrameConstraint {
  parts: FramePrior;
  /** What is the frame's own: stars, marks and the whole-Moon error. */
  covariance: Square;
  weight: Square;
  /** The same with the calibration's error added, as if no other exposure shared it. */
  total: Square;
  /** And with that of its clock and site too. */
  untimed: Square;
}

/**
 * The least-squares problem of a campaign. Its unknowns lie in one vector: three for each crater (kilometres on the
 * principal axes), then six corrections for each frame, then the shared parameters.
 */
export interface Adjustment {
  measurements: Measurements;
  /** Null for a starless frame. */
  constraints: readonly (FrameConstraint | null)[];
  approximateKm: Float64Array;
  control: Control | null;
  shared: SharedDesign;
  /** By frame: covariance between measurements, which the weights leave out and `considered.ts` allows for. */
  considered: ReadonlyMap<number, NeighbourCovariance>;
  framesAt: number;
  sharedAt: number;
  unknowns: number;
}

function constraintOf(parts: FramePrior): FrameConstraint {
  const covariance = [parts.marks, parts.moonRa, parts.moonDec].reduce((total, part) => plus(total, part), parts.stars);
  const total = parts.calibration ? plus(covariance, propagate(parts.calibration.jacobian, identity(6))) : covariance;
  return { parts, covariance, weight: inverse(covariance), total, untimed: total };
}

/** With the blocks that need no estimate: those of the calibrations and of control. `craters` may give errors of their own. */
export function poseAdjustment(
  measurements: Measurements,
  approximateKm: Float64Array,
  settings: Settings["control"],
  craters: readonly Crater[] = [],
): Adjustment {
  const { frames } = measurements;
  const control = settings && controlOf(measurements, approximateKm, settings, craters);
  const shared = sharedDesign(measurements, [...calibrationBlocks(frames), ...(control?.blocks ?? [])]);
  const framesAt = approximateKm.length;
  const sharedAt = framesAt + 6 * frames.length;
  return {
    measurements,
    constraints: frames.map(({ prior }) => prior && constraintOf(prior)),
    approximateKm,
    control,
    shared,
    considered: new Map(),
    framesAt,
    sharedAt,
    unknowns: sharedAt + shared.count,
  };
}

/** The same problem with more parameters, which come last in the vector. */
export function withBlocks(adjustment: Adjustment, blocks: readonly ParameterBlock[]): Adjustment {
  if (blocks.length === 0) return adjustment;
  const shared = sharedDesign(adjustment.measurements, [...adjustment.shared.blocks, ...blocks]);
  return { ...adjustment, shared, unknowns: adjustment.sharedAt + shared.count };
}

/** The same with the declared errors of clocks and sites. */
export function withTiming(adjustment: Adjustment, blocks: readonly ParameterBlock[]): Adjustment {
  const constraints = adjustment.constraints.map((constraint) => constraint && { ...constraint });
  for (const { onFrames, size, weight } of blocks) {
    for (const [frame, jacobian] of onFrames ?? []) {
      const constraint = constraints[frame] as FrameConstraint;
      const rowOf = (i: number): Float64Array => blockOf(jacobian, i, size);
      constraint.untimed = constraint.untimed.map(
        (value, at) => value + inner(rowOf(Math.floor(at / 6)), rowOf(at % 6)) / weight[0],
      );
    }
  }
  return withBlocks({ ...adjustment, constraints }, blocks);
}

/** Views of one frame's, one block's and all blocks' part of a vector of unknowns. */
export const framePart = ({ framesAt }: Adjustment, vector: Float64Array, frame: number): Float64Array =>
  vector.subarray(framesAt + 6 * frame, framesAt + 6 * frame + 6);
export const sharedPart = ({ sharedAt }: Adjustment, vector: Float64Array): Float64Array => vector.subarray(sharedAt);
export function blockPart({ sharedAt, shared }: Adjustment, vector: Float64Array, block: ParameterBlock): Float64Array {
  const first = sharedAt + (shared.firstOf.get(block) as number);
  return vector.subarray(first, first + block.size);
}

/** A frame's corrections less what the shared parameters account for: what its own constraint has to explain. */
export function ownPart(
  adjustment: Adjustment,
  vector: Float64Array,
  frame: number,
  corrections = framePart(adjustment, vector, frame),
): Float64Array {
  const own = corrections.slice();
  addBandTimes(adjustment.shared.onFrames, frame, sharedPart(adjustment, vector), -1, own);
  return own;
}

/** A crater less its control, with the list's shared errors taken out. */
export function controlResidualKm(
  adjustment: Adjustment,
  { meanKm }: Control,
  estimate: Float64Array,
  crater: number,
): Float64Array {
  const own = plus(blockOf(estimate, crater, 3), blockOf(meanKm, crater, 3), -1);
  addBandTimes(adjustment.shared.onControl, crater, sharedPart(adjustment, estimate), -1, own);
  return own;
}

/** How far a crater has moved from its approximate position. */
export function correctionKm({ approximateKm }: Adjustment, estimate: Float64Array, crater: number): Float64Array {
  return plus(blockOf(estimate, crater, 3), blockOf(approximateKm, crater, 3), -1);
}

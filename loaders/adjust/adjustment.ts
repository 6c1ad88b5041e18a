import type { Settings } from "../campaign/types.js";
import { blockOf, identity, inverse, plus, propagate, type Square, timesVector } from "../maths/small.js";
import { localAxes } from "../maths/vector.js";
import type { FramePrior } from "../plates/frame.js";
import type { Measurements } from "./measurements.js";

/** A frame's prior, summed. */
export interface FrameConstraint {
  parts: FramePrior;
  /** What is the frame's own: stars, marks and the whole-Moon error. */
  covariance: Square;
  weight: Square;
  /** The same with the calibration's error added, as if no other exposure shared it. */
  total: Square;
  calibration: { index: number; jacobian: Square } | null;
}

/**
 * The least-squares problem of a campaign. Its unknowns lie in one vector: three for each crater (kilometres on the
 * principal axes), then six corrections for each frame, then six for each calibration.
 */
export interface Adjustment {
  measurements: Measurements;
  /** Null for a starless frame. */
  constraints: readonly (FrameConstraint | null)[];
  calibrationCount: number;
  approximateKm: Float64Array;
  /** Each crater's 3×3 weight towards its approximate position; null without control. */
  control: Float64Array | null;
  framesAt: number;
  calibrationsAt: number;
  unknowns: number;
}

function controlWeights(approximateKm: Float64Array, control: NonNullable<Settings["control"]>): Float64Array {
  const weights = new Float64Array(3 * approximateKm.length);
  const [level, upward] = [control.sigmaPositionKm ** -2, control.sigmaHeightKm ** -2];
  for (let at = 0; at < approximateKm.length; at += 3) {
    const up = localAxes([approximateKm[at], approximateKm[at + 1], approximateKm[at + 2]])[2];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) weights[3 * (at + i) + j] = (i === j ? level : 0) + (upward - level) * up[i] * up[j];
    }
  }
  return weights;
}

export function poseAdjustment(
  measurements: Measurements,
  approximateKm: Float64Array,
  control: Settings["control"],
): Adjustment {
  const calibrations = [...new Set(measurements.frames.flatMap(({ prior }) => prior?.calibration?.id ?? []))];
  const constraints = measurements.frames.map(({ prior }): FrameConstraint | null => {
    if (!prior) return null;
    const covariance = [prior.marks, prior.moonRa, prior.moonDec].reduce(
      (total, part) => plus(total, part),
      prior.stars,
    );
    const calibration = prior.calibration && {
      index: calibrations.indexOf(prior.calibration.id),
      jacobian: prior.calibration.jacobian,
    };
    const total = calibration ? plus(covariance, propagate(calibration.jacobian, identity(6))) : covariance;
    return { parts: prior, covariance, weight: inverse(covariance), total, calibration };
  });
  const framesAt = approximateKm.length;
  const calibrationsAt = framesAt + 6 * constraints.length;
  return {
    measurements,
    constraints,
    calibrationCount: calibrations.length,
    approximateKm,
    control: control && controlWeights(approximateKm, control),
    framesAt,
    calibrationsAt,
    unknowns: calibrationsAt + 6 * calibrations.length,
  };
}

/** Views of one frame's and one calibration's part of a vector of unknowns. */
export const framePart = ({ framesAt }: Adjustment, vector: Float64Array, frame: number): Float64Array =>
  vector.subarray(framesAt + 6 * frame, framesAt + 6 * frame + 6);
export const calibrationPart = ({ calibrationsAt }: Adjustment, vector: Float64Array, index: number): Float64Array =>
  vector.subarray(calibrationsAt + 6 * index, calibrationsAt + 6 * index + 6);

/** Corrections less the share that the calibration accounts for: what the frame's own prior has to explain. */
export function ownPart(
  adjustment: Adjustment,
  vector: Float64Array,
  { calibration }: FrameConstraint,
  corrections: Float64Array,
): Float64Array {
  if (!calibration) return corrections;
  return plus(
    corrections,
    timesVector(calibration.jacobian, calibrationPart(adjustment, vector, calibration.index)),
    -1,
  );
}

/** How far a crater has moved from its approximate position. */
export function correctionKm({ approximateKm }: Adjustment, estimate: Float64Array, crater: number): Float64Array {
  return plus(blockOf(estimate, crater, 3), blockOf(approximateKm, crater, 3), -1);
}

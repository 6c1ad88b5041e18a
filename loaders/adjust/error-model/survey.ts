import { indicesBy } from "../../maths/averages.js";
import { solved, withPrior } from "../../maths/normal-equations.js";
import { orthonormal } from "../../maths/small.js";
import type { Linearisation } from "../linearise.js";
import { type Measurements, membersOf } from "../measurements.js";
import { type Correlogram, correlogramOf, isCorrelated, pooled, restoreFitted } from "./correlogram.js";
import { CUBIC, cubicPartials, discFunctions, LOOSE_CUBIC } from "./disc-cubic.js";
import { FrameFit } from "./frame-fit.js";
import type { Predictions } from "./predictions.js";

/** Frames whose neighbours err alike, and which are taken to do so in the same way. */
export interface CorrelatedGroup {
  frames: number[];
  correlogram: Correlogram;
}

/** A frame with fewer craters shows nothing of its neighbours or its lens; one with `ALONE` needs no others to. */
export const FEWEST_CRATERS = 24;
const ALONE = 300;
/** Each frame is one of many trials. */
const [SIGMAS_ALONE, SIGMAS_POOLED] = [5, 4];

/** Each frame that shows correlation by itself, and the rest of each instrument's if they show it together. */
export function correlatedGroups(
  { frames }: Measurements,
  correlograms: ReadonlyMap<number, Correlogram>,
): CorrelatedGroup[] {
  const groups = indicesBy(frames, ({ circumstances }, frame) => {
    const own = correlograms.get(frame);
    return own && (own.points >= ALONE && isCorrelated(own, SIGMAS_ALONE) ? frame : circumstances.instrument);
  });
  return [...groups.values()]
    .map((members) => ({
      frames: members,
      correlogram: pooled(members.map((frame) => correlograms.get(frame) as Correlogram)),
    }))
    .filter(({ correlogram }) => isCorrelated(correlogram, SIGMAS_POOLED));
}

export function usableOn({ byFrame }: Measurements, frame: number, usable: Uint8Array): Int32Array {
  const members = membersOf(byFrame, frame);
  return usable.subarray(byFrame.start[frame], byFrame.start[frame + 1]).includes(0)
    ? members.filter((m) => usable[m])
    : members;
}

/** The frames whose residuals, as they stand, are worth a closer look. Most campaigns have none, so this is cheap. */
export function suspectFrames(linearised: Linearisation, usable: Uint8Array): Set<number> {
  const { measurements } = linearised.adjustment;
  const correlograms = new Map<number, Correlogram>();
  for (let frame = 0; frame < measurements.frames.length; frame++) {
    const members = usableOn(measurements, frame, usable);
    if (members.length < FEWEST_CRATERS) continue;
    const [x, y] = [new Float64Array(members.length), new Float64Array(members.length)];
    for (let i = 0; i < members.length; i++) {
      x[i] = linearised.residualX[members[i]];
      y[i] = linearised.residualY[members[i]];
    }
    correlograms.set(frame, correlogramOf(linearised, members, x, y, measurements.weights));
  }
  return new Set(correlatedGroups(measurements, correlograms).flatMap(({ frames }) => frames));
}

/** A frame fitted with a cubic, whatever its instrument declares, so that a lens is not taken for the air. */
export interface SurveyedFrame {
  fit: FrameFit;
  /** The six corrections, then the cubic's shifts. */
  values: Float64Array;
  correlogram: Correlogram;
}

const MOST_ROUNDS = 6;
/** Among more craters than this, the cubic takes next to nothing of their independent errors. */
const FEW = 1000;

export function surveyFrame(
  linearised: Linearisation,
  frame: number,
  usable: Uint8Array,
  predictions: Predictions,
  declaredWeights: Float64Array,
): SurveyedFrame {
  const { measurements } = linearised.adjustment;
  const fit = new FrameFit(linearised, frame, usableOn(measurements, frame, usable), predictions);
  const design = fit.design([[cubicPartials(linearised), CUBIC]]);
  let values: Float64Array = new Float64Array(design.size);
  fit.findInliers();
  for (let round = 0, changed = Infinity; round < MOST_ROUNDS && changed > 0.01 * fit.members.length; round++) {
    const before = fit.inlier.slice();
    values = solved(withPrior(fit.equations(design), 6, LOOSE_CUBIC)).values;
    fit.subtract(design, values);
    fit.findInliers();
    changed = before.reduce((count, was, i) => count + (was ^ fit.inlier[i]), 0);
  }
  const { members } = fit;
  const correlogram = correlogramOf(linearised, members, ...fit.leftOver(), declaredWeights);
  if (members.length > FEW) return { fit, values, correlogram };
  const weighted = discFunctions(linearised, members).map((one) =>
    one.map((value, i) => (fit.inlier[i] * value) / Math.sqrt(fit.variances[i])),
  );
  return { fit, values, correlogram: restoreFitted(correlogram, linearised, members, orthonormal(weighted, 1e-6)) };
}

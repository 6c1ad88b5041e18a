import { indices } from "../../maths/averages.js";
import { inverse, plus } from "../../maths/small.js";
import type { LensEvidence } from "../../plates/lens-choice.js";
import { type Adjustment, withBlocks } from "../adjustment.js";
import { Linearisation } from "../linearise.js";
import { type Measurements, membersOf } from "../measurements.js";
import { type DistortionBlock, distortionBlocks } from "../parameters/distortion.js";
import { type RobustStart, robustStart } from "../robust-start.js";
import { Verdicts } from "../verdicts.js";
import { correlationOf } from "./correlation-fit.js";
import { CUBIC, cubicPartials } from "./disc-cubic.js";
import type { FrameFit } from "./frame-fit.js";
import { lensEvidenceOf } from "./lens-evidence.js";
import { distorts, lensModels } from "./lens-models.js";
import { type NeighbourErrors, neighbourErrorsOf } from "./neighbours.js";
import { estimateVariance, noBetterThanItsScatter, reweighted, type VarianceModel } from "./variance.js";
import { predictionsOf } from "./predictions.js";
import {
  type CorrelatedGroup,
  correlatedGroups,
  FEWEST_CRATERS,
  surveyFrame,
  type SurveyedFrame,
  suspectFrames,
  usableOn,
} from "./survey.js";

/** What the residuals of the robust start show of the lenses and of the errors that neighbours share. */
export interface ErrorModel {
  /** The start, with the adjustment that takes these in. */
  start: RobustStart;
  distortions: readonly DistortionBlock[];
  neighbours: ReadonlyMap<number, NeighbourErrors>;
}

/** Beyond this many frames their warps average out, and would only make the dense matrix dear. */
const MOST_WARPS = 40;

interface Survey {
  frames: Map<number, SurveyedFrame>;
  /** Each with its variance about the cubics. */
  groups: (CorrelatedGroup & { total: VarianceModel })[];
}

/** `declared` holds the measurements as they came, which `start` may have seen reweighted and straightened. */
function surveyOf(
  { verdicts, linearised, usable }: RobustStart,
  declared: Measurements,
  chosen: readonly number[],
): Survey {
  const { measurements } = linearised.adjustment;
  const frameIn = verdicts.frameIn();
  const predictions = predictionsOf(
    linearised,
    usable.map((is, m) => is & verdicts.passed[m] & frameIn[declared.byFrame.groupOf[m]]),
  );
  for (let m = 0; m < declared.count; m++) {
    predictions.x[m] += declared.xArcsec[m] - measurements.xArcsec[m];
    predictions.y[m] += declared.yArcsec[m] - measurements.yArcsec[m];
  }
  const frames = new Map(
    chosen.map((frame) => [frame, surveyFrame(linearised, frame, usable, predictions, declared.weights)]),
  );
  const correlograms = new Map([...frames].map(([frame, { correlogram }]) => [frame, correlogram]));
  const groups = correlatedGroups(declared, correlograms).map((group) => {
    const fits = group.frames.map((frame) => (frames.get(frame) as SurveyedFrame).fit);
    return { ...group, total: estimateVariance(fits, declared.weights, (6 + CUBIC) * fits.length) };
  });
  return { frames, groups };
}

/** The measurements with the survey's weights and less its cubics, so that a second robust start blames neither on craters. */
function straightened(declared: Measurements, { frames, groups }: Survey): Measurements {
  const [xArcsec, yArcsec] = [declared.xArcsec.slice(), declared.yArcsec.slice()];
  for (const [frame, { fit, values }] of frames) {
    const cubic = cubicPartials(fit.linearised);
    if (!distorts(declared, frame)) continue;
    for (const m of membersOf(declared.byFrame, frame)) {
      cubic(m, (parameter, x, y) => {
        xArcsec[m] -= values[6 + parameter] * x;
        yArcsec[m] -= values[6 + parameter] * y;
      });
    }
  }
  const variances = groups.flatMap(({ frames, total }) => frames.map((frame) => [frame, total] as const));
  return { ...reweighted(declared, variances), xArcsec, yArcsec };
}

function withNeighbourErrors(adjustment: Adjustment, neighbours: ReadonlyMap<number, NeighbourErrors>): Adjustment {
  const constraints = adjustment.constraints.map((constraint, frame) => {
    const added = neighbours.get(frame)?.affine;
    if (!constraint || !added) return constraint;
    const [covariance, total, untimed] = [constraint.covariance, constraint.total, constraint.untimed].map((part) =>
      plus(part, added),
    );
    return { parts: constraint.parts, covariance, weight: inverse(covariance), total, untimed };
  });
  const measurements = reweighted(
    adjustment.measurements,
    [...neighbours].map(([frame, { variance }]) => [frame, variance]),
  );
  const considered = new Map([...neighbours].map(([frame, { covariance }]) => [frame, covariance]));
  return { ...adjustment, measurements, constraints, considered };
}

/** Gives `first` back as it is where no instrument distorts and no neighbours err alike. */
export function modelErrors(first: RobustStart): ErrorModel {
  const { adjustment, policy } = first.verdicts;
  const declared = adjustment.measurements;
  const suspect = suspectFrames(first.linearised, first.usable);
  const all = indices(declared.frames.length);
  const chosen = all.filter(
    (frame) =>
      (suspect.has(frame) || distorts(declared, frame)) &&
      usableOn(declared, frame, first.usable).length >= FEWEST_CRATERS,
  );
  const rough = chosen.length > 0 ? surveyOf(first, declared, chosen) : { frames: new Map(), groups: [] };
  if (rough.groups.length === 0 && !all.some((frame) => distorts(declared, frame)))
    return { start: first, distortions: [], neighbours: new Map() };

  const again = { ...adjustment, measurements: straightened(declared, rough) };
  const start = robustStart(new Verdicts(again, policy), new Linearisation(again));
  const { frames, groups } = surveyOf(start, declared, chosen);
  const fitOf = (frame: number): FrameFit => (frames.get(frame) as SurveyedFrame).fit;
  const relief = adjustment.control?.smoothBlocks() ?? [];
  const correlations = groups.map(({ correlogram }) => correlationOf(correlogram));
  const evidence = new Map(
    groups.flatMap((group, i) =>
      group.frames.map((frame) => [frame, lensEvidenceOf(fitOf(frame), relief, correlations[i])]),
    ),
  );
  const models = lensModels(declared, (frame) =>
    frames.has(frame)
      ? (evidence.get(frame) ?? lensEvidenceOf(noBetterThanItsScatter(fitOf(frame)), relief))
      : undefined,
  );
  const neighbours = new Map(
    groups.flatMap((group, i) => {
      const members = group.frames.map((frame) => ({
        fit: fitOf(frame),
        model: models[frame],
        lens: evidence.get(frame) as LensEvidence,
      }));
      const errors = neighbourErrorsOf(members, correlations[i], declared.weights, evidence.size <= MOST_WARPS);
      return group.frames.map((frame, n) => [frame, errors[n]] as const);
    }),
  );

  const distortions = distortionBlocks(start.linearised, models);
  const warps = [...neighbours.values()].flatMap(({ warp }) => warp ?? []);
  const final = withBlocks(withNeighbourErrors(adjustment, neighbours), [...distortions, ...warps]);
  const estimate = new Float64Array(final.unknowns);
  estimate.set(start.estimate);
  return { start: { ...start, estimate, verdicts: start.verdicts.carriedTo(final) }, distortions, neighbours };
}

import { indices, indicesBy } from "../../maths/averages.js";
import { inverse, plus } from "../../maths/small.js";
import { chooseModels, type LensEvidence } from "../../plates/lens-choice.js";
import type { LensModel } from "../../plates/lens.js";
import { type Adjustment, withBlocks } from "../adjustment.js";
import { Linearisation } from "../linearise.js";
import { type Measurements, membersOf } from "../measurements.js";
import { type DistortionBlock, distortionBlocks } from "../parameters/distortion.js";
import { type RobustStart, robustStart } from "../robust-start.js";
import { Verdicts } from "../verdicts.js";
import { correlationOf } from "./correlogram.js";
import { CUBIC, cubicPartials } from "./disc-cubic.js";
import type { FrameFit } from "./frame-fit.js";
import { lensEvidenceOf } from "./lens-evidence.js";
import { type NeighbourErrors, neighbourErrorsOf } from "./neighbours.js";
import { estimateVariance, type VarianceModel } from "./variance.js";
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

const askedOf = ({ frames }: Measurements, frame: number): string =>
  frames[frame].circumstances.instrument.distortion ?? "none";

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

function reweighted(
  declared: Measurements,
  variances: readonly (readonly [frame: number, VarianceModel])[],
): Measurements {
  const weights = declared.weights.slice();
  for (const [frame, { factor, addedArcsec2 }] of variances)
    for (const m of membersOf(declared.byFrame, frame)) weights[m] = 1 / (factor / weights[m] + addedArcsec2);
  return { ...declared, weights };
}

/** The measurements with the survey's weights and less its cubics, so that a second robust start blames neither on craters. */
function straightened(declared: Measurements, { frames, groups }: Survey): Measurements {
  const [xArcsec, yArcsec] = [declared.xArcsec.slice(), declared.yArcsec.slice()];
  for (const [frame, { fit, values }] of frames) {
    const cubic = cubicPartials(fit.linearised);
    if (askedOf(declared, frame) === "none") continue;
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

/** Under `auto` the craters may call for more than the stars did, never for less. */
function lensModels(measurements: Measurements, evidenceOf: (frame: number) => LensEvidence | undefined): LensModel[] {
  const models = measurements.frames.map(({ circumstances: { instrument }, optics }) =>
    instrument.distortion === "auto" ? optics.model : (instrument.distortion ?? "none"),
  );
  const open = indicesBy(measurements.frames, ({ circumstances: { instrument } }, frame) =>
    instrument.distortion === "auto" && models[frame] !== "cubic" ? instrument : undefined,
  );
  for (const frames of open.values()) {
    const known = frames.map((frame) => ({ frame, evidence: evidenceOf(frame) })).filter(({ evidence }) => evidence);
    const byStars = frames.some((frame) => models[frame] === "radial");
    const chosen = chooseModels(
      known.map(({ evidence }) => evidence as LensEvidence),
      1,
      byStars,
    );
    for (const frame of frames) models[frame] = byStars || chosen.includes("radial") ? "radial" : "none";
    known.forEach(({ frame }, i) => (models[frame] = chosen[i]));
  }
  return models;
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
  const distorts = (frame: number): boolean => askedOf(declared, frame) !== "none";
  const all = indices(declared.frames.length);
  const chosen = all.filter(
    (frame) =>
      (suspect.has(frame) || distorts(frame)) && usableOn(declared, frame, first.usable).length >= FEWEST_CRATERS,
  );
  const rough = chosen.length > 0 ? surveyOf(first, declared, chosen) : { frames: new Map(), groups: [] };
  if (rough.groups.length === 0 && !all.some(distorts)) return { start: first, distortions: [], neighbours: new Map() };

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

/** A sigma that is declared too small must not pass for a lens. */
function noBetterThanItsScatter(fit: FrameFit): FrameFit {
  const declared = fit.variances.slice();
  estimateVariance([fit], fit.linearised.adjustment.measurements.weights, 6 + CUBIC);
  fit.variances.forEach((variance, i) => (fit.variances[i] = Math.max(variance, declared[i])));
  return fit;
}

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
import { withBroadErrors } from "./broad-errors.js";
import { CUBIC, cubicPartials } from "./disc-cubic.js";
import { type NeighbourErrors, neighbourErrorsOf, solvableSpacing, SPACINGS } from "./fields.js";
import { estimateOwnVariance, type OwnVariance } from "./own-variance.js";
import { predictionsOf } from "./predictions.js";
import { SmoothFit } from "./smooth-fit.js";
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

interface Survey {
  frames: Map<number, SurveyedFrame>;
  /** Each with its variance about the cubics. */
  groups: (CorrelatedGroup & { total: OwnVariance })[];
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
    return { ...group, total: estimateOwnVariance(fits, declared.weights, (6 + CUBIC) * fits.length) };
  });
  return { frames, groups };
}

function reweighted(
  declared: Measurements,
  variances: readonly (readonly [frame: number, OwnVariance])[],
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
    const added = neighbours.get(frame)?.affineCovariance;
    if (!constraint || !added) return constraint;
    const [covariance, total, untimed] = [constraint.covariance, constraint.total, constraint.untimed].map((part) =>
      plus(part, added),
    );
    return { parts: constraint.parts, covariance, weight: inverse(covariance), total, untimed };
  });
  const measurements = reweighted(
    adjustment.measurements,
    [...neighbours].map(([frame, { own }]) => [frame, own]),
  );
  const considered = [...neighbours.values()].flatMap(({ field, affineCovariance }) =>
    affineCovariance ? [field] : [],
  );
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
  const spacing = solvableSpacing(groups.flatMap((group) => group.frames).length);
  const neighbours = new Map(
    groups.flatMap((group) => {
      const surveyed = group.frames.map((frame) => frames.get(frame) as SurveyedFrame);
      const errors = neighbourErrorsOf(group, surveyed, declared.weights, group.total, spacing);
      return group.frames.map((frame, i) => [frame, errors[i]] as const);
    }),
  );
  const models = lensModels(declared, (frame) => {
    const surveyed = frames.get(frame);
    return neighbours.get(frame)?.lens ?? (surveyed && plainEvidence(surveyed));
  });

  for (const group of groups) {
    const members = group.frames.map((frame) => ({
      ...(neighbours.get(frame) as NeighbourErrors),
      frame,
      model: models[frame],
    }));
    withBroadErrors(start.linearised, members).forEach((field, i) =>
      neighbours.set(members[i].frame, { ...members[i], field }),
    );
  }

  const distortions = distortionBlocks(start.linearised, models);
  const fields = [...neighbours.values()].flatMap(({ field, affineCovariance }) => (affineCovariance ? [] : [field]));
  const final = withBlocks(withNeighbourErrors(adjustment, neighbours), [...distortions, ...fields]);
  const estimate = new Float64Array(final.unknowns);
  estimate.set(start.estimate);
  return { start: { ...start, estimate, verdicts: start.verdicts.carriedTo(final) }, distortions, neighbours };
}

/** Of a frame whose errors are independent. A sigma that is declared too small must not pass for a lens. */
function plainEvidence(surveyed: SurveyedFrame): LensEvidence {
  const { fit } = surveyed;
  const declared = fit.variances.slice();
  estimateOwnVariance([fit], fit.linearised.adjustment.measurements.weights, 6 + CUBIC);
  fit.variances.forEach((variance, i) => (fit.variances[i] = Math.max(variance, declared[i])));
  return new SmoothFit(surveyed, SPACINGS[1], false).lensEvidence();
}

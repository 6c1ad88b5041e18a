import { mean } from "../../maths/averages.js";
import { scaled, type Square } from "../../maths/small.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../../maths/units.js";
import type { LensEvidence } from "../../plates/lens-choice.js";
import { type FieldBlock, fieldBlock, fieldCorrelation } from "../parameters/field.js";
import { shareAndReach } from "./correlogram.js";
import { likeliestField } from "./likelihood.js";
import { estimateOwnVariance, type OwnVariance } from "./own-variance.js";
import { SmoothFit } from "./smooth-fit.js";
import type { CorrelatedGroup, SurveyedFrame } from "./survey.js";

/** The errors that one frame's neighbouring craters share. */
export interface NeighbourErrors {
  /** In one coordinate, at the Moon's distance; and where their correlation falls to 1/e. */
  sigmaKm: number;
  reachKm: number;
  /** Their smooth part, and what is left to each measurement. */
  field: FieldBlock;
  own: OwnVariance;
  /** Set where the field is not solved for: `own` then holds it all, and the frame's corrections gain this. */
  affineCovariance: Square | null;
  lens: LensEvidence;
}

/** Between nodes, in lunar radii. */
export const SPACINGS = [0.25, 0.35, 0.5];
/** The dense matrix takes this many columns of fields in a fraction of a second. */
const MOST_COLUMNS = 1100;
/** This many frames tell the field of a group as well as all do. */
const MOST_SAMPLED = 12;

/** The finest grid at which the fields of so many frames can be solved for; undefined if there is none. */
export function solvableSpacing(frames: number): number | undefined {
  return SPACINGS.find((spacing) => frames * 2 * Math.PI * (1 / spacing + 1.2) ** 2 <= MOST_COLUMNS);
}

/** Estimates a group's field and its measurements' own variance. `total` is their variance with the field left in. */
export function neighbourErrorsOf(
  { correlogram }: CorrelatedGroup,
  surveyed: readonly SurveyedFrame[],
  declaredWeights: Float64Array,
  total: OwnVariance,
  spacing: number | undefined,
): NeighbourErrors[] {
  const fits = surveyed.map(({ fit }) => fit);
  const totalArcsec2 = 1 / mean(fits.map(({ variances }) => mean(Array.from(variances, (variance) => 1 / variance))));
  const { share, reach } = shareAndReach(correlogram);
  const smoothFitOf = (frame: SurveyedFrame): SmoothFit =>
    new SmoothFit(frame, spacing ?? SPACINGS[SPACINGS.length - 1], true);

  const step = Math.ceil(surveyed.length / MOST_SAMPLED);
  const sample = surveyed.filter((_, i) => i % step === 0);
  const sampled = sample.map(smoothFitOf);
  const { shape, varianceArcsec2 } = likeliestField(
    sampled.map((smooth) => smooth.fieldEvidence()),
    0.3 * totalArcsec2,
  );

  let spent = 0;
  const found = surveyed.map((frame, i) => {
    const smooth = i % step === 0 ? sampled[i / step] : smoothFitOf(frame);
    const { linearised, frame: index } = frame.fit;
    const field = fieldBlock(
      linearised,
      index,
      smooth.grid,
      scaled(fieldCorrelation(smooth.grid, shape), varianceArcsec2),
    );
    if (spacing) spent += smooth.subtractAll(field);
    const kmPerArcsec = linearised.adjustment.measurements.frames[index].circumstances.moon.distanceKm * RAD_PER_ARCSEC;
    return {
      sigmaKm: Math.sqrt(share * totalArcsec2) * kmPerArcsec,
      reachKm: reach * MOON_RADIUS_KM,
      field,
      affineCovariance: spacing ? null : smooth.affineCovariance(field),
      lens: smooth.lensEvidence(field),
    };
  });
  const own = spacing ? estimateOwnVariance(fits, declaredWeights, spent) : total;
  return found.map((errors) => ({ ...errors, own }));
}

import { sigmasOfExposure } from "../campaign/equipment.js";
import { median } from "../maths/averages.js";
import { LEAST_REDUNDANCY, type Verdict } from "../plates/snooping.js";
import { listedPlaces, sampleOf } from "./places.js";
import { hasError, type Study } from "./study.js";
import { type Hearing, scopeOf, type Trial } from "./trial.js";
import { MEDIAN_LENGTH, projected, trimmedFit } from "./trimmed-fit.js";

/** No machine or detector measures this coarsely. A campaign without noise scatters little too, so the size must be absurd. */
const ABSURD_MM = 0.04;
/** The errors that are seen over those declared: beyond these, more than optimism or caution is at work. */
const TOO_WIDE = 1 / 8;
const TOO_NARROW = 20;
const FEWEST = 8;
const SAMPLE = 2000;

/** The errors that residuals show, over those declared; null with too few. */
function ratioOf(verdicts: readonly Pick<Verdict, "statistic" | "redundancy">[]): number | null {
  const statistics = verdicts.filter(({ redundancy }) => redundancy > LEAST_REDUNDANCY).map((one) => one.statistic);
  return statistics.length < FEWEST ? null : median(statistics) / MEDIAN_LENGTH;
}

function craterRatio({ joint }: Study): number | null {
  if (!joint) return null;
  const { statistic, redundancy } = joint.residuals;
  const verdicts = [];
  for (let m = 0; m < statistic.length; m += Math.ceil(statistic.length / SAMPLE))
    if (joint.structure.used[m]) verdicts.push({ statistic: statistic[m], redundancy: redundancy[m] });
  return ratioOf(verdicts);
}

/** Where nothing is solved, the scatter about the crater list is the most that the measurements' can be. */
function largestCraterRatio(study: Study): number | null {
  const frames = study.plates.exposures.flatMap(({ frame }) => frame ?? []).slice(0, 9);
  const ratios = frames.flatMap(({ plate, projector, circumstances }) => {
    const { measuredMm, placesKm } = sampleOf(plate.craters, listedPlaces(study), 50);
    const computed = placesKm.map((km) => projected(projector, km));
    const fit = computed.length < FEWEST ? null : trimmedFit(computed, measuredMm);
    return fit ? fit.scatter / sigmasOfExposure(study.campaign.settings, circumstances.exposure).craterMm : [];
  });
  const ratio = ratios.length > 0 ? median(ratios) : Infinity;
  return ratio < TOO_WIDE ? ratio : null;
}

/** Tries the sigmas of the plates against their scatter. Another mistake may widen that, unless the study `isClean`. */
export function hearSigmas(study: Study, isClean: boolean): Hearing {
  const { settings, exposures } = study.campaign;
  const { sigma } = settings;
  const reduced = study.plates.exposures;
  const ratios = {
    star: ratioOf(reduced.flatMap(({ stars }) => stars.star?.stars ?? [])),
    mark: ratioOf(reduced.flatMap(({ tie }) => tie?.marks ?? [])),
    crater: craterRatio(study) ?? largestCraterRatio(study),
  };
  const [trials, wrong]: Trial[][] = [[], []];
  for (const kind of ["star", "mark", "crater"] as const) {
    const ratio = ratios[kind];
    if (ratio === null) continue;
    const [inPx, inMm] = [sigma[`${kind}Px`], sigma[`${kind}Mm`]];
    const key = `sigma.${kind}_${inPx === undefined ? "mm" : "px"}`;
    const estimate = (ratio - 1) * (inPx ?? inMm);
    const trial: Trial = { suspect: "sigma_unit", scope: scopeOf(exposures), estimate, sigma: null, key };
    trials.push(trial);
    if ((ratio < TOO_WIDE && inMm >= ABSURD_MM) || (ratio > TOO_NARROW && isClean && !hasError(study.problems)))
      wrong.push(trial);
  }
  return { trials, finding: wrong.length > 0 ? { trials: wrong, rivals: [], gross: false } : null };
}

import type { Campaign } from "../campaign/types.js";
import { InputError } from "../problems.js";
import { amended } from "./amend.js";
import { mirroredList } from "./mirror.js";
import { hearClockAndSite, retryClockAndSite } from "./moon/clock-and-site.js";
import { hearSigmas } from "./sigma-unit.js";
import { OF_FIELD } from "./star-field.js";
import { hearStarlessLenses } from "./starless-lens.js";
import { hearStars } from "./stars.js";
import { attempt, type Study, studyOf } from "./study.js";
import { type Finding, type Hearing, isSameTrial, type Trial } from "./trial.js";

/** What trying every suspect has shown. */
export interface Inquest {
  findings: Finding[];
  /** All that was tried, with the findings' mistakes taken out so that they spoil no other estimate. */
  trials: Trial[];
  /** The campaign without them. */
  last: Study;
}

const MOST_FINDINGS = 5;
/** A mistake is out once what is left of it is under this many of its sigmas. */
const SETTLED = 0.5;
const MOST_STEPS = 4;

/** A wrong hour spoils the stars' refraction, and wrong stars move the Moon a little: so the larger is heard first. */
function hear(study: Study): Hearing {
  const [moon, stars, lenses] = [hearClockAndSite(study), hearStars(study), hearStarlessLenses(study)];
  const finding =
    mirroredList(study) ?? (moon.finding?.gross ? moon.finding : (stars.finding ?? moon.finding ?? lenses.finding));
  return { trials: [...moon.trials, ...stars.trials, ...lenses.trials], finding };
}

function retry(study: Study, trials: readonly Trial[]): Trial[] | null {
  if (trials[0].estimate === null) return null;
  if (!OF_FIELD.some((suspect) => suspect === trials[0].suspect)) return retryClockAndSite(study, trials);
  const again = hearStars(study).trials.filter((one) => trials.some((trial) => isSameTrial(one, trial)));
  return again.length === trials.length && again.every(({ estimate }) => estimate !== null) ? again : null;
}

const summed = (earlier: Trial, rest: Trial): Trial => ({
  ...rest,
  estimate: (earlier.estimate ?? 0) + (rest.estimate ?? 0),
});

/** Takes a mistake out, by steps if it is not linear. Null if the campaign cannot be studied without it. */
function takeOut(study: Study, finding: Finding, solve: boolean): { finding: Finding; study: Study } | null {
  let [rest, total]: (Trial[] | null)[] = [finding.trials, finding.trials];
  for (let step = 0; rest && total && step < MOST_STEPS; step++) {
    const before = study;
    // A longitude's metres are counted at the latitude given, so east comes before north.
    const campaign = rest.reduce((so: Campaign, trial) => amended(so, trial), before.campaign);
    const next = attempt(() => studyOf(campaign, before.almanac, solve));
    if (next instanceof InputError) return null;
    study = next;
    const left: Trial[] | null = (rest = retry(study, total));
    if (!left) break;
    total = total.map((trial, i) => summed(trial, left[i]));
    if (left.every(({ estimate, sigma }) => Math.abs(estimate ?? 0) < SETTLED * (sigma ?? 0))) break;
  }
  return { finding: { ...finding, trials: total ?? finding.trials }, study };
}

/** What these leave behind would be laid at another's door: each plate has its own centre, each calibration its own date, and an old frame more than precession. */
const isLast = ({ trials }: Finding): boolean =>
  trials.some(({ suspect }) => ["day_month", "centre_x", "star_equinox"].includes(suspect));

/** Tries every suspect. Only when one is found is anything reduced again. */
export function inquestOf(given: Study): Inquest {
  if (given.problems.some(({ topic }) => topic === "right-ascension")) return { findings: [], trials: [], last: given };
  // Without stars the trials rest on the list alone.
  const solve = given.joint !== null && given.plates.exposures.some(({ stars }) => stars.star);
  let [study, findings, hearing]: [Study, Finding[], Hearing] = [given, [], hear(given)];
  for (let round = 0; hearing.finding && round < MOST_FINDINGS && !findings.some(isLast); round++) {
    const result = takeOut(study, hearing.finding, solve);
    if (!result) break;
    const { trials } = result.finding;
    const isRepeat = (earlier: Finding): boolean =>
      earlier.trials.length === trials.length && earlier.trials.every((trial, i) => isSameTrial(trial, trials[i]));
    findings = findings.some(isRepeat)
      ? findings.map((one) =>
          isRepeat(one) ? { ...one, trials: one.trials.map((t, i) => summed(t, trials[i])) } : one,
        )
      : [...findings, result.finding];
    [study, hearing] = [result.study, hear(result.study)];
  }
  const sigmas = hearSigmas(study, findings.length === 0);
  return {
    findings: [...(sigmas.finding ? [sigmas.finding] : []), ...findings],
    trials: [...hearing.trials, ...sigmas.trials],
    last: study,
  };
}

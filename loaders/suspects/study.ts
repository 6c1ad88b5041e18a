import { adjust } from "../adjust/adjust.js";
import type { JointSolution } from "../adjust/joint.js";
import type { Campaign } from "../campaign/types.js";
import { plateProblems } from "../plates/check.js";
import { type Plates, reducePlates } from "../plates/plates.js";
import { Policy } from "../plates/policy.js";
import { InputError, type Problem } from "../problems.js";
import type { Almanac } from "../sky/ephemeris.js";

/** A campaign, reduced as far as it would go. */
export interface Study {
  campaign: Campaign;
  almanac: Almanac;
  plates: Plates;
  /** Of the plates; and of the adjustment, if that failed. */
  problems: readonly Problem[];
  /** Null where the reduction stopped, or the campaign is only being checked. */
  joint: JointSolution | null;
}

export const hasError = (problems: readonly Problem[]): boolean =>
  problems.some(({ severity }) => severity === "error");

/** What `work` gives, or the problems of the `InputError` that it throws. */
export function attempt<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Reduces the plates, and with `solve` the craters too. Throws only where a date is outside the ephemeris. */
export function studyOf(campaign: Campaign, almanac: Almanac, solve: boolean): Study {
  const policy = new Policy(campaign.settings.blunders);
  const plates = reducePlates(campaign, almanac, policy);
  const study = { campaign, almanac, plates, problems: plateProblems(campaign, plates, policy), joint: null };
  if (!solve || hasError(study.problems)) return study;
  const adjusted = attempt(() => adjust(campaign, plates, policy, () => {}));
  return adjusted instanceof InputError
    ? { ...study, problems: [...adjusted.problems, ...study.problems] }
    : { ...study, joint: adjusted.joint };
}

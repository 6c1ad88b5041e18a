import type { Campaign } from "../campaign/types.js";
import { InputError, type Problem } from "../problems.js";
import type { Almanac } from "../sky/ephemeris.js";
import { copiedExposures } from "./copies.js";
import { inquestOf } from "./inquest.js";
import { suspectProblems } from "./problems.js";
import { attempt, studyOf } from "./study.js";

/** The problems that show once the plates are put on the sky, without solving for any crater. */
export function checkAgainstSky(campaign: Campaign, almanac: Almanac): Problem[] {
  const study = attempt(() => studyOf(campaign, almanac, false));
  const problems = study instanceof InputError ? study.problems : suspectProblems(study, inquestOf(study));
  return [...copiedExposures(campaign), ...problems];
}

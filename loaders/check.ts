import { checkAgainstSky } from "./suspects/check.js";
import { loadAlmanac } from "./reference/almanac.js";
import { loadReferences } from "./figure/load-references.js";
import { type Inspection, surveyCampaign } from "./campaign/read.js";
import { withoutRepeats } from "./problems.js";
import { Reading } from "./campaign/reading.js";
import { salvage } from "./campaign/salvage.js";

/** Every problem that can be found without solving for the craters: in the files, in what they name, and on the sky. */
export function checkFolder(path: string): Inspection {
  const { folder, settings, draft, problems } = surveyCampaign(path);
  if (!folder || !settings) return { campaign: null, problems: withoutRepeats(problems) };
  const errors = problems.filter(({ severity }) => severity === "error");
  const further = new Reading(folder);
  const almanac = further.attempt(() => loadAlmanac(settings, folder));
  const references = further.attempt(() => loadReferences(settings, folder));
  const usable = draft && errors.length > 0 ? salvage(draft, errors) : draft;
  // With rows taken out, a plate may have too little on it for no fault of its own.
  const onSky = (usable && almanac ? checkAgainstSky(usable, almanac) : []).filter(
    ({ topic }) => errors.length === 0 || (topic !== "left-out" && topic !== "unchecked"),
  );
  const all = [...problems, ...further.problems, ...(references?.problems ?? []), ...onSky];
  return { campaign: all.some(({ severity }) => severity === "error") ? null : draft, problems: withoutRepeats(all) };
}

import type { Adjusted } from "../adjust/adjust.js";
import type { Campaign } from "../campaign/types.js";
import type { Plates } from "../plates/plates.js";
import type { Policy } from "../plates/policy.js";
import type { Ephemeris } from "../sky/ephemeris.js";

/** Everything that a reduction has worked out, from which the tables are drawn. */
export interface Outcome {
  campaign: Campaign;
  ephemeris: Ephemeris;
  policy: Policy;
  plates: Plates;
  adjusted: Adjusted;
}

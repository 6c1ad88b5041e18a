import type { Campaign, InputFile } from "../campaign/types.js";
import type { Reduction } from "../reduce.js";
import type { Almanac } from "../sky/ephemeris.js";

/** A reduction with everything that went into it. */
export interface ReducedCampaign {
  /** Absolute. */
  folder: string;
  campaign: Campaign;
  almanac: Almanac;
  reduction: Reduction;
  /** The campaign's files, the almanac's and those of any reference. */
  inputs: readonly InputFile[];
}

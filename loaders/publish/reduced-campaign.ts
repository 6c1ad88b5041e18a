import type { Network } from "../adjust/network.js";
import type { Campaign, InputFile } from "../campaign/types.js";
import type { Problem } from "../problems.js";
import type { Almanac } from "../sky/ephemeris.js";
import type { Tables } from "../tables/schema/index.js";

/** A reduction with everything that went into it. */
export interface ReducedCampaign {
  /** Absolute. */
  folder: string;
  campaign: Campaign;
  almanac: Almanac;
  reduction: { tables: Tables; problems: readonly Problem[]; network: Network };
  /** The campaign's files, the almanac's and those of any reference. */
  inputs: readonly InputFile[];
}

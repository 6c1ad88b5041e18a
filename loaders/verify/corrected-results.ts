// Results that an earlier release got wrong. Where one of these applies, its output cannot agree with a fresh reduction.
import { methodsOf } from "../campaign/measured-by.js";
import type { Campaign } from "../campaign/types.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import type { AnyTable } from "../schema/table.js";
import { differingColumns } from "./compare-table.js";
import type { FoundTable } from "./read-parquet.js";

export interface Correction {
  /** The release that made it. */
  version: string;
  words: string;
  /** Whether it can change a table. */
  reaches(table: string): boolean;
  /** Set where at most it weighs the same measurements otherwise, and so moves craters by little more than their errors. */
  reweighs?: boolean;
}

export type Published = ReadonlyMap<string, FoundTable>;

export interface Candidate extends Correction {
  applies(result: ReducedCampaign, published: Published): boolean;
}

/** One that changes some columns of one table, and so excuses no other. It applies only where they differ. */
export interface ColumnCandidate extends Pick<Candidate, "version" | "words" | "applies"> {
  table: string;
  columns: RegExp;
}

/** 29 November 2022, where the Earth orientation of 0.1.0 ended. */
const LAST_OLD_ORIENTATION_MJD = 59912;
const BEFORE_THE_ADJUSTMENT = ["mark_residuals", "flashes", "turner_iterations"];

/** The topics of the notices that say so. */
const NEWLY_READ = ["mid-exposure", "file-time-scale", "crater-height"];

const anyTable = (): boolean => true;
const adjusted = (table: string): boolean => !BEFORE_THE_ADJUSTMENT.includes(table);

function hasOwnErrors({ exposures }: Campaign): boolean {
  return exposures.some(
    ({ timeSigmaS, starPlate, lunarPlate }) =>
      timeSigmaS !== undefined ||
      [starPlate, lunarPlate].some(
        ({ craters, stars, marks, limb }) =>
          craters.sigmaMm || [...stars, ...marks, ...limb].some(({ sigmaMm }) => sigmaMm !== undefined),
      ),
  );
}

export function differs({ reduction }: ReducedCampaign, published: Published, table: string, columns: RegExp): boolean {
  const [then, now] = [published.get(table), (reduction.tables as Record<string, AnyTable>)[table]];
  return then !== undefined && differingColumns(then, now).some((name) => columns.test(name));
}

const isLate = ({ exposures }: Campaign): boolean =>
  exposures.some(({ clock }) => clock.mjd >= LAST_OLD_ORIENTATION_MJD);

const told = ({ reduction }: ReducedCampaign, wanted: string): boolean =>
  reduction.problems.some(({ topic }) => topic === wanted);
const hasNeighbours = ({ reduction }: ReducedCampaign): boolean =>
  reduction.tables.summary.columns.neighbour_sigma_km[0] !== null;

export const CORRECTIONS: readonly Candidate[] = [
  {
    version: "0.2.0",
    words:
      "the campaign has control, and the errors that the crater list's entries share (its level, tilt and overall " +
      "shape) are now carried to the craters; they were taken as independent, which made the sigmas too small",
    applies: ({ campaign }) => campaign.settings.control !== null,
    reaches: adjusted,
    reweighs: true,
  },
  {
    version: "0.2.0",
    words: "the residuals show that neighbouring craters share errors, which are now carried to the craters",
    applies: hasNeighbours,
    reaches: adjusted,
    reweighs: true,
  },
  {
    version: "0.2.0",
    words: "the campaign has dates after November 2022, whose Earth orientation and leap seconds used to be guessed",
    applies: (result, published) =>
      isLate(result.campaign) && differs(result, published, "exposures", /^(delta_t_s|tt_mjd|pole_)/),
    reaches: anyTable,
  },
  {
    version: "0.2.0",
    words: "the columns that give a measurement or a time its own error used to be dropped, and are now read",
    applies: ({ campaign }) => hasOwnErrors(campaign),
    reaches: anyTable,
  },
  {
    version: "0.2.0",
    words:
      "a column or metadata used to be dropped, and is now read: the length of an exposure, a time's own scale, " +
      "a crater's height or the unit of a temperature",
    applies: (result, published) =>
      result.campaign.problems.some(({ topic }) => NEWLY_READ.includes(topic)) ||
      differs(result, published, "exposures", /^temperature_c$/),
    reaches: anyTable,
  },
  {
    version: "0.2.0",
    words: "a column or metadata of the star list (a sign, a null, an epoch) used to be dropped, and is now read",
    applies: (result, published) =>
      differs(result, published, "star_residuals", /^(list|apparent)_/) &&
      !differs(result, published, "exposures", /^tt_mjd$/),
    reaches: anyTable,
  },
  {
    version: "0.2.0",
    words:
      "a comparison's errors now allow for neighbouring craters that are alike, and an elevation grid's axes, " +
      "which used to be dropped, are read",
    applies: ({ campaign }) => campaign.settings.references.length > 0,
    reaches: (table) => table.startsWith("comparison"),
  },
  {
    version: "0.3.0",
    words:
      "control that the measurements contradict is now rejected; it used to bend its crater, or cost it good measurements",
    applies: (result) => told(result, "control"),
    reaches: adjusted,
  },
  {
    version: "0.3.0",
    words: "a listed place that is typed more coarsely than control's sigma is now allowed its rounding",
    applies: (result) => told(result, "rounded-place"),
    reaches: adjusted,
  },
  {
    version: "0.3.0",
    words: "the crater list's sigma_km used to be dropped, and now overrides control",
    applies: ({ campaign: { settings, craters } }) =>
      settings.control !== null && craters.some(({ sigmaKm }) => sigmaKm !== undefined),
    reaches: adjusted,
  },
];

export const COLUMN_CORRECTIONS: readonly ColumnCandidate[] = [
  {
    version: "0.3.0",
    words: "height_share_measured now leaves out the relief that a matched patch copies from the terrain",
    applies: ({ campaign }) => methodsOf(campaign).includes("terrain"),
    table: "catalogue",
    columns: /^height_share_measured$/,
  },
  {
    version: "0.3.0",
    words: "errors that were taken from the residuals no longer count as passing the global test",
    applies: hasNeighbours,
    table: "summary",
    columns: /^global_test$/,
  },
  {
    version: "0.3.0",
    words: "the error budget used to give most of the error that neighbours share to the single measurement",
    applies: hasNeighbours,
    table: "error_budget",
    columns: /^(share|sigma_m)$/,
  },
  {
    version: "0.3.0",
    words: "the craters' standard coordinates used to hold the distortion that the joint solution found",
    applies: ({ reduction }) => reduction.tables.distortions.length > 0,
    table: "residuals",
    columns: /^standard_[xy]_arcsec$/,
  },
];

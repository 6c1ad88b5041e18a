// Results that an earlier release got wrong. Where one of these applies, its output cannot agree with a fresh reduction.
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
  /** Set where it only weighs the same measurements otherwise, and so moves craters by little more than their errors. */
  reweighs?: boolean;
}

type Published = ReadonlyMap<string, FoundTable>;

interface Candidate extends Correction {
  applies(result: ReducedCampaign, published: Published): boolean;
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

function differs({ reduction }: ReducedCampaign, published: Published, table: string, columns: RegExp): boolean {
  const [then, now] = [published.get(table), (reduction.tables as Record<string, AnyTable>)[table]];
  return then !== undefined && differingColumns(then, now).some((name) => columns.test(name));
}

const isLate = ({ exposures }: Campaign): boolean =>
  exposures.some(({ clock }) => clock.mjd >= LAST_OLD_ORIENTATION_MJD);

const CORRECTIONS: readonly Candidate[] = [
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
    applies: ({ reduction }) => reduction.tables.summary.columns.neighbour_sigma_km[0] !== null,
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
];

const isBefore = (version: string, other: string): boolean => version.localeCompare(other, "en", { numeric: true }) < 0;

/** The corrections made since `version` that touch this campaign. */
export function correctionsSince(version: string, result: ReducedCampaign, published: Published): Correction[] {
  return CORRECTIONS.filter((each) => isBefore(version, each.version) && each.applies(result, published));
}

/** More than this many of its own standard errors is more than weighing otherwise can do. */
const FURTHEST_SIGMAS = 10;
/** A crater whose blunder only one release rejects may go further. */
const STRAY_SHARE = 0.01;

/** How many solved craters lie further from their published places than other weights could put them; 0 if only strays. */
export function movedTooFar(published: FoundTable, fresh: AnyTable): number {
  const keyOf = ({ columns }: FoundTable, row: number): string => `${columns.solution?.[row]} ${columns.id?.[row]}`;
  const rows = new Map(Array.from({ length: published.length }, (_, row) => [keyOf(published, row), row]));
  let moved = 0;
  for (let row = 0; row < fresh.length; row++) {
    const other = rows.get(keyOf(fresh, row)) ?? -1;
    const isFar = (axis: string): boolean => {
      const [was, is] = [published.columns[`${axis}_km`]?.[other], fresh.columns[`${axis}_km`][row]];
      const sigmaKm = Number(fresh.columns[`sigma_posterior_${axis}_km`][row]);
      const reachKm = FURTHEST_SIGMAS * Math.max(sigmaKm, Number(fresh.columns[`sigma_prior_${axis}_km`][row]));
      return typeof was === "number" && typeof is === "number" && Math.abs(was - is) > reachKm;
    };
    if (["xi", "eta", "zeta"].some(isFar)) moved++;
  }
  return moved > STRAY_SHARE * fresh.length ? moved : 0;
}

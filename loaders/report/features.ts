import { GAZETTEER_NAME } from "../campaign/basis.js";
import type { Settings } from "../campaign/types.js";
import { terrainPath } from "../reference/terrain.js";
import type { PlanningTables, Tables } from "../schema/index.js";
import { type AnyTable, rowsOf } from "../schema/table.js";
import { isMeasured, isUnresolved } from "./caution-facts.js";

/** What a campaign has, by name, such as `stars` or `limb`. */
export type Features = Readonly<Record<string, boolean>>;

export function planFeatures({ reachable, plan }: PlanningTables): Features {
  return { reachable: reachable.length > 0, plan: Array.from(plan.columns.gain_percent).some((gain) => gain >= 0.005) };
}

/** What a page may ask about a campaign: with `::: if` in its text, and with `has` in its code. */
export function featuresOf(
  tables: Tables & { picture_views: AnyTable },
  settings: Settings,
  measured: boolean,
): Features {
  const [summary] = rowsOf(tables.summary);
  // Where nothing could be solved, as after a first night, the pages still show what was observed.
  const exposures = rowsOf(tables.exposures).filter(
    ({ kind, status }) => kind !== "calibration" && (status === "used" || summary.n_solved_joint === 0),
  );
  const ties = new Set(exposures.map(({ tie }) => tie));
  const severities = new Set(Array.from(tables.notices.columns.severity));
  const [methods, catalogue] = [summary.methods.split(" "), rowsOf(tables.catalogue)];
  const control = summary.control_heights !== null;
  return {
    simulated: summary.simulated,
    credit: summary.credit !== null,
    control,
    absolute: summary.origin === "centre of mass",
    matched: methods.includes("terrain"),
    rims: methods.includes("rim"),
    located: summary.methods !== "table",
    assumed: control || methods.includes("terrain"),
    unresolved: catalogue.some(isUnresolved),
    gazetteer: settings.measuredWith?.craters.includes(GAZETTEER_NAME) ?? false,
    fitted: summary.n_errors_from_residuals > 0,
    detection: summary.blunder_detection,
    tested: summary.global_test !== null,
    several: exposures.length > 1,
    solved: summary.n_solved_joint > 0,
    unsolved: summary.n_solved_joint < summary.n_craters,
    independent: summary.n_solved_independent > 0,
    tied: ties.has("two-plate") || ties.has("single-frame"),
    twoPlates: ties.has("two-plate"),
    singleFrame: ties.has("single-frame"),
    starless: ties.has("starless"),
    stars: tables.star_residuals.length > 0,
    fk4: summary.star_frame === "FK4",
    signal: Array.from(tables.exposures.columns.signal_delay_s).some((delayS) => delayS > 0),
    keepsUtc: summary.time_scale === "UTC",
    keepsUt0: summary.time_scale === "UT0",
    keepsUt2: summary.time_scale === "UT2",
    limb: tables.limb_residuals.length > 0,
    offsets: exposures.some((row) => row.moon_ra_offset_arcsec !== null || row.limb_ra_offset_arcsec !== null),
    rejections: tables.rejections.length > 0,
    components: tables.variance_components.length > 0,
    budget: tables.error_budget.length > 0,
    shape: tables.figure.length > 0,
    comparisons: tables.comparisons.length > 0,
    terrain: Array.from(tables.comparisons.columns.kind).includes("terrain"),
    disagreements: tables.list_disagreements.length > 0,
    sites: summary.n_sites > 1,
    observers: summary.n_sites > 1 || summary.n_instruments > 1,
    heights: catalogue.some(isMeasured),
    broad: summary.control_heights === "broad",
    distortion: tables.distortions.length > 0,
    neighbours: summary.neighbour_sigma_km !== null,
    clock: Boolean(summary.sigma_clock_s),
    place: Boolean(summary.sigma_site_m),
    clockCost: summary.clock_km_per_s !== null,
    suspects: tables.suspects.length > 0,
    suspicious: Array.from(tables.suspects.columns.significant).includes(true),
    measured,
    pictures: tables.picture_views.length > 0,
    withheld: settings.report?.pictures === false,
    authorAbstract: Boolean(settings.paper?.abstract),
    authorPages: Boolean(settings.paper?.pages.length),
    doi: Boolean(settings.paper?.doi),
    packaged: settings.report?.software === undefined,
    shippedTerrain: settings.references.some(({ path }) => path === terrainPath(32)),
    warnings: severities.has("warning"),
    notices: severities.has("notice"),
  };
}

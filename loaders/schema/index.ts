import type { Table } from "./table.js";
import { CATALOGUE } from "./catalogue.js";
import { LIST_DISAGREEMENTS } from "./disagreements.js";
import { DISTORTIONS, EXPOSURES, FLASHES, TURNER_ITERATIONS } from "./exposures.js";
import { COMPARISON_DIFFERENCES, COMPARISONS, FIGURE } from "./figure.js";
import { PLAN, PLAN_LIMITS, PLAN_NIGHTS, REACHABLE } from "./planning.js";
import { LIMB_RESIDUALS, MARK_RESIDUALS, REJECTIONS, RESIDUALS, STAR_RESIDUALS } from "./residuals.js";
import { ERROR_BUDGET, NOTICES, SUMMARY, VARIANCE_COMPONENTS } from "./statistics.js";
import { SUSPECTS } from "./suspects.js";

/** What a reduction writes. Parquet, exports, the manual and the report's dictionary are all made from these. */
export const SCHEMA = {
  summary: SUMMARY,
  catalogue: CATALOGUE,
  exposures: EXPOSURES,
  residuals: RESIDUALS,
  rejections: REJECTIONS,
  star_residuals: STAR_RESIDUALS,
  mark_residuals: MARK_RESIDUALS,
  limb_residuals: LIMB_RESIDUALS,
  flashes: FLASHES,
  turner_iterations: TURNER_ITERATIONS,
  distortions: DISTORTIONS,
  variance_components: VARIANCE_COMPONENTS,
  error_budget: ERROR_BUDGET,
  figure: FIGURE,
  comparisons: COMPARISONS,
  comparison_differences: COMPARISON_DIFFERENCES,
  list_disagreements: LIST_DISAGREEMENTS,
  suspects: SUSPECTS,
  notices: NOTICES,
};

/** What a report adds, because the search for observable moments would slow every reduction. */
export const PLANNING_SCHEMA = { reachable: REACHABLE, plan: PLAN, plan_nights: PLAN_NIGHTS, plan_limits: PLAN_LIMITS };

export type Tables = { [Name in keyof typeof SCHEMA]: Table<(typeof SCHEMA)[Name]> };
export type PlanningTables = { [Name in keyof typeof PLANNING_SCHEMA]: Table<(typeof PLANNING_SCHEMA)[Name]> };

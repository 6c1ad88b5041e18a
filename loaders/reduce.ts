import { adjust } from "./adjust/adjust.js";
import { varianceComponents } from "./adjust/components.js";
import { type Network, networkOf } from "./adjust/network.js";
import type { Campaign } from "./campaign/types.js";
import { comparisonProblems, comparisonTables, type Reference } from "./figure/compare.js";
import { figureTable } from "./figure/figure.js";
import { plateProblems } from "./plates/check.js";
import { reducePlates } from "./plates/plates.js";
import { Policy } from "./plates/policy.js";
import { failureOf, type Problem } from "./problems.js";
import type { Almanac } from "./sky/ephemeris.js";
import { catalogueTable } from "./tables/catalogue.js";
import { adjustmentCautions } from "./tables/cautions.js";
import { distortionsTable } from "./tables/distortions.js";
import { exposuresTable } from "./tables/exposures.js";
import { plateTables } from "./tables/plates.js";
import { gatherRejections, rejectionsTable } from "./tables/rejections.js";
import { residualsTable } from "./tables/residuals.js";
import { budgetTable, componentsTable, noticesTable, summaryTable } from "./tables/statistics.js";
import { SUSPECTS } from "./schema/suspects.js";
import { tableOf } from "./schema/table.js";
import type { Tables } from "./schema/index.js";

export interface ReduceOptions {
  /** Catalogues and elevation grids to compare with. */
  references?: readonly Reference[];
  /** Called as each stage begins, with how many of the stages are done. */
  onProgress?: (stage: string, done: number, total: number) => void;
}

export interface Reduction {
  tables: Tables;
  /** Warnings and notices, those of reading the campaign among them. */
  problems: Problem[];
  network: Network;
}

const STAGES = ["plates", "blunders", "joint solution", "independent solution", "figure", "tables"] as const;

/** The whole method, from measurements to tables. Throws an `InputError` where a mistake would spoil the catalogue. */
export function reduce(
  campaign: Campaign,
  almanac: Almanac,
  { references = [], onProgress }: ReduceOptions = {},
): Reduction {
  const begin = (stage: (typeof STAGES)[number]): void => onProgress?.(stage, STAGES.indexOf(stage), STAGES.length);
  const { ephemeris } = almanac;
  const policy = new Policy(campaign.settings.blunders);

  // Time, stars and the Moon's place; Turner's method; calibrations and light marks; the limb (equations 1 to 18).
  begin("plates");
  const plates = reducePlates(campaign, almanac, policy);
  const ofPlates = plateProblems(campaign, plates, policy);
  if (ofPlates.some(({ severity }) => severity === "error")) throw failureOf(ofPlates);

  // Blunders, the joint solution, and the paper's own (equations 19 to 22).
  const adjusted = adjust(campaign, plates, policy, begin);
  const network = networkOf(adjusted.joint, campaign.craters);

  begin("figure");
  const figure = figureTable(network, ephemeris.meanEarthFromPrincipal);
  const comparisons = comparisonTables(network, references, ephemeris.meanEarthFromPrincipal, campaign.craters);

  begin("tables");
  const outcome = { campaign, ephemeris, policy, plates, adjusted };
  const rejections = gatherRejections(outcome);
  const catalogue = catalogueTable(outcome);
  const components = varianceComponents(campaign.settings, plates, adjusted.joint);
  const problems = [
    ...campaign.problems,
    ...ofPlates,
    ...adjustmentCautions(outcome, catalogue, rejections, components),
    ...comparisonProblems(references, comparisons),
  ];
  const tables: Tables = {
    summary: summaryTable(outcome, rejections.length),
    catalogue,
    exposures: exposuresTable(outcome, rejections),
    residuals: residualsTable(outcome),
    rejections: rejectionsTable(rejections),
    ...plateTables(plates),
    distortions: distortionsTable(outcome),
    variance_components: componentsTable(components),
    error_budget: budgetTable(outcome),
    figure,
    ...comparisons,
    suspects: tableOf(SUSPECTS, []),
    notices: noticesTable(problems),
  };
  return { tables, problems, network };
}

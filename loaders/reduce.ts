import { adjust } from "./adjust/adjust.js";
import { varianceComponents } from "./adjust/components.js";
import { type Network, networkOf } from "./adjust/network.js";
import type { Campaign } from "./campaign/types.js";
import { compareReferences, cratersToCompare, type Reference } from "./figure/compare.js";
import { figureTable } from "./figure/figure.js";
import { plateProblems } from "./plates/check.js";
import { reducePlates } from "./plates/plates.js";
import { Policy } from "./plates/policy.js";
import { failureOf, InputError, type Problem } from "./problems.js";
import type { Almanac } from "./sky/ephemeris.js";
import { copiedExposures } from "./suspects/copies.js";
import { inquestOf } from "./suspects/inquest.js";
import { suspectProblems } from "./suspects/problems.js";
import { attempt, hasError, type Study } from "./suspects/study.js";
import { suspectsTable } from "./suspects/table.js";
import { catalogueTable } from "./tables/catalogue.js";
import { adjustmentCautions } from "./tables/cautions.js";
import { disagreementsTable, gatherDisagreements } from "./tables/disagreements.js";
import { distortionsTable } from "./tables/distortions.js";
import { exposuresTable } from "./tables/exposures.js";
import { controlRejections, listCautions } from "./tables/list-cautions.js";
import { plateTables } from "./tables/plates.js";
import { gatherRejections, rejectionsTable } from "./tables/rejections.js";
import { residualsTable } from "./tables/residuals.js";
import { budgetTable, componentsTable, noticesTable, summaryTable } from "./tables/statistics.js";
import type { Tables } from "./schema/index.js";

export interface ReduceOptions {
  /** Catalogues and elevation grids to compare with. */
  references?: readonly Reference[];
  /** Called as each stage begins, with how many of the stages are done. */
  onProgress?: (stage: string, done: number, total: number) => void;
  /** Called often within each step of the joint solution, which in a large campaign takes minutes. */
  onStep?: (step: string, done: number, total: number) => void;
}

export interface Reduction {
  tables: Tables;
  /** Warnings and notices, those of reading the campaign among them. */
  problems: Problem[];
  network: Network;
}

const STAGES = ["plates", "blunders", "joint solution", "independent solution", "figure", "tables"] as const;

/** A gross mistake stops the reduction, so the suspects are tried on what there is. */
const failure = (study: Study): InputError => failureOf(suspectProblems(study, inquestOf(study)));

/** The whole method, from measurements to tables. Throws an `InputError` where a mistake would spoil the catalogue. */
export function reduce(
  campaign: Campaign,
  almanac: Almanac,
  { references = [], onProgress, onStep }: ReduceOptions = {},
): Reduction {
  const begin = (stage: (typeof STAGES)[number]): void => onProgress?.(stage, STAGES.indexOf(stage), STAGES.length);
  const { ephemeris } = almanac;
  const policy = new Policy(campaign.settings.blunders);

  // Time, stars and the Moon's place; Turner's method; calibrations and light marks; the limb (equations 1 to 18).
  begin("plates");
  const copies = copiedExposures(campaign);
  if (copies.length > 0) throw failureOf(copies);
  const plates = reducePlates(campaign, almanac, policy);
  const unsolved: Study = { campaign, almanac, plates, problems: plateProblems(campaign, plates, policy), joint: null };
  if (hasError(unsolved.problems)) throw failure(unsolved);

  // Blunders, the joint solution, and the paper's own (equations 19 to 22).
  const adjusted = attempt(() => adjust(campaign, plates, policy, begin, { onStep }));
  if (adjusted instanceof InputError)
    throw failure({ ...unsolved, problems: [...adjusted.problems, ...unsolved.problems] });
  const network = networkOf(adjusted.joint, campaign.craters);

  begin("figure");
  const figure = figureTable(network, ephemeris.meanEarthFromPrincipal);
  const compared = compareReferences(network, references, ephemeris.meanEarthFromPrincipal, cratersToCompare(campaign));

  begin("tables");
  const outcome = { campaign, ephemeris, policy, plates, adjusted };
  const catalogue = catalogueTable(outcome);
  const disagreements = gatherDisagreements(outcome, catalogue);
  const rejections = [...gatherRejections(outcome), ...controlRejections(outcome, disagreements)];
  const components = varianceComponents(campaign.settings, plates, adjusted.joint);
  const summary = summaryTable(outcome, rejections.length);

  // The mistakes that many measurements would share. The sigmas are judged with those that are found taken out.
  const study = { ...unsolved, joint: adjusted.joint };
  const inquest = inquestOf(study);
  const { last } = inquest;
  const judged =
    last === study ? components : last.joint ? varianceComponents(campaign.settings, last.plates, last.joint) : [];
  const cautions = [
    ...adjustmentCautions(outcome, catalogue, rejections, judged),
    ...listCautions(outcome, disagreements),
  ];
  const ofStudy = suspectProblems(study, inquest, cautions, summary.columns.clock_km_per_s[0]);
  if (hasError(ofStudy)) throw failureOf(ofStudy);
  const problems = [...campaign.problems, ...ofStudy, ...compared.problems];
  const tables: Tables = {
    summary,
    catalogue,
    exposures: exposuresTable(outcome, rejections),
    residuals: residualsTable(outcome),
    rejections: rejectionsTable(rejections),
    ...plateTables(plates),
    distortions: distortionsTable(outcome),
    variance_components: componentsTable(components, summary),
    error_budget: budgetTable(outcome),
    figure,
    ...compared.tables,
    list_disagreements: disagreementsTable(outcome, disagreements),
    suspects: suspectsTable(campaign, inquest),
    notices: noticesTable(problems),
  };
  return { tables, problems, network };
}

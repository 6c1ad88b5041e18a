// What a report takes from its campaign, before any page is drawn.
import type { Campaign } from "../campaign/types.js";
import { joinedFiles } from "../formats/write/content.js";
import type { Problem } from "../problems.js";
import { campaignArchive } from "../publish/archive.js";
import { type Manifest, provenanceOf } from "../publish/manifest.js";
import { outputFiles, tableFiles } from "../publish/output-files.js";
import { MANIFEST_NAME } from "../publish/output-record.js";
import type { Provenance } from "../publish/provenance.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import type { Tables } from "../schema/index.js";
import type { AnyTable } from "../schema/table.js";
import { planningTables } from "../simulate/planning-tables.js";
import type { Almanac } from "../sky/ephemeris.js";
import { factsOf } from "./facts.js";
import { type Features, featuresOf, planFeatures } from "./features.js";
import type { Facts } from "./html.js";
import { type Parts, partsOf } from "./parts.js";
import { picturesOf } from "./pictures.js";
import { platesTable } from "./plates.js";
import { citationFiles } from "./signature.js";

export interface Content {
  features: Features;
  /** By their address in the site. */
  files: Map<string, Uint8Array>;
  /** Those that only a report has. */
  ownTables: Record<string, AnyTable>;
}

export interface ReducedContent extends Content {
  facts: Facts;
  /** It does not yet list the figures. */
  manifest: Manifest;
  parts: Record<string, Parts>;
  problems: Problem[];
  /** The author's own, in order. */
  pages: readonly string[];
  forPlan: { tables: Pick<Tables, "exposures" | "catalogue">; provenance: Provenance };
}

const underData = (files: Iterable<[string, Uint8Array]>): [string, Uint8Array][] =>
  Array.from(files, ([name, bytes]) => [`data/${name}`, bytes]);

export function reducedContent(result: ReducedCampaign): ReducedContent {
  const { settings } = result.campaign;
  const { tables, problems } = result.reduction;
  const [pictures, provenance] = [picturesOf(result), provenanceOf(result)];
  const ownTables = { plates: platesTable(tables.exposures), picture_views: pictures.table };
  const outputs = joinedFiles(outputFiles(result, { csv: ["catalogue"], votable: true, mrt: true }));
  const manifest: Manifest = JSON.parse(new TextDecoder().decode(outputs.get(MANIFEST_NAME)));
  outputs.delete(MANIFEST_NAME);
  const files = new Map([
    ...underData([...outputs, ...tableFiles(ownTables, provenance), ["campaign.zip", campaignArchive(result)]]),
    ...pictures.files,
    ...citationFiles(provenance),
  ]);
  const features = featuresOf({ ...tables, ...ownTables }, settings, pictures.measured);
  return {
    features,
    facts: factsOf(result, features),
    files,
    parts: partsOf(tables, files),
    ownTables,
    manifest,
    problems: [...problems, ...pictures.problems],
    pages: settings.paper?.pages ?? [],
    forPlan: { tables: { exposures: tables.exposures, catalogue: tables.catalogue }, provenance },
  };
}

export function plannedContent(campaign: Campaign, almanac: Almanac, { forPlan }: ReducedContent): Content {
  const ownTables = planningTables(campaign, almanac, forPlan);
  const files = new Map(underData(tableFiles(ownTables, forPlan.provenance)));
  return { features: planFeatures(ownTables), files, ownTables };
}

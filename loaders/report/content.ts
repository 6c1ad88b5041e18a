import type { Problem } from "../problems.js";
import { campaignArchive } from "../publish/archive.js";
import { joinedFiles } from "../formats/write/content.js";
import { type Manifest, provenanceOf } from "../publish/manifest.js";
import { outputFiles, tableFiles } from "../publish/output-files.js";
import { MANIFEST_NAME } from "../publish/output-record.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import type { AnyTable } from "../schema/table.js";
import { planningTables } from "../simulate/planning-tables.js";
import { factsOf } from "./facts.js";
import { type Features, featuresOf } from "./features.js";
import type { Facts } from "./html.js";
import { picturesOf } from "./pictures.js";
import { citationFiles } from "./signature.js";

export type OnProgress = (stage: string, done: number, total: number) => void;

/** All that a report takes from its campaign. */
export interface ReportContent {
  features: Features;
  facts: Facts;
  /** Those under data/ and pictures/, by address. */
  files: Map<string, Uint8Array>;
  manifest: Manifest;
  /** Those that only a report has. */
  ownTables: Record<string, AnyTable>;
  problems: Problem[];
}

/** `onFeatures` is called as soon as they are known, before the files are written. */
export function contentOf(
  result: ReducedCampaign,
  onProgress?: OnProgress,
  onFeatures?: (features: Features) => void,
): ReportContent {
  const { campaign, almanac, reduction } = result;
  onProgress?.("planning further exposures", 0, 0);
  const pictures = picturesOf(result);
  const ownTables = { ...planningTables(campaign, almanac, reduction), picture_views: pictures.table };
  const features = featuresOf({ ...reduction.tables, ...ownTables }, campaign.settings, pictures.measured);
  onFeatures?.(features);

  onProgress?.("writing tables", 0, 0);
  const data = new Map([
    ...joinedFiles(outputFiles(result, { csv: ["catalogue"], votable: true, mrt: true })),
    ...tableFiles(ownTables, provenanceOf(result)),
    ["campaign.zip", campaignArchive(result)],
  ]);
  return {
    features,
    facts: { ...factsOf(result, features), features: JSON.stringify(features) },
    files: new Map([
      ...Array.from(data, ([name, bytes]) => [`data/${name}`, bytes] as const),
      ...pictures.files,
      ...citationFiles(provenanceOf(result)),
    ]),
    manifest: JSON.parse(new TextDecoder().decode(data.get(MANIFEST_NAME))),
    ownTables,
    problems: [...reduction.problems, ...pictures.problems],
  };
}

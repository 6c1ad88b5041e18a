import { clearProgress, progressReporter } from "../cli/progress.js";
import { InputError } from "../problems.js";
import { planningTables } from "../simulate/planning-tables.js";
import { campaignArchive } from "../publish/archive.js";
import { provenanceOf } from "../publish/manifest.js";
import { joinedFiles } from "../formats/write/content.js";
import { outputFiles, tableFiles } from "../publish/output-files.js";
import { MANIFEST_NAME } from "../publish/output-record.js";
import { reduceFolder } from "../publish/reduce-folder.js";
import { packArchive } from "./archive.js";
import { factsOf } from "./facts.js";
import { featuresOf } from "./features.js";
import { provenanceFacts } from "./provenance-facts.js";

function archiveOf(folder: string): Uint8Array {
  const onProgress = progressReporter();
  const result = reduceFolder(folder, { onProgress });
  const { campaign, almanac, reduction, inputs } = result;
  onProgress("planning further exposures", 0, 0);
  const planning = planningTables(campaign, almanac, reduction);
  onProgress("writing tables", 0, 0);
  const files = new Map([
    ...joinedFiles(outputFiles(result, { csv: ["catalogue"], votable: true, mrt: true })),
    ...tableFiles(planning, provenanceOf(result)),
    ["campaign.zip", campaignArchive(result)],
  ]);
  const manifest = JSON.parse(new TextDecoder().decode(files.get(MANIFEST_NAME)));
  const outline = {
    features: featuresOf({ ...reduction.tables, ...planning }),
    facts: { ...factsOf(reduction.tables), ...provenanceFacts(manifest, files) },
    problems: reduction.problems,
    inputPaths: inputs.map(({ path }) => path),
  };
  return packArchive(outline, files);
}

/** The body of Framework's data loader: reduces the campaign that `buildSite` names, and writes one archive of it all. */
export function writeReductionArchive(): void {
  const { SELENET_CAMPAIGN: folder, SELENET_DIRECTORY: directory } = process.env;
  if (folder === undefined || directory === undefined) throw new Error("This loader is run by `selenet report`");
  // Messages then name the folder as the user typed it.
  process.chdir(directory);
  try {
    process.stdout.write(archiveOf(folder));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    process.stdout.write(packArchive({ errors: error.problems }));
  } finally {
    clearProgress();
  }
}

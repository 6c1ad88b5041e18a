import type { Command } from "commander";
import type { SourceOptions } from "../measure/sources/source.js";
import type { Exports } from "../publish/output-files.js";
import { tuneEngineFor } from "./engine.js";
import { addPictureOptions, campaignFor } from "./measuring.js";
import { counted, printForecast, printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";
import { watching } from "./watching.js";

/** The notices table has them all. */
const PROBLEMS_PER_TOPIC = 5;

async function run(path: string, options: Exports & SourceOptions & { out: string }): Promise<void> {
  const { reduceFolder, checkTableFolder, writeTables, summaryLines } = await import("./reduce-work.js");
  const { out, csv, votable, mrt } = options;
  const exports = { csv, votable, mrt };
  checkTableFolder(out, exports);
  const campaign = await campaignFor(path, options);
  const onProgress = progressReporter();
  const onForecast = (seconds: number): void => {
    printForecast(seconds);
    tuneEngineFor(seconds);
  };
  const result = reduceFolder(campaign, { ...watching(onProgress), onForecast });
  onProgress("writing", 1, 1);
  const names = writeTables(result, out, exports);
  printProblems(result.reduction.problems, { perTopic: PROBLEMS_PER_TOPIC });
  printLines([...summaryLines(result.reduction.tables), `Wrote ${counted(names.length, "file")} to ${out}`]);
}

export function addReduce(program: Command): void {
  const command = program
    .command("reduce")
    .summary("reduce a campaign, or a folder of pictures, to tables")
    .description(
      "Reduces a campaign, and writes TABLE.parquet for each table and manifest.json. Earlier output in the folder is " +
        "replaced only once the new is complete, and files that selenet did not write are never touched.",
    )
    .argument(
      "<campaign>",
      "the folder that holds campaign.yaml, or a folder of pictures to measure first, or a .zip of either",
    )
    .requiredOption("-o, --out <dir>", "the folder to write in; it is made if need be")
    .option("--csv", "also write TABLE.csv for each table")
    .option("--votable", "also write the catalogue as a VOTable: catalogue.vot")
    .option("--mrt", "also write the catalogue as a machine-readable table: catalogue.dat, ReadMe and catalogue.mrt");
  addPictureOptions(command)
    .addHelpText("after", "\nExample:\n  selenet reduce my-campaign --out tables --csv")
    .action(run);
}

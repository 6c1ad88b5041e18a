import type { Command } from "commander";
import type { Exports } from "../publish/output-files.js";
import { counted, printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";

/** The notices table has them all. */
const PROBLEMS_PER_TOPIC = 5;

async function run(campaign: string, { out, ...exports }: Exports & { out: string }): Promise<void> {
  const { reduceFolder, checkTableFolder, writeTables, summaryLines } = await import("./reduce-work.js");
  checkTableFolder(out, exports);
  const onProgress = progressReporter();
  const result = reduceFolder(campaign, { onProgress });
  onProgress("writing", 1, 1);
  const names = writeTables(result, out, exports);
  printProblems(result.reduction.problems, { perTopic: PROBLEMS_PER_TOPIC });
  printLines([...summaryLines(result.reduction.tables), `Wrote ${counted(names.length, "file")} to ${out}`]);
}

export function addReduce(program: Command): void {
  program
    .command("reduce")
    .summary("reduce a campaign to tables")
    .description(
      "Reduces a campaign, and writes TABLE.parquet for each table and manifest.json. Earlier output in the folder is " +
        "replaced only once the new is complete, and files that selenet did not write are never touched.",
    )
    .argument("<campaign>", "the folder that holds campaign.yaml")
    .requiredOption("-o, --out <dir>", "the folder to write in; it is made if need be")
    .option("--csv", "also write TABLE.csv for each table")
    .option("--votable", "also write the catalogue as a VOTable: catalogue.vot")
    .option("--mrt", "also write the catalogue as a machine-readable table: catalogue.dat, ReadMe and catalogue.mrt")
    .addHelpText("after", "\nExample:\n  selenet reduce my-campaign --out tables --csv")
    .action(run);
}

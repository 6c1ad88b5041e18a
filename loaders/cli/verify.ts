import type { Command } from "commander";
import type { Verdict } from "../verify/verify.js";
import { counted, printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";

function printVerdict(folder: string, { changedInputs, problems, tables, corrections }: Verdict): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  printProblems(problems.filter((problem) => !errors.includes(problem)));
  printLines(changedInputs.map((change) => `input: ${change}.`));
  printProblems(errors, { stream: process.stdout });
  printLines(corrections.map(({ version, words }) => `correction in selenet ${version}: ${words}.`));
  if (errors.length) {
    const inputs = changedInputs.length ? "" : ", although the inputs are those that its manifest records";
    printLines([`Not verified: ${folder} differs from a fresh reduction${inputs}.`]);
    process.exitCode = 1;
  } else if (corrections.length) {
    printLines([
      `Explained: ${folder} is intact, and differs from a fresh reduction where the correction above applies.`,
      "Its numbers are superseded. Reduce the campaign again, and publish that.",
    ]);
  } else {
    const how = tables.every(({ identical }) => identical) ? "byte for byte" : "within the tolerance";
    printLines([`Verified: the ${counted(tables.length, "table")} in ${folder} agree with a fresh reduction, ${how}.`]);
  }
}

async function run(campaign: string, dir: string): Promise<void> {
  const [{ reduceFolder }, { findPublications }, { withCampaignFolder }, { verifyPublication }] = await Promise.all([
    import("../publish/reduce-folder.js"),
    import("../verify/read-manifest.js"),
    import("../verify/unpack.js"),
    import("../verify/verify.js"),
  ]);
  const publications = findPublications(dir);
  const onProgress = progressReporter();
  await withCampaignFolder(campaign, async (folder) => {
    const result = reduceFolder(folder, { onProgress });
    onProgress("comparing", 1, 1);
    for (const publication of publications) {
      printVerdict(publication.folder, await verifyPublication(result, publication));
    }
  });
}

export function addVerify(program: Command): void {
  program
    .command("verify")
    .summary("check published tables or a report against their campaign")
    .description(
      "Reduces a campaign again and compares every table with the published one, to 1 cm on the Moon. " +
        "Exits 0 if they agree; otherwise exits 1, naming the inputs and the numbers that differ.",
    )
    .argument("<campaign>", "the campaign's folder, or the campaign.zip of a report")
    .argument("<dir>", "the output of selenet reduce, or a built report")
    .addHelpText(
      "after",
      "\nExamples:\n  selenet verify my-campaign tables\n  selenet verify site/data/campaign.zip site",
    )
    .action(run);
}

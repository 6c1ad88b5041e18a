import type { Command } from "commander";
import { counted, printLines, printProblems } from "./print.js";

export function addCheck(program: Command): void {
  program
    .command("check")
    .summary("list every problem in a campaign, without reducing it")
    .description(
      "Reads a campaign, puts its plates on the sky, and lists every error, warning and assumption with its file and line. " +
        "Exits with 1 if there is an error.",
    )
    .argument("<campaign>", "the folder that holds campaign.yaml, or a .zip of it")
    .action(async (folder: string) => {
      const [{ checkFolder }, { recoverOutput }] = await Promise.all([
        import("../check.js"),
        import("../publish/journal.js"),
      ]);
      recoverOutput(folder);
      const { campaign, problems } = checkFolder(folder);
      printProblems(problems, { stream: process.stdout });
      const [errors, warnings, notices] = (["error", "warning", "notice"] as const).map(
        (severity) => problems.filter((problem) => problem.severity === severity).length,
      );
      const tally = `${counted(errors, "error")}, ${counted(warnings, "warning")}, ${counted(notices, "notice")}`;
      if (!campaign) {
        process.exitCode = 1;
        return printLines([`${tally}. The campaign cannot be reduced yet.`]);
      }
      const { exposures, stars, craters } = campaign;
      const sizes = [
        counted(exposures.length, "exposure"),
        counted(stars.size, "star"),
        counted(craters.length, "crater"),
      ];
      printLines([`${tally}. Read ${sizes.join(", ")}${campaign.settings.simulated ? " (simulated)" : ""}.`]);
    });
}

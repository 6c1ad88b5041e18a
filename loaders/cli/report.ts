import { join } from "node:path";
import type { Command } from "commander";
import { printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";

export function addReport(program: Command): void {
  program
    .command("report")
    .summary("build the report as a static site")
    .description(
      "Reduces a campaign and builds its report: a static site that any web server can host, under any path. " +
        "It holds the tables, the catalogue's exports and the campaign itself. Nothing is fetched from the internet.",
    )
    .argument("<campaign>", "the campaign's folder")
    .requiredOption("-o, --out <dir>", "folder for the site; only an earlier report in it is replaced")
    .addHelpText("after", "\nExample:\n  selenet report my-campaign --out site")
    .action(async (folder: string, { out }: { out: string }) => {
      const [{ siteBuilder }, { checkOutputFolder, replaceOutput }] = await Promise.all([
        import("../site/build.js"),
        import("../publish/replace-output.js"),
      ]);
      checkOutputFolder(out);
      const { files, problems, inputPaths } = await siteBuilder()(folder, progressReporter());
      replaceOutput(out, files, { kind: "report", inputPaths });
      printProblems(problems, { perTopic: 5 });
      printLines([
        `Wrote ${join(out, "index.html")}`,
        "Serve its folder with any web server; opened as a file, it shows its figures but has no controls.",
      ]);
    });
}

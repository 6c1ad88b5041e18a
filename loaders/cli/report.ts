import { join } from "node:path";
import type { Command } from "commander";
import type { SourceOptions } from "../measure/sources/source.js";
import { addPictureOptions, campaignFor } from "./measuring.js";
import { printLines, printProblems } from "./print.js";
import { watching } from "./watching.js";

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .summary("build the report as a static site")
    .description(
      "Reduces a campaign, or measures and reduces a folder of pictures, and builds its report: a static site that any web server can host, under any path. " +
        "It holds the figures, the tables, the catalogue's exports and the campaign itself. Nothing is fetched from the internet.",
    )
    .argument("<campaign>", "the campaign's folder, or a folder of pictures")
    .requiredOption("-o, --out <dir>", "folder for the site; only an earlier report in it is replaced");
  addPictureOptions(command)
    .addHelpText(
      "after",
      "\nExamples:\n  selenet report my-campaign --out site\n  selenet report my-pictures --out site --site=-37.1,-11.0,10",
    )
    .action(async (folder: string, { out, ...options }: SourceOptions & { out: string }) => {
      const [{ siteBuilder }, { checkOutputFolder, replaceOutput }] = await Promise.all([
        import("../site/build.js"),
        import("../publish/replace-output.js"),
      ]);
      checkOutputFolder(out);
      const { files, problems, inputPaths, basis } = await siteBuilder()(
        await campaignFor(folder, options),
        watching(),
      );
      replaceOutput(out, files, { kind: "report", inputPaths });
      printProblems(problems, { perTopic: 5 });
      printLines([
        basis,
        `Wrote ${join(out, "index.html")}`,
        "Serve its folder with any web server; opened as a file, it shows its figures but has no controls.",
      ]);
    });
}

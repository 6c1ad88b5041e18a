import { join } from "node:path";
import type { Command } from "commander";
import type { SourceOptions } from "../measure/sources/source.js";
import { addPictureOptions, campaignFor } from "./measuring.js";
import { printLines } from "./print.js";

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
      const [{ buildSite }, { checkOutputFolder, replaceOutput }] = await Promise.all([
        import("../site/run.js"),
        import("../publish/replace-output.js"),
      ]);
      checkOutputFolder(out);
      const campaign = await campaignFor(folder, options);
      const site = await buildSite(campaign);
      if (!site) return void (process.exitCode = 1);
      const { files, inputPaths, basis } = site;
      replaceOutput(out, files, { kind: "report", inputPaths });
      printLines([
        basis,
        `Wrote ${join(out, "index.html")}`,
        "Serve its folder with any web server; opened as a file, it shows its figures but has no controls.",
      ]);
    });
}

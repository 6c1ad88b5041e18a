import { join } from "node:path";
import type { Command } from "commander";
import { counted, printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";

export function addDownload(program: Command): void {
  program
    .command("download")
    .summary("copy a published report from the web, to verify it")
    .description(
      "Copies a report as its host serves it: pages, scripts, styles, tables, figures, pictures and the campaign. " +
        "It asks for nothing outside the address, writes nothing outside the folder, and runs nothing that it fetches.",
    )
    .argument("<address>", "the address of the report's folder, or of one of its pages")
    .requiredOption("-o, --out <dir>", "folder for the copy; only an earlier copy in it is replaced")
    .addHelpText(
      "after",
      "\nExample:\n  selenet download http://127.0.0.1:8000/ --out published\n  selenet verify published/data/campaign.zip published",
    )
    .action(async (address: string, { out }: { out: string }) => {
      const { download } = await import("../verify/download/download.js");
      const onProgress = progressReporter();
      const { files, bytes, problems } = await download(address, out, (done, total) =>
        onProgress("copying", done, total),
      );
      printProblems(problems, { perTopic: 10 });
      const isWhole = problems.every(({ severity }) => severity !== "error");
      printLines([
        `Copied ${counted(files, "file")}, ${(bytes / 1e6).toFixed(1)} MB, into ${out}.`,
        isWhole
          ? `To check it, give verify ${join(out, "data", "campaign.zip")} and ${out}.`
          : "The copy is not whole.",
      ]);
      if (!isWhole) process.exitCode = 1;
    });
}

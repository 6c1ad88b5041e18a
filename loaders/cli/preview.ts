import { type Command, InvalidArgumentError } from "commander";
import { exitCodeOf } from "./failure.js";
import { printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Expected a port from 0 to 65535.");
  return Number(text);
}

export function addPreview(program: Command): void {
  program
    .command("preview")
    .summary("serve the report on this machine, following edits")
    .description(
      "Serves a campaign's report on 127.0.0.1 until Ctrl-C. After each edit to the campaign it reduces again and " +
        "the browser reloads. If an edit cannot be read, the last good report stays, with the messages over it.",
    )
    .argument("<campaign>", "the campaign's folder")
    .option("-p, --port <number>", "port to serve on; 0 takes any free one (default: 3000 if it is free)", parsePort)
    .addHelpText("after", "\nExample:\n  selenet preview my-campaign --port 8080")
    .action(async (folder: string, { port }: { port?: number }) => {
      const { preview } = await import("../site/preview.js");
      await preview(folder, port, {
        campaign: async () => folder,
        progress: progressReporter,
        onReady({ problems }, url) {
          printProblems(problems, { perTopic: 5 });
          printLines([`The report is at ${url}`, "It follows edits to the campaign. Press Ctrl-C to stop."]);
        },
        onRebuilt({ problems }) {
          printProblems(problems, { perTopic: 5 });
          printLines(["The campaign changed; the report is up to date."]);
        },
        onFailure(error) {
          exitCodeOf(error);
          console.error("Still serving the report from before this edit.");
        },
      });
    });
}

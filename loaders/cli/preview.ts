import { type Command, InvalidArgumentError } from "commander";
import type { SourceOptions } from "../measure/sources/source.js";
import { exitCodeOf } from "./failure.js";
import { addPictureOptions, campaignFor } from "./measuring.js";
import { printLines, printProblems } from "./print.js";
import { watching } from "./watching.js";

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Expected a port from 0 to 65535.");
  return Number(text);
}

export function addPreview(program: Command): void {
  const command = program
    .command("preview")
    .summary("serve the report on this machine, following edits")
    .description(
      "Serves a campaign's report on 127.0.0.1 until Ctrl-C. After each edit to the campaign, or each new picture, it reduces again and " +
        "the browser reloads. If an edit cannot be read, the last good report stays, with the messages over it.",
    )
    .argument("<campaign>", "the campaign's folder, or a folder of pictures")
    .option("-p, --port <number>", "port to serve on; 0 takes any free one (default: 3000 if it is free)", parsePort);
  addPictureOptions(command)
    .addHelpText("after", "\nExamples:\n  selenet preview my-campaign --port 8080\n  selenet preview my-pictures")
    .action(async (folder: string, { port, ...options }: SourceOptions & { port?: number }) => {
      const { preview } = await import("../site/preview.js");
      await preview(folder, port, {
        campaign: () => campaignFor(folder, options),
        progress: () => watching(),
        onReady({ problems, basis }, url) {
          printProblems(problems, { perTopic: 5 });
          printLines([basis, `The report is at ${url}`, "It follows edits to the campaign. Press Ctrl-C to stop."]);
        },
        onRebuilt({ problems, basis }) {
          printProblems(problems, { perTopic: 5 });
          printLines([basis, "The campaign changed; the report is up to date."]);
        },
        onFailure(error) {
          exitCodeOf(error);
          console.error("Still serving the report from before this edit.");
        },
      });
    });
}

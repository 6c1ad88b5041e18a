import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { PictureOptions } from "../measure/sources/source.js";
import { addPictureOptions } from "./measuring.js";
import { printLines } from "./print.js";

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Expected a port from 0 to 65535.");
  return Number(text);
}

/** Framework runs in another folder. */
function withFullPaths({ stars, terrain, craters, ...others }: PictureOptions): PictureOptions {
  const lists = craters && [craters].flat().map((path) => (path === "gazetteer" ? path : resolve(path)));
  return { ...others, stars: stars && resolve(stars), terrain: terrain && resolve(terrain), craters: lists };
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
    .action(async (folder: string, { port, ...options }: PictureOptions & { port?: number }) => {
      const { previewSite } = await import("../site/run.js");
      await previewSite(resolve(folder), withFullPaths(options), port, (url) =>
        printLines([`The report is at ${url}`, "It follows edits to the campaign. Press Ctrl-C to stop."]),
      );
      // Framework has stopped, and has said why.
      process.exitCode = 1;
    });
}

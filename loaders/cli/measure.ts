import { join } from "node:path";
import type { Command } from "commander";
import type { SourceOptions } from "../measure/sources/source.js";
import { addPictureOptions, printMeasurement, withProgress } from "./measuring.js";
import { counted, printLines } from "./print.js";

async function run(
  paths: string[],
  { out, cache, ...options }: SourceOptions & { out: string; cache: boolean },
): Promise<void> {
  const { measure } = await import("../publish/measure-pictures.js");
  const measurement = await measure(paths, { ...withProgress(options), out, cache });
  printMeasurement(measurement);
  printLines([
    `Wrote a campaign of ${counted(measurement.pictures.length, "picture")} to ${out}.`,
    measurement.basis,
    `See what was matched in ${join(out, "overlays")}.`,
  ]);
}

export function addMeasure(program: Command): void {
  const command = program
    .command("measure")
    .summary("measure craters and stars in pictures, and write a campaign")
    .description(
      "Finds the Moon, its craters and any stars in JPEG, PNG, TIFF, WebP and FITS pictures, and writes an ordinary " +
        "campaign with an overlay for each. A picture that cannot be measured draws a warning, and the others go on. " +
        "Pictures are only read, and a campaign that has been edited is never overwritten.",
    )
    .argument("<pictures...>", "pictures, or folders of them")
    .requiredOption("-o, --out <dir>", "the folder for the campaign; it is made if need be")
    .option("--no-cache", "measure every picture afresh, and keep nothing");
  addPictureOptions(command)
    .addHelpText("after", "\nExample:\n  selenet measure my-pictures --out my-campaign --site=-74.65,40.35,50")
    .action(run);
}

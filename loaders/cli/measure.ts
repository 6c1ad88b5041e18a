import { join } from "node:path";
import type { Command } from "commander";
import type { PictureOptions } from "../measure/sources/source.js";
import { addPictureOptions, printMeasurement, withProgress } from "./measuring.js";
import { counted, printLines } from "./print.js";

async function run(
  paths: string[],
  { out, cache, add, ...options }: PictureOptions & { out: string; cache: boolean; add?: boolean },
): Promise<void> {
  const { measure } = await import("../publish/measure-pictures.js");
  const measurement = await measure(paths, { ...withProgress(options), out, cache, add });
  printMeasurement(measurement);
  const pictures = counted(measurement.pictures.length, "picture");
  if (measurement.pictures.length === 0)
    return printLines([`The campaign in ${out} has these pictures already, and is unchanged.`]);
  printLines([
    add ? `Added ${pictures} to the campaign in ${out}.` : `Wrote a campaign of ${pictures} to ${out}.`,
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
    .option("--add", "add the new pictures to the campaign in --out, measured as it was, and keep every edit")
    .option("--no-cache", "measure every picture afresh, and keep nothing");
  addPictureOptions(command)
    .addHelpText(
      "after",
      "\nExamples:\n  selenet measure my-pictures --out my-campaign --site=-74.65,40.35,50" +
        "\n  selenet measure second-night --out my-campaign --site=-74.65,40.35,50 --add" +
        "\n  selenet measure my-pictures --out peaks --craters gazetteer --craters my-peaks.csv --terrain my-dem.tif",
    )
    .action(run);
}

import { type Command, InvalidArgumentError, Option } from "commander";
import type { MeasuringOptions } from "../measure/measure.js";
import { isPictureFolder } from "../measure/sources/folder.js";
import { MATCHES, type PictureOptions } from "../measure/sources/source.js";
import type { Measurement } from "../measure/summary.js";
import { duration } from "../measure/wording.js";
import { inputError } from "../problems.js";
import { counted, printable, printForecast, printLines, printProblems } from "./print.js";
import { clearProgress } from "./progress.js";
import { siteOf } from "./values.js";

/** The `--terrain` of `compare` takes no file, and names what to compare with. */
type Flags = Omit<PictureOptions, "terrain"> & { terrain?: string | boolean };

function pictureOptions({ site, time, zone, stars, match, craters, terrain }: Flags): PictureOptions {
  return { site, time, zone, stars, match, craters, terrain: typeof terrain === "string" ? terrain : undefined };
}

function once(path: string, earlier: string | undefined): string {
  if (earlier === undefined) return path;
  throw new InvalidArgumentError("Only one terrain can be given; gdalwarp joins several.");
}

export function addPictureOptions(command: Command): Command {
  command
    .optionsGroup("For pictures (images.csv outranks these, and these the files' headers):")
    .option(
      "--site <lon,lat,height_m>",
      "where they were taken, east and north positive: --site=-37.1,-11.0,10",
      siteOf,
    )
    .option("--time <time>", "mid-exposure, or a date alone")
    .option("--zone <zone>", "for times that name none: Z, or --zone=+01:00")
    .option("--stars <file>", "a star list (default: one in the folder, else the shipped list)")
    .optionsGroup("What to measure in them, and how:")
    .addOption(
      new Option(
        "--match <way>",
        "locate each crater by the terrain round it (the default), or by its own rim",
      ).choices(MATCHES),
    )
    .option(
      "--craters <file>",
      'a list of features; may be repeated, and "gazetteer" names the shipped list (default: that, and a craters.csv in the folder)',
      (path: string, earlier: string[] = []) => [...earlier, path],
    );
  if (!command.options.some(({ long }) => long === "--terrain")) {
    const help = "a GeoTIFF, a PDS grid or a 16-bit PNG; the shipped terrain serves where it has no value";
    command.option("--terrain <file>", help, once);
  }
  return command.optionsGroup("Options:");
}

/** A line on standard error for each picture, since each takes seconds. */
export function withProgress(flags: Flags): MeasuringOptions {
  const onProgress: MeasuringOptions["onProgress"] = (image, done, total) => {
    clearProgress();
    process.stderr.write(
      image === null ? `Measuring ${counted(total, "picture")}\n` : `[${done}/${total}] ${printable(image)}\n`,
    );
  };
  return { ...pictureOptions(flags), onProgress, onForecast: (seconds) => printForecast(seconds, "That") };
}

export function printMeasurement({ pictures, problems }: Measurement): void {
  printProblems(
    problems.filter(({ severity }) => severity === "notice"),
    { perTopic: 5 },
  );
  printProblems(problems.filter(({ severity }) => severity !== "notice"));
  printLines(
    pictures.map(({ image, timeUtc, timeSigmaS, timeFrom, kmPerPx, mirrored, craters, stars, scatterPx }) => {
      const time = `${timeUtc.slice(0, 19).replace("T", " ")} UTC${timeSigmaS ? ` ± ${duration(timeSigmaS)}` : ""} (${timeFrom})`;
      const scale = `${kmPerPx.toFixed(2)} km a pixel${mirrored ? ", mirrored" : ""}`;
      return `${image}: ${time}, ${scale}, ${counted(craters, "crater")}, ${counted(stars, "star")}, scatter ${scatterPx.toFixed(2)} px`;
    }),
  );
}

/** The campaign at `path`; or, if pictures are there, the one measured from them. */
export async function campaignFor(path: string, options: Flags): Promise<string> {
  const unpacked = /\.zip$/i.test(path) ? (await import("../campaign/zipped.js")).unzipped(path) : path;
  // A campaign among its own pictures, if a kill left it without its settings, would pass for pictures alone.
  if (isPictureFolder(unpacked)) (await import("../publish/journal.js")).recoverOutput(unpacked);
  if (!isPictureFolder(unpacked)) {
    const flag = Object.entries(pictureOptions(options)).find(([, value]) => value !== undefined)?.[0];
    if (flag)
      throw inputError("usage", `--${flag} is for a folder of pictures, and this holds none, or is a campaign.`, {
        file: path,
      });
    return path;
  }
  const { measureIntoCache } = await import("../publish/measure-pictures.js");
  const { folder, ...measurement } = await measureIntoCache(path, withProgress(options));
  printMeasurement(measurement);
  return folder;
}

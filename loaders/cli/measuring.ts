import type { Command } from "commander";
import type { Measurement, MeasuringOptions } from "../measure/measure.js";
import { isPictureFolder } from "../measure/sources/folder.js";
import type { SourceOptions } from "../measure/sources/source.js";
import { duration } from "../measure/wording.js";
import { inputError } from "../problems.js";
import { counted, printable, printForecast, printLines, printProblems } from "./print.js";
import { clearProgress } from "./progress.js";
import { siteOf } from "./values.js";

export function addPictureOptions(command: Command): Command {
  return command
    .optionsGroup("For pictures (images.csv outranks these, and these the files' headers):")
    .option(
      "--site <lon,lat,height_m>",
      "where they were taken, east and north positive: --site=-37.1,-11.0,10",
      siteOf,
    )
    .option("--time <time>", "mid-exposure, or a date alone")
    .option("--zone <zone>", "for times that name none: Z, or --zone=+01:00")
    .option("--stars <file>", "a star list (default: one in the folder, else the shipped list)")
    .optionsGroup("Options:");
}

/** A line on standard error for each picture, since each takes seconds. */
export function withProgress({ site, time, zone, stars }: SourceOptions): MeasuringOptions {
  const onProgress: MeasuringOptions["onProgress"] = (image, done, total) => {
    clearProgress();
    process.stderr.write(
      image === null ? `Measuring ${counted(total, "picture")}\n` : `[${done}/${total}] ${printable(image)}\n`,
    );
  };
  return { site, time, zone, stars, onProgress, onForecast: (seconds) => printForecast(seconds, "That") };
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
export async function campaignFor(path: string, options: SourceOptions): Promise<string> {
  const unpacked = /\.zip$/i.test(path) ? (await import("../campaign/zipped.js")).unzipped(path) : path;
  if (!isPictureFolder(unpacked)) {
    const flag = (["site", "time", "zone", "stars"] as const).find((name) => options[name] !== undefined);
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

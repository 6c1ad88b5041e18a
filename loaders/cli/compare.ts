import { basename, resolve } from "node:path";
import { type Command, Option } from "commander";
import type { ReferenceSetting } from "../campaign/types.js";
import { isPictureFolder } from "../measure/sources/folder.js";
import type { SourceOptions } from "../measure/sources/source.js";
import { addPictureOptions, campaignFor, withProgress } from "./measuring.js";
import { printProblems } from "./print.js";

interface CompareFlags extends SourceOptions {
  catalogue?: string;
  frame?: "mean-earth" | "principal-axis";
  lola?: string;
  terrain?: boolean;
  json?: boolean;
}

function referencesOf({ catalogue, frame, lola }: CompareFlags, command: Command): ReferenceSetting[] {
  const settings: ReferenceSetting[] = [];
  if (catalogue !== undefined) {
    if (!frame) command.error("error: --catalogue needs --frame mean-earth or principal-axis: the two lie 860 m apart");
    settings.push({ kind: "catalogue", name: basename(catalogue), path: resolve(catalogue), frame });
  } else if (frame) {
    command.error("error: --frame describes a --catalogue; a LOLA grid is mean-Earth unless its label says otherwise");
  }
  if (lola !== undefined) settings.push({ kind: "lola", name: basename(lola), path: resolve(lola) });
  return settings;
}

/** With --json, standard output holds nothing else, so the pictures get no lines of their own. */
async function campaignOf(path: string, flags: CompareFlags): Promise<string> {
  if (!flags.json || !isPictureFolder(path)) return campaignFor(path, flags);
  const { measureIntoCache } = await import("../publish/measure-pictures.js");
  const { folder, problems } = await measureIntoCache(path, withProgress(flags));
  printProblems(problems);
  return folder;
}

export function addCompare(program: Command): void {
  const compare = program
    .command("compare")
    .summary("compare the catalogue with another, with LOLA or with the shipped terrain")
    .description(
      "Reduces a campaign and compares its joint solution with another catalogue (a seven-parameter fit) or with a " +
        "LOLA elevation grid or the shipped terrain. Without any of them, it takes the references that campaign.yaml names. " +
        "Every difference is ours minus the reference.",
    )
    .argument("<campaign>", "the campaign's folder, or a folder of pictures to measure first")
    .option(
      "--catalogue <file>",
      "a table with lon_deg, lat_deg [, radius_km] or xi_km, eta_km, zeta_km; matched by id, name or position",
    )
    .addOption(new Option("--frame <frame>", "the frame of that table").choices(["mean-earth", "principal-axis"]))
    .option("--lola <file>", "a global LOLA grid such as ldem_16.img, or its PDS label")
    .option("--terrain", "the shipped terrain (LROC's GLD100), which needs no download")
    .option("--json", "print the parameters and every crater's differences as JSON");
  addPictureOptions(compare)
    .addHelpText(
      "after",
      "\nExample:\n  selenet compare my-campaign --catalogue other.csv --frame mean-earth --lola ldem_16.img",
    )
    .action(async (folder: string, flags: CompareFlags, command: Command) => {
      const named = referencesOf(flags, command);
      const { runCompare } = await import("./compare-run.js");
      runCompare(await campaignOf(folder, flags), named, flags);
    });
}

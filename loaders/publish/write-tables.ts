import { existsSync, readdirSync } from "node:fs";
import { inputError } from "../problems.js";
import { refuseArgument } from "../time/arguments.js";
import { type Exports, outputFiles } from "./output-files.js";
import { SETTINGS_NAME } from "./portable-campaign.js";
import type { ReducedCampaign } from "./reduced-campaign.js";
import { checkOutputFolder, replaceOutput } from "./replace-output.js";

/** Throws if `folder` plainly cannot take the tables, which is worth knowing before a long reduction. */
export function checkTableFolder(folder: string, { csv }: Exports): void {
  checkOutputFolder(folder);
  if (csv && existsSync(folder) && readdirSync(folder).some((name) => SETTINGS_NAME.test(name))) {
    const message =
      "this folder holds a campaign, and the CSV tables exposures.csv and flashes.csv would be taken for its own. " +
      "Choose another folder.";
    throw inputError("output", message, { file: folder });
  }
}

/** Writes what `selenet reduce` writes, in place of any earlier tables, and returns the names of the files. */
export function writeTables(result: ReducedCampaign, folder: string, exports: Exports = {}): string[] {
  if (!result?.reduction) refuseArgument("result", result, "what reduceFolder gives");
  const names = Object.keys(result.reduction.tables);
  for (const name of typeof exports.csv === "object" ? (exports.csv ?? []) : []) {
    if (!names.includes(name)) refuseArgument("a name in csv", name, `one of ${names.join(", ")}`);
  }
  checkTableFolder(folder, exports);
  const files = outputFiles(result, exports);
  replaceOutput(folder, files, { kind: "tables", inputPaths: result.inputs.map(({ path }) => path) });
  return [...files.keys()];
}

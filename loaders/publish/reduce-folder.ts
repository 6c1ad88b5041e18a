import { resolve } from "node:path";
import { authorFiles } from "../campaign/author-files.js";
import { Folder } from "../campaign/folder.js";
import { expectedSeconds } from "../adjust/size.js";
import { readCampaign } from "../campaign/read.js";
import type { InputFile } from "../campaign/types.js";
import { failureOf, InputError } from "../problems.js";
import { reduce, type Reduction } from "../reduce.js";
import { loadAlmanac } from "../reference/almanac.js";
import { readBytes, sha256Of } from "../reference/read-file.js";
import { loadReferences } from "../figure/load-references.js";
import type { Tables } from "../schema/index.js";
import { recoverOutput } from "./journal.js";
import { placeInputs } from "./placed-inputs.js";
import type { ReducedCampaign } from "./reduced-campaign.js";

export interface ReduceFolderOptions {
  onProgress?: (stage: string, done: number, total: number) => void;
  /** Called once the campaign is read, with a rough forecast of the time that two cores will take. */
  onForecast?: (seconds: number) => void;
  /** As in `ReduceOptions`. */
  onStep?: (step: string, done: number, total: number) => void;
}

/** The terminal shows the way to a file outside the campaign's folder, but a published table must not. */
function withPortableNames(notices: Tables["notices"], folder: string, inputs: InputFile[]): Tables["notices"] {
  const placed = placeInputs(folder, inputs);
  const renames = inputs.flatMap(({ name, path }) => {
    const portable = placed.find((input) => input.path === resolve(path));
    return portable && portable.origin !== "campaign" && name.includes("/") ? { name, portable: portable.name } : [];
  });
  const rename = (text: string): string =>
    renames.reduce((renamed, { name, portable }) => renamed.split(name).join(portable), text);
  const { file, message } = notices.columns;
  const columns = { file: Array.from(file, (name) => name && rename(name)), message: Array.from(message, rename) };
  return { ...notices, columns: { ...notices.columns, ...columns } };
}

/** Reads a campaign and the files that it names, and reduces it. `path` is its folder, its campaign.yaml, or a zip of it. */
export function reduceFolder(
  path: string,
  { onProgress, onForecast, onStep }: ReduceFolderOptions = {},
): ReducedCampaign {
  onProgress?.("reading", 0, 1);
  // A campaign that simulate or measure wrote may have been left half replaced.
  recoverOutput(path);
  const campaign = readCampaign(path);
  const folder = new Folder(path).path;
  onForecast?.(expectedSeconds(campaign));
  const almanac = loadAlmanac(campaign.settings, folder);
  const { references, ...ofReferences } = loadReferences(campaign.settings, folder);
  // The pages themselves were read with the settings.
  const pages = campaign.settings.paper?.pages ?? [];
  const named = authorFiles(folder, pages).filter((name) => !pages.includes(name));
  const ofAuthor = named.map((name) => {
    const path = resolve(folder, name);
    return { name, path, sha256: sha256Of(readBytes(path, name, "page", Infinity)) };
  });
  const inputs = [...campaign.inputs, ...almanac.inputs, ...ofReferences.inputs, ...ofAuthor];

  const problems = [...campaign.problems, ...ofReferences.problems];
  let reduction: Reduction;
  try {
    reduction = reduce({ ...campaign, problems }, almanac, { references, onProgress, onStep });
  } catch (error) {
    throw error instanceof InputError ? failureOf([...error.problems, ...problems]) : error;
  }
  const tables = { ...reduction.tables, notices: withPortableNames(reduction.tables.notices, folder, inputs) };
  return { folder, campaign, almanac, reduction: { ...reduction, tables }, inputs };
}

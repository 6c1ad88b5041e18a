import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { basisStatement } from "../campaign/basis.js";
import { unzipped } from "../campaign/zipped.js";
import { cacheFolder } from "../measure/cache.js";
import { campaignFiles } from "../measure/campaign/files.js";
import { isAbsolute } from "../measure/campaign/settings.js";
import { isStarTied } from "../measure/campaign/tables.js";
import { type Inheritance, measurePictures, type MeasuringOptions } from "../measure/measure.js";
import { TERRAIN_PATHS_NAME, terrainPathsFile } from "../measure/recorded.js";
import { type Run, terrainNames } from "../measure/run.js";
import { type Measurement, summaryOf } from "../measure/summary.js";
import { Shelf } from "../measure/shelf.js";
import { inputError } from "../problems.js";
import { sha256Of } from "../reference/read-file.js";
import { sha256OfFile } from "../formats/write/content.js";
import { recoverOutput } from "./journal.js";
import { readMeasuredRecord } from "./measured.js";
import { readRecord, recordName } from "./output-record.js";
import { checkOutputFolder, replaceOutput } from "./replace-output.js";

export interface MeasureOptions extends MeasuringOptions {
  /** The folder for the campaign. One that `measure` wrote is replaced, unless it has been edited. */
  out: string;
  /** Adds the pictures to the campaign in `out`, and keeps every edit. */
  add?: boolean;
}

const KIND = "measure";
const isCampaignPart = (name: string): boolean => !/^(views|overlays)\//.test(name);

/** The first file that shows a campaign in `folder` to be someone's own work. */
function editedIn(folder: string): { name: string; how: string } | null {
  recoverOutput(folder);
  const recorded = readRecord(folder, recordName(KIND)).filter(({ name }) => isCampaignPart(name));
  if (!existsSync(join(folder, "campaign.yaml"))) return null;
  if (!recorded.some(({ name }) => name === "campaign.yaml"))
    return { name: "campaign.yaml", how: "this campaign was not written by selenet measure" };
  const changed = recorded.find(
    ({ name, sha256 }) => existsSync(join(folder, name)) && sha256OfFile(join(folder, name)) !== sha256,
  );
  if (!changed) return null;
  const how = readMeasuredRecord(folder).record?.additions
    ? "this has been edited, or added to,"
    : "this has been edited";
  return { name: changed.name, how: `${how} since it was measured` };
}

function measurementOf(run: Run): Measurement {
  const absolute = isAbsolute(run);
  const basis = basisStatement({
    methods: [run.entries[0].measured.measuredBy],
    tied: run.entries.some(isStarTied),
    control: absolute ? null : "broad",
    craters: run.selection.names,
    terrain: terrainNames(run),
  });
  return { pictures: run.entries.map(summaryOf), absolute, basis, problems: run.problems };
}

/** The folder is asked for only once there is something to put in it. */
export async function measureInto(
  folderOf: () => string,
  paths: readonly string[],
  options: MeasuringOptions,
  inherited?: Inheritance,
): Promise<{ measurement: Measurement; folder: string }> {
  const shelf = new Shelf();
  try {
    const run = await measurePictures(paths.map(unzipped), options, shelf, inherited);
    const folder = folderOf();
    const files = campaignFiles(run);
    if (run.terrain) files.add(TERRAIN_PATHS_NAME, terrainPathsFile(folder, run.terrain));
    replaceOutput(folder, files, { kind: KIND, inputPaths: run.inputPaths });
    return { measurement: measurementOf(run), folder };
  } finally {
    shelf.close();
  }
}

/** Measures pictures, or folders of them, and writes an ordinary campaign. Throws an `InputError` if none can be measured. */
export async function measure(
  paths: string | readonly string[],
  { out, add, ...options }: MeasureOptions,
): Promise<Measurement> {
  checkOutputFolder(out);
  if (add) return (await import("./add-pictures.js")).addPictures([paths].flat(), out, options, KIND);
  const edited = editedIn(out);
  if (edited) {
    const message = `${edited.how}, so it will not be overwritten. Choose another folder for the campaign, or add to this one with --add.`;
    throw inputError("output", message, { file: join(out, edited.name) });
  }
  const { measurement } = await measureInto(() => out, [paths].flat(), options);
  return measurement;
}

function writableFolder(name: string): string {
  try {
    mkdirSync(join(cacheFolder(), "campaigns", name), { recursive: true });
    return join(cacheFolder(), "campaigns", name);
  } catch {
    const folder = mkdtempSync(join(tmpdir(), "selenet-campaign-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    return folder;
  }
}

function cachedFolderOf(path: string, { site, time, zone, stars, match, craters, terrain }: MeasuringOptions): string {
  const key = JSON.stringify([realpathSync(path), site, time, zone, stars, match, craters, terrain]);
  const folder = writableFolder(sha256Of(Buffer.from(key)).slice(0, 16));
  const edited = editedIn(folder);
  if (edited) {
    const message = `${edited.how}, but it lies in the cache. Move its folder elsewhere and reduce it there, or delete it. selenet measure --out writes a campaign to edit.`;
    throw inputError("output", message, { file: join(folder, edited.name) });
  }
  return folder;
}

/** Measures a folder of pictures into a campaign in the user's cache, which is the same folder from run to run. */
export async function measureIntoCache(
  path: string,
  options: MeasuringOptions = {},
): Promise<Measurement & { folder: string }> {
  const { measurement, folder } = await measureInto(() => cachedFolderOf(path, options), [path], options);
  return { ...measurement, folder };
}

import { join } from "node:path";
import { Folder } from "../campaign/folder.js";
import { Reading } from "../campaign/reading.js";
import { readCampaignFile } from "../campaign/settings/read.js";
import { unzipped } from "../campaign/zipped.js";
import type { Inheritance, MeasuringOptions } from "../measure/measure.js";
import type { MeasuredRecord } from "../measure/record.js";
import { recordedStars, recordedTerrain, runsOf, selectionOf } from "../measure/recorded.js";
import { isPictureFolder } from "../measure/sources/folder.js";
import { kindAt, namesIn } from "../measure/sources/listing.js";
import { InputError, inputError } from "../problems.js";
import { measureInto } from "../publish/measure-pictures.js";
import { readMeasuredRecord } from "../publish/measured.js";
import { createWorkFolder } from "../site/work-folder.js";

/** Where `measureAgain` leaves the pictures of the first run, or of an addition. */
export const folderOfRun = (measured: string, addition?: number): string =>
  addition === undefined ? measured : join(measured, `addition-${addition}`);

/** A report's archive has only the star list that the reduction read. */
function starTableIn(path: string): string | undefined {
  const folder = new Folder(path);
  return (
    readCampaignFile(folder.settingsPath, new Reading(folder.path)).files.get("stars") ??
    folder.find("stars") ??
    undefined
  );
}

/** How one run was made. What is `given` outranks that; but of several runs, a terrain serves only those that lack theirs. */
function repeatOf(
  folder: string,
  record: MeasuredRecord,
  addition: number | undefined,
  pictures: readonly string[],
  given: MeasuringOptions,
): [MeasuringOptions, Inheritance] {
  const then = runsOf(record)[(addition ?? -1) + 1];
  const terrain =
    given.terrain !== undefined && !record.additions
      ? given.terrain
      : then.terrain && recordedTerrain(folder, then.terrain, pictures, given.terrain);
  const runs = new Map(record.pictures.map((picture) => [picture.sha256, picture.addition]));
  return [
    {
      ...given,
      site: given.site ?? then.site,
      time: given.time ?? then.time,
      zone: given.zone ?? then.zone,
      stars: given.stars ?? recordedStars(folder, then),
      match: given.match ?? then.match,
      terrain,
      cache: false,
    },
    {
      // A stranger is measured with the first run, in case it has taken the name of a picture.
      isWanted: (sha256) => runs.get(sha256) === addition,
      selection: selectionOf(record, then),
      hasLists: true,
      stars: then.stars && starTableIn(folder),
      terrain: given.terrain === undefined ? then.terrain?.sha256 : undefined,
    },
  ];
}

/**
 * Measures `pictures` afresh: as `campaign` was measured, if there is one, and each of its additions as that was. Their
 * pictures may lie in folders within. Returns a folder that lasts until the process ends.
 */
export async function measureAgain(
  pictures: string | readonly string[],
  campaign: string | null,
  given: MeasuringOptions,
): Promise<string> {
  const [out, named] = [createWorkFolder(), [pictures].flat().map(unzipped)];
  if (campaign === null) return (await measureInto(() => out, named, { ...given, cache: false })).folder;
  const folder = unzipped(campaign).replace(/[\\/]campaign\.ya?ml$/i, "");
  const { record } = readMeasuredRecord(folder);
  if (!record)
    throw inputError("verify", "this campaign was not measured from pictures, so --images has nothing to check.");
  const within = named
    .filter((path) => record.additions && kindAt(path) === "folder")
    .flatMap((path) => namesIn(path).map((name) => join(path, name)))
    .filter((path) => kindAt(path) === "folder" && isPictureFolder(path));
  const paths = [...named, ...within];
  for (const addition of new Set(record.pictures.map((picture) => picture.addition))) {
    try {
      await measureInto(() => folderOfRun(out, addition), paths, ...repeatOf(folder, record, addition, paths, given));
    } catch (error) {
      // The pictures of one run may all be missing, and are then named one by one.
      const isNone = error instanceof InputError && error.problems.at(-1)?.topic === "pictures";
      if (!isNone || !record.additions) throw error;
    }
  }
  return out;
}

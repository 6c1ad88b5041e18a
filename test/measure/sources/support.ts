import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import sharp from "sharp";
import { gatherSources } from "../../../loaders/measure/sources/gather.js";
import type { PictureSource, SourceOptions } from "../../../loaders/measure/sources/source.js";
import { describeProblem } from "../../../loaders/problems.js";
import { formatDate, formatInstant } from "../../../loaders/time/instant.js";
import { type Cards, type Directory, fitsOf, withExif } from "../../formats/pictures/write.js";
import { scratchFolders } from "../../support/cli.js";

export const SITE = { longitudeDeg: 10, latitudeDeg: 50, heightM: 100 };
export const JPEG = await sharp({ create: { width: 8, height: 6, channels: 3, background: "grey" } })
  .jpeg()
  .toBuffer();
// prettier-ignore
export const TAG = {
  make: 271, model: 272, saved: 306, exposure: 33434, taken: 36867, created: 36868, savedZone: 36880, zone: 36881,
  fraction: 37521, owner: 42032, serial: 42033,
};
export const GPS = {
  1: "S",
  2: { rational: [11, 30, 0] },
  3: "W",
  4: { rational: [37, 6, 0] },
  5: { byte: [1] },
  6: { rational: [12] },
};

export const exifOf = (exif: Directory, gps?: Directory, main: Directory = {}): Directory => ({
  ...main,
  34665: { directory: exif },
  ...(gps && { 34853: { directory: gps } }),
});
export const jpegWith = (...tags: Parameters<typeof exifOf>) => withExif(JPEG, exifOf(...tags));
export const fitsWith = (cards: Cards, lines: string[] = []) => fitsOf(8, [2, 2], [1, 2, 3, 4], cards, lines);

/** A known time ends in Z, and a date in its zone's seconds. */
export function timeText({ time }: PictureSource) {
  if (time.kind === "date") return `${formatDate(time.mjd)} ${time.zoneS}`;
  if (time.kind === "zoneless") return formatInstant(time.reading, 3);
  return `${formatInstant(time.utc, 3)}Z${time.sigmaS === null ? "" : ` ±${time.sigmaS}`}`;
}

export async function gatherPaths(paths: string[], options: SourceOptions = {}) {
  const gathered = await gatherSources(paths, options);
  const told = (kind: string) => gathered.problems.filter(({ severity }) => severity === kind).map(describeProblem);
  const times = Object.fromEntries(gathered.sources.map((source) => [source.name, timeText(source)]));
  return {
    ...gathered,
    times,
    first: gathered.sources[0],
    warnings: told("warning"),
    notices: told("notice").join("\n"),
  };
}

export function pictureFolders() {
  const scratch = scratchFolders();
  const folderOf = (files: Record<string, Uint8Array | string>) => {
    const folder = join(scratch(), "Луна 月 1");
    mkdirSync(folder);
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return folder;
  };
  const gather = (files: Parameters<typeof folderOf>[0], options?: SourceOptions) =>
    gatherPaths([folderOf(files)], options);
  return { folderOf, gather };
}

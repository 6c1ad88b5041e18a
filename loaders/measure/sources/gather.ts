import { createHash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { some } from "../../wording.js";
import { describePicture } from "../../formats/pictures/describe.js";
import { pictureError } from "../../formats/pictures/refusals.js";
import { wrap180 } from "../../maths/units.js";
import { InputError, inputError, type Problem } from "../../problems.js";
import { HEIGHT_RANGE_M, isNowhere, within } from "./claims.js";
import { exifClaims } from "./exif-claims.js";
import { fitsClaims } from "./fits-claims.js";
import { type Candidate, listPictures } from "./listing.js";
import { readPictureBytes } from "./picture-bytes.js";
import { type Flags, settleCircumstances } from "./settle.js";
import type { PictureSource, SourceOptions } from "./source.js";
import { findStarList } from "./star-list.js";
import { claimOfText, zoneSecondsOf } from "./typed-time.js";

export interface Gathered {
  /** By name. */
  sources: PictureSource[];
  /** One warning for each picture that cannot be used, and notices of what was assumed for the others. */
  problems: Problem[];
  starListPath: string | null;
  /** Every images.csv that was read. */
  listPaths: string[];
  /** Those that were given, and those of the files that were given. */
  folders: string[];
  /** The names of the pictures that were not wanted. */
  passedOver: string[];
}

export interface Sieve {
  /** Files that may lie among the pictures and are none, such as a terrain. */
  otherInputs?: readonly string[];
  isWanted?: (sha256: string) => boolean;
}

function parseFlag<Value>(flag: string, text: string | undefined, parse: (text: string) => Value): Value | null {
  try {
    return text === undefined ? null : parse(text);
  } catch (error) {
    throw error instanceof InputError ? inputError("option", `${flag} ${error.message}`) : error;
  }
}

function flagsOf({ site, time, zone }: SourceOptions): Flags {
  if (site) {
    const ranges = [
      within(site.longitudeDeg, [-360, 360]),
      within(site.latitudeDeg, [-90, 90]),
      within(site.heightM, HEIGHT_RANGE_M),
    ];
    if (!ranges.every(Number.isFinite) || isNowhere(site)) {
      const heights = HEIGHT_RANGE_M.join(" to ");
      throw inputError("option", `--site is no site; give degrees east, degrees north and a height from ${heights} m`);
    }
  }
  const longitudeDeg = site && (Math.abs(site.longitudeDeg) > 180 ? wrap180(site.longitudeDeg) : site.longitudeDeg);
  return {
    site:
      site && longitudeDeg !== undefined
        ? { longitudeDeg, latitudeDeg: site.latitudeDeg, heightM: site.heightM }
        : null,
    time: parseFlag("--time", time, claimOfText),
    zoneS: parseFlag("--zone", zone, zoneSecondsOf),
  };
}

async function sourceOf(
  { path, name, rows }: Candidate,
  flags: Flags,
  remarks: string[],
  isWanted: Sieve["isWanted"],
): Promise<PictureSource | null> {
  const bytes = await readPictureBytes(path, name);
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  if (isWanted?.(sha256) === false) return null;
  const { width, height, choice, cards, tags } = await describePicture(bytes, name);
  const [row = null, second] = rows;
  if (row && second) {
    throw inputError(
      "picture-list",
      `${name} is not measured, since line ${row.source.line} lists it too; keep one row`,
      second.source,
    );
  }
  if (row?.fault) throw inputError("picture-list", `${name} is not measured, since ${row.fault}`, row.source);
  if (choice) remarks.push(choice);
  const header = cards ? fitsClaims(cards, row?.exposureS ?? null) : exifClaims(tags, row?.exposureS ?? null);
  return { path, name, sha256, width, height, ...settleCircumstances(name, header, row, flags, remarks) };
}

/** One notice for all the pictures of which the same was assumed. */
function noticesOf(remarked: ReadonlyMap<string, string[]>): Problem[] {
  return [...remarked].map(([remark, [file, ...others]]) => ({
    severity: "notice",
    topic: "picture-header",
    message: others.length > 0 ? `${remark} (likewise ${some(others, 3)})` : remark,
    source: { file },
  }));
}

/**
 * Finds the pictures among files and folders, with the time and site of each. One file is in memory at a time, and no
 * pixel is decoded. Throws InputError only for a bad option, or an images.csv that cannot be read at all.
 */
export async function gatherSources(
  paths: readonly string[],
  options: SourceOptions,
  { otherInputs = [], isWanted }: Sieve = {},
): Promise<Gathered> {
  const flags = flagsOf(options);
  const { candidates, folders, listPaths, problems } = listPictures(paths);
  const others = new Set(otherInputs.filter((path) => existsSync(path)).map((path) => realpathSync(path)));
  const isOtherInput = (path: string): boolean => existsSync(path) && others.has(realpathSync(path));
  const starListPath = findStarList(options.stars, folders, problems, isOtherInput);
  const passedOver: string[] = [];
  const byContent = new Map<string, PictureSource>();
  const remarked = new Map<string, string[]>();
  // Of two copies, the one that images.csv lists is kept, and else the one without "copy" or "(1)" in its name.
  const inTurn = [...candidates].sort(
    (a, b) => Math.sign(b.rows.length) - Math.sign(a.rows.length) || a.name.length - b.name.length,
  );
  const outcomes = new Map<Candidate, { source: PictureSource; remarks: string[] } | Problem>();
  for (const candidate of inTurn.filter(({ path }) => path !== starListPath && !isOtherInput(path))) {
    try {
      const remarks: string[] = [];
      const source = await sourceOf(candidate, flags, remarks, isWanted);
      if (!source) {
        passedOver.push(candidate.name);
        continue;
      }
      const twin = byContent.get(source.sha256);
      if (twin)
        throw pictureError(
          source.name,
          `this is a copy of ${twin.name}, byte for byte, which is measured once; remove one`,
        );
      byContent.set(source.sha256, source);
      outcomes.set(candidate, { source, remarks });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.set(candidate, { ...error.problems[0], severity: "warning" });
    }
  }
  const sources: PictureSource[] = [];
  for (const outcome of candidates.flatMap((candidate) => outcomes.get(candidate) ?? [])) {
    if ("severity" in outcome) problems.push(outcome);
    else {
      sources.push(outcome.source);
      for (const remark of outcome.remarks)
        remarked.set(remark, [...(remarked.get(remark) ?? []), outcome.source.name]);
    }
  }
  const sharing = sources.filter(({ timeFrom, time }) => timeFrom === "--time" && time.kind !== "date");
  if (sharing.length > 1) {
    const message = `--time gives all of ${sharing.length} pictures the same moment; images.csv can give each its own`;
    problems.push({ severity: "notice", topic: "picture-time", message });
  }
  return {
    sources,
    problems: [...problems, ...noticesOf(remarked)],
    starListPath,
    listPaths,
    folders,
    passedOver: passedOver.sort(),
  };
}

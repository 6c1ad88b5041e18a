import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { closest, didYouMean, quoted, some } from "../../wording.js";
import { inputError, type Problem } from "../../problems.js";
import { isClutter, isPictureFolder, isPictureName } from "./folder.js";
import { type ListedPicture, readImageList } from "./image-list.js";

/** A file to be tried as a picture. */
export interface Candidate {
  path: string;
  name: string;
  /** Its rows in images.csv. */
  rows: ListedPicture[];
}

export interface Listing {
  /** By name. */
  candidates: Candidate[];
  /** Those that were given, and those of the files that were given. */
  folders: string[];
  listPaths: string[];
  problems: Problem[];
}

export const TABLE_ENDING = /(?:\.(?:csv|tsv|txt|tab|dat|xlsx|ecsv|vot|votable|xml|fits?))+(?:\.gz)?$/i;
/** Taken only where there is no list in another form, of which it may be the source. */
const WORKBOOK_LIST = /^images\.(?:f?ods|xls[mb]?|numbers)$/i;

export function kindAt(path: string): "folder" | "file" | null {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return null;
  }
}

/** Without clutter, in an order that no locale changes. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !isClutter(name))
      .sort();
  } catch (error) {
    throw inputError("file", `the folder cannot be read (${(error as NodeJS.ErrnoException).code})`, {
      file: basename(folder),
    });
  }
}

/** How many, by their names alone. */
export const picturesIn = (folders: readonly string[]): number => folders.flatMap(namesIn).filter(isPictureName).length;

function listNameIn(names: readonly string[]): string | null {
  const found = names.filter((name) => name.replace(TABLE_ENDING, "/").toLowerCase() === "images/");
  if (found.length > 1)
    throw inputError("file", `${found.join(" and ")} could each be the list; keep one`, { file: found[0] });
  return found[0] ?? names.find((name) => WORKBOOK_LIST.test(name)) ?? null;
}

/** macOS spells accents apart from their letters, and neither it nor Windows minds letter case. */
const folded = (name: string): string => name.normalize("NFC").toLowerCase();

/** The file that a row means, below `folder`: as typed, else in another letter case, else without its ending or its folders. */
function fileMeant(typed: string, folder: string, pictures: readonly string[]): string | null {
  const parts = typed.split(/[\\/]/).filter((part) => part !== ".");
  const last = parts.at(-1) ?? "";
  if (parts.length === 1 && pictures.includes(last)) return last;
  const inside = parts.every((part) => part !== "" && part !== ".." && !part.endsWith(":"));
  const isThere = inside && kindAt(join(folder, ...parts)) === "file";
  if (isThere && parts.length > 1) return parts.join("/");
  const alike = pictures.filter((name) => folded(name) === folded(last));
  const stems = pictures.filter((name) => folded(name.replace(/\.\w+(?:\.[gf]z)?$/i, "")) === folded(last));
  if (inside && parts.length > 1) return null;
  return alike.length === 1 ? alike[0] : isThere ? last : stems.length === 1 ? stems[0] : null;
}

/** `only` holds the files that were named, where the folder itself was not. */
function listFolder(folder: string, only: readonly string[] | null, label: string, listing: Listing): void {
  const names = namesIn(folder);
  const pictures = names.filter((name) => isPictureName(name) && kindAt(join(folder, name)) !== "folder");
  const rowsOf = new Map((only ?? pictures).map((name): [string, ListedPicture[]] => [name, []]));
  const listName = listNameIn(names);
  if (listName) {
    const { rows, problems } = readImageList(join(folder, listName), label + listName);
    listing.listPaths.push(join(folder, listName));
    listing.problems.push(...problems);
    for (const row of rows) {
      const name = fileMeant(row.file, folder, pictures);
      if (name !== null && (!only || rowsOf.has(name))) rowsOf.set(name, [...(rowsOf.get(name) ?? []), row]);
      if (name !== null || only) continue;
      const advice = didYouMean(closest(row.file, pictures)) || "; correct the name, or remove the row";
      const message = `there is no file ${quoted(row.file)} in the folder${advice}`;
      listing.problems.push({ severity: "warning", topic: "picture-file", message, source: row.source });
    }
  }
  for (const [name, rows] of rowsOf) listing.candidates.push({ path: join(folder, name), name, rows });
  if (only) return;
  const listed = new Set([...rowsOf.keys()].map((name) => name.split("/")[0]));
  const below = names.filter(
    (name) => !listed.has(name) && !pictures.includes(name) && isPictureFolder(join(folder, name)),
  );
  const inner = below.length > 0 ? `folders inside it are not searched, so name ${some(below.map(quoted), 3)} too` : "";
  const source = { file: basename(folder) };
  if (rowsOf.size === 0) {
    const message = `the folder has no pictures; ${inner || "JPEG, PNG, TIFF, WebP and FITS are read"}`;
    listing.problems.push({ severity: "warning", topic: "picture-file", message, source });
  } else if (inner)
    listing.problems.push({
      severity: "notice",
      topic: "picture-file",
      message: `${inner} if they are to be measured`,
      source,
    });
}

/** Files of one name take on as many of their folders' names as tell them apart. */
function nameApart(candidates: readonly Candidate[]): void {
  for (let lengthened = true; lengthened;) {
    const counts = new Map<string, number>();
    for (const { name } of candidates) counts.set(name, (counts.get(name) ?? 0) + 1);
    lengthened = false;
    for (const candidate of candidates.filter(({ name }) => counts.get(name) !== 1)) {
      const longer = candidate.path
        .split(sep)
        .filter(Boolean)
        .slice(-candidate.name.split("/").length - 1)
        .join("/");
      lengthened ||= longer !== candidate.name;
      candidate.name = longer;
    }
  }
}

/** The files that these files and folders stand for, each with its rows of images.csv. No picture is opened. */
export function listPictures(paths: readonly string[]): Listing {
  const listing: Listing = { candidates: [], folders: [], listPaths: [], problems: [] };
  const wanted = new Map<string, { folder: string; only: string[] | null }>();
  for (const given of paths) {
    const [path, kind] = [resolve(given), kindAt(given)];
    if (!kind) {
      const message = "there is no such file or folder; check its name";
      listing.problems.push({ severity: "warning", topic: "picture-file", message, source: { file: given } });
      continue;
    }
    const folder = kind === "folder" ? path : dirname(path);
    const key = realpathSync(folder);
    const entry = wanted.get(key) ?? { folder, only: [] };
    wanted.set(key, entry);
    // A shell's * brings in the tables beside the pictures.
    const isTable = TABLE_ENDING.test(path) && !isPictureName(basename(path));
    if (kind === "folder") entry.only = null;
    else if (
      paths.length === 1 ||
      !(isTable || isClutter(basename(path)) || /(?:Thumbs\.db|\.ini|\.xmp|\.md)$/i.test(path))
    )
      entry.only?.push(basename(path));
  }
  for (const { folder, only } of wanted.values()) {
    listing.folders.push(folder);
    listFolder(folder, only, wanted.size > 1 ? `${basename(folder)}/` : "", listing);
  }
  // A file in a folder inside another may be reached from both, and the one with a row counts.
  const byPath = [...listing.candidates].sort((a, b) => a.rows.length - b.rows.length);
  listing.candidates = [...new Map(byPath.map((candidate) => [candidate.path, candidate])).values()];
  nameApart(listing.candidates);
  listing.candidates.sort((a, b) => (a.name < b.name ? -1 : 1));
  return listing;
}

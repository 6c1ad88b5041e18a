import { readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { imagesOf } from "../../formats/fits/image.js";
import { readUnits } from "../../formats/fits/units.js";
import { LIMITS } from "../../formats/limits.js";
import { inputError, type Problem } from "../../problems.js";
import { isPictureName } from "./folder.js";
import { kindAt, namesIn, TABLE_ENDING } from "./listing.js";

const USUAL_STEM = /^(?:stars|hip_main)$/i;
/** As the archives name their downloads. */
const DOWNLOAD = /gaia|tycho|hipparcos|ucac|vizier|^asu\b|-result\b|(?:^|[-_ ])stars?(?:[-_ .]|list)(?!plates)|\.vot/i;

/** FITS holds either pictures or tables. One that cannot be read is left to be refused as a picture. */
function holdsOnlyTables(path: string): boolean {
  try {
    const stats = statSync(path);
    const units = stats.isFile() && stats.size < LIMITS.tableBytes ? readUnits(readFileSync(path), path) : [];
    return units.length > 1 && imagesOf(units, path).length === 0;
  } catch {
    return false;
  }
}

function listsIn(folder: string, isOtherInput: (path: string) => boolean): string[] {
  const tables = namesIn(folder).filter(
    (name) => TABLE_ENDING.test(name) && !/^(?:images|craters)\./i.test(name) && !isOtherInput(join(folder, name)),
  );
  const usual = tables.filter((name) => USUAL_STEM.test(name.replace(TABLE_ENDING, "")));
  return (usual.length > 0 ? usual : tables.filter((name) => DOWNLOAD.test(name)))
    .map((name) => join(folder, name))
    .filter((path) => !isPictureName(basename(path)) || holdsOnlyTables(path));
}

/** The list that was named, else the one among the pictures. Throws InputError if the one named is not there. */
export function findStarList(
  given: string | undefined,
  folders: readonly string[],
  problems: Problem[],
  isOtherInput: (path: string) => boolean,
): string | null {
  if (given !== undefined) {
    if (kindAt(given) !== "file") throw inputError("file", "--stars names no file", { file: given });
    return resolve(given);
  }
  const [path, ...others] = [...folders].sort().flatMap((folder) => listsIn(folder, isOtherInput));
  if (!path) return null;
  if (others.length > 0 || !USUAL_STEM.test(basename(path).replace(TABLE_ENDING, ""))) {
    const rest =
      others.length > 0
        ? `, and ${others.length} more beside the pictures ${others.length > 1 ? "are" : "is"} not used`
        : "";
    const message = `this is taken as the list of stars${rest}; --stars names another`;
    problems.push({ severity: "notice", topic: "star-list", message, source: { file: basename(path) } });
  }
  return path;
}

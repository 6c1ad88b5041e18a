import { existsSync } from "node:fs";
import { join } from "node:path";
import { Reading } from "../../campaign/reading.js";
import { readStarList, type StarList, starList } from "../../campaign/stars/read.js";
import type { Star } from "../../campaign/types.js";
import type { Row } from "../../formats/write/row.js";
import { RAD_PER_ARCSEC } from "../../maths/units.js";
import { angleBetweenRad } from "../../maths/vector.js";
import { inputError } from "../../problems.js";
import { shippedStarList } from "../../reference/shipped-stars.js";
import { directionOfEquatorial } from "../../sky/tangent-plane.js";
import { type Files, usedStars } from "../campaign/files.js";
import { SHIPPED_STAR_SIGMA_MAS } from "../campaign/settings.js";
import { csv, starRows } from "../campaign/tables.js";
import { freeId } from "../lists/selection.js";
import type { Run } from "../run.js";
import type { Base } from "./base.js";

/** Under one id, wide enough for two lists at different epochs. Under two ids, too narrow for a pair that a picture parts. */
const [SAME_STAR_ARCSEC, SAME_PLACE_ARCSEC] = [60, 1];

function listOf(base: Base): StarList | null {
  const [path, reading] = [base.pathOf("stars"), new Reading(base.folder.path)];
  [reading.encoding, reading.decimalMark] = [base.reading.encoding, base.reading.decimalMark];
  return path ? reading.strictly(() => starList(path, base.campaignFile.stars, reading)) : null;
}

export function isSameStar(a: Star, b: Star, withinArcsec = SAME_STAR_ARCSEC): boolean {
  if (Math.abs(a.decDeg - b.decDeg) * 3600 > withinArcsec) return false;
  return angleBetweenRad(directionOfEquatorial(a), directionOfEquatorial(b)) < withinArcsec * RAD_PER_ARCSEC;
}

/** The stars of a run that the campaign lacks, and the campaign's id for each that it measured. */
export function newStars(base: Base, { entries, starList: own }: Run): { stars: Star[]; ids: Map<string, string> } {
  const used = usedStars(entries, () =>
    own
      ? readStarList(own.path).stars
      : shippedStarList().map((star) => ({ ...star, sigmaMas: SHIPPED_STAR_SIGMA_MAS })),
  );
  const list = used.length > 0 ? listOf(base) : null;
  const entryOf = (id: string): StarList["entries"][number] | undefined => list?.entries[list.index.find(id)];
  const [stars, ids] = [[] as Star[], new Map<string, string>()];
  for (const star of used) {
    const isAnother = (id: string): boolean => {
      const entry = entryOf(id);
      return entry !== undefined && !(entry.star && isSameStar(entry.star, star));
    };
    // A better place for a star that the campaign has is worth a second row.
    const twin = list?.entries.find(
      (each) => each.star && each.star.sigmaMas <= star.sigmaMas && isSameStar(each.star, star, SAME_PLACE_ARCSEC),
    );
    const isKnown = entryOf(star.id) && !isAnother(star.id);
    const id = twin && !isKnown ? twin.id : freeId(star.id, "added", isAnother);
    ids.set(star.id, entryOf(id)?.id ?? id);
    if (!entryOf(id)) stars.push({ ...star, id });
  }
  return { stars, ids };
}

/** A name for a file that the campaign does not have. */
export function unusedName(base: Base, files: Files, nameOf: (n: number) => string): string {
  let n = 2;
  while (files.has(nameOf(n)) || existsSync(join(base.folder.path, nameOf(n)))) n++;
  return nameOf(n);
}

/**
 * Adds stars to the campaign's list. A download, or any list in another form than ours, is left as it is, and copied
 * into a new list with them, whose name is returned.
 */
export function addStars(base: Base, stars: readonly Star[], files: Files): string | null {
  const old = listOf(base)?.entries.flatMap(({ star }) => star ?? []) ?? [];
  const path = base.pathOf("stars");
  if ([...old, ...stars].some(({ frame }) => frame !== "ICRS")) {
    const message =
      "the new pictures have stars that the campaign's list lacks, and lists can be joined only on the ICRS. Put those stars in it, and name it with --stars.";
    throw inputError("add", message, path ? { file: base.reading.nameOf(path) } : undefined);
  }
  const rowsOf = (some: readonly Star[]): Row[] =>
    starRows(some).map((row, at) => ({
      ...row,
      sigma_mas: some[at].sigmaMas === base.campaignFile.stars.sigmaMas ? null : some[at].sigmaMas,
    }));
  const table = new Reading().attempt(() => base.table("stars"));
  if (table) files.add(table.name, table.rows.withRows(rowsOf(stars)));
  else if (!path) files.add("stars.csv", csv(rowsOf(stars)));
  else
    return files.add(
      unusedName(base, files, (n) => `stars-joined-${n}.csv`),
      csv(rowsOf([...old, ...stars])),
    );
  return null;
}

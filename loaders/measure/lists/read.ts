import { existsSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { GAZETTEER_NAME } from "../../campaign/basis.js";
import type { ListedCrater } from "../../campaign/crater-errors.js";
import { readCraterList } from "../../campaign/craters.js";
import { isCampaignFile } from "../../campaign/folder.js";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import { inputError, type Problem } from "../../problems.js";
import { RECORD_NAME } from "../record.js";
import { namesIn } from "../sources/listing.js";
import { GAZETTEER_ALONE, type List, select, type Selection } from "./selection.js";

export const GAZETTEER = "gazetteer";
/** The record keeps them all, and a reduction could not hold more. */
const MOST_FEATURES = 50_000;

function readList(path: string, problems: Problem[]): List {
  const [name, { craters, problems: said }] = [basename(path), readCraterList(path)];
  if (craters.length === 0) throw inputError("table", "the list has no rows that can be used", { file: name });
  if (craters.length > MOST_FEATURES) {
    const message = `the list has ${craters.length} rows, and the limit is ${MOST_FEATURES}; keep those that the pictures can show`;
    throw inputError("limit", message, { file: name });
  }
  problems.push(...said.filter(({ topic }) => topic !== "crater-height"));
  if (craters.some(({ radiusKm }) => radiusKm !== MOON_RADIUS_KM)) {
    const message = "its radii or heights are not used: each feature takes its radius from the terrain.";
    problems.push({ severity: "notice", topic: "crater-list", message, source: { file: name } });
  }
  const features = craters.map(({ id, name, lonDeg, latDeg, diameterKm, sigmaKm, source }: ListedCrater) => ({
    id,
    name,
    lonDeg,
    latDeg,
    diameterKm,
    decimals: source?.stepDeg ? Math.round(-Math.log10(source.stepDeg)) : undefined,
    ...(sigmaKm !== undefined && { sigmaKm: sigmaKm === Infinity ? ("free" as const) : sigmaKm }),
  }));
  return { name, features };
}

/** A campaign that was measured into the pictures' own folder has a craters.csv too, which is not the user's list. */
function listsBeside(folders: readonly string[]): string[] {
  return folders
    .filter((folder) => !existsSync(join(folder, RECORD_NAME)))
    .flatMap((folder) => {
      const names = namesIn(folder).filter((name) => /^craters\./i.test(name) && isCampaignFile(name));
      if (names.length < 2) return names.map((name) => join(folder, name));
      const message = `${names.join(" and ")} could each be the list; keep one, or name it with --craters`;
      throw inputError("file", message, { file: names[0] });
    });
}

/** The lists that were named, else those beside the pictures together with `usual`. Throws InputError. */
export function readSelection(
  given: readonly string[],
  folders: readonly string[],
  problems: Problem[],
  usual: Selection = GAZETTEER_ALONE,
): { selection: Selection; paths: string[] } {
  const named = given.filter((path) => path !== GAZETTEER);
  const beside = listsBeside(folders);
  const paths = given.length > 0 ? named : beside;
  const lists = paths.map((path) => readList(path, problems));
  const names = paths.map((path) => basename(path));
  for (const path of beside.filter((path) => !named.some((other) => realpathSync(other) === realpathSync(path)))) {
    const message =
      given.length > 0
        ? "this list is not used, since --craters says what to measure; name it there too to add it."
        : `this list is added to ${usual.names.join(" and ")}; to measure it alone, name it with --craters.`;
    problems.push({ severity: "notice", topic: "crater-list", message, source: { file: basename(path) } });
  }
  if (given.length > 0) {
    const gazetteer = named.length < given.length;
    const all = [...new Set([...names, ...(gazetteer ? [GAZETTEER_NAME] : [])])];
    return { selection: { ...select(lists, gazetteer, problems), names: all }, paths };
  }
  if (lists.length === 0) return { selection: usual, paths };
  const merged = select([...lists, { name: null, features: usual.own }], usual.gazetteer, problems);
  return { selection: { ...merged, names: [...new Set([...names, ...usual.names])] }, paths };
}

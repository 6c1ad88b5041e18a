// What a campaign was measured with, found again from its record.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { inputError } from "../problems.js";
import { GAZETTEER_ALONE, type Selection } from "./lists/selection.js";
import { type MeasuredRecord, type OptionsRecord, RECORD_NAME } from "./record.js";
import type { Run } from "./run.js";
import { kindAt } from "./sources/listing.js";

/** The way from a campaign to each terrain, by its hash. It is no part of the record, which is published. */
export const TERRAIN_PATHS_NAME = ".selenet-terrain.json";

/** The first run's options, and then each addition's. */
export const runsOf = ({ options, additions = [] }: MeasuredRecord): OptionsRecord[] => [options, ...additions];

export function selectionOf({ lists }: MeasuredRecord, { craters }: OptionsRecord): Selection {
  if (!craters) return GAZETTEER_ALONE;
  const own = lists?.[craters.own];
  const isSound =
    Array.isArray(craters.names) &&
    Array.isArray(own) &&
    own.every((each) => typeof each?.id === "string" && Number.isFinite(each.lonDeg + each.latDeg));
  if (isSound) return { names: craters.names, gazetteer: craters.gazetteer, own };
  throw inputError("pictures", "its lists of features are not as selenet measure wrote them.", { file: RECORD_NAME });
}

export function recordedStars(folder: string, { stars }: OptionsRecord): string | undefined {
  return stars && isInsideName(stars) && existsSync(join(folder, stars)) ? join(folder, stars) : undefined;
}

function terrainPaths(folder: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(readFileSync(join(folder, TERRAIN_PATHS_NAME), "utf8")) };
  } catch {
    return {};
  }
}

export function terrainPathsFile(folder: string, terrain: NonNullable<Run["terrain"]>): string {
  const path = relative(folder, join(dirname(terrain.paths[0]), terrain.name))
    .split(sep)
    .join("/");
  return `${JSON.stringify({ ...terrainPaths(folder), [terrain.sha256]: path }, null, 2)}\n`;
}

/** A run's terrain: where it was then, or by its name beside the campaign or the pictures. Throws InputError if it is not. */
export function recordedTerrain(
  folder: string,
  { name, sha256 }: NonNullable<OptionsRecord["terrain"]>,
  pictures: readonly string[],
  otherwise?: string,
): string {
  const then = terrainPaths(folder)[sha256];
  const folders = [folder, ...pictures.map((path) => (kindAt(path) === "folder" ? path : dirname(path))), "."];
  const found =
    [typeof then === "string" ? resolve(folder, then) : [], folders.map((each) => join(each, basename(String(name))))]
      .flat()
      .find((path) => kindAt(path) === "file") ?? otherwise;
  if (found) return found;
  const message =
    "the campaign was measured with this terrain, which is no longer where it was, nor beside the pictures. Name it with --terrain.";
  throw inputError("terrain", message, { file: String(name) });
}

import { SHIPPED_TERRAIN_NAME } from "../campaign/basis.js";
import type { Crater } from "../campaign/types.js";
import type { Problem } from "../problems.js";
import type { TerrainFile } from "../reference/terrain-file/read.js";
import type { Description } from "./campaign/description.js";
import type { Entry } from "./campaign/entries.js";
import type { Selection } from "./lists/selection.js";
import type { Match, SourceOptions } from "./sources/source.js";

/** What one call of `measure` gave, before it is written. */
export interface Run {
  options: SourceOptions;
  match: Match;
  selection: Selection;
  /** Null for the shipped ones. */
  terrain: TerrainFile | null;
  starList: { path: string; bytes: Uint8Array } | null;
  description: Description;
  entries: Entry[];
  /** Those that some picture gave. */
  craters: Crater[];
  problems: Problem[];
  inputPaths: string[];
}

/** The shipped terrain fills the gaps of another, and always gives the radii of rims. */
export function terrainNames({ terrain, match }: Pick<Run, "terrain" | "match">): string[] {
  if (!terrain) return [SHIPPED_TERRAIN_NAME];
  return terrain.isWhole && match === "terrain" ? [terrain.name] : [terrain.name, SHIPPED_TERRAIN_NAME];
}

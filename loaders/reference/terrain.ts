import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import type { ElevationGrid } from "./elevation-grid.js";
import { referencePath } from "./paths.js";
import { decodeHeights } from "./terrain-codec.js";

/** Pixels a degree of the shipped levels. Each is the mean of four pixels of the next. */
export const TERRAIN_LEVELS = [4, 8, 16, 32] as const;
export type TerrainLevel = (typeof TERRAIN_LEVELS)[number];

/** The terrain runs this far east and west, which is all that the Earth ever sees. */
export const TERRAIN_REACH_DEG = 104;
export const TERRAIN_UNIT_KM = 0.01;

/** Mean-Earth heights above 1737.4 km at the centres of pixels, from 90° N and 104° W. */
export interface Terrain {
  pixelsPerDegree: number;
  columns: number;
  rows: number;
  /** In units of `TERRAIN_UNIT_KM`. */
  heights: Int16Array;
}

/** A terrain at each level of detail. `loadTerrain` is the shipped one. */
export type TerrainModel = (level: TerrainLevel) => Terrain;

export const terrainPath = (level: TerrainLevel): string => referencePath(`terrain-${level}.bin`);

const loaded = new Map<TerrainLevel, Terrain>();

export function loadTerrain(level: TerrainLevel): Terrain {
  let terrain = loaded.get(level);
  if (!terrain) {
    const [columns, rows] = [2 * TERRAIN_REACH_DEG * level, 180 * level];
    // In one piece, so that nothing is copied.
    const plain = inflateSync(readFileSync(terrainPath(level)), { chunkSize: Math.ceil(1.1 * columns * rows) });
    loaded.set(
      level,
      (terrain = { pixelsPerDegree: level, columns, rows, heights: decodeHeights(plain, columns, rows) }),
    );
  }
  return terrain;
}

/** As a grid of the whole Moon. Heights beyond its reach are NaN. */
export function gridOfTerrain({ pixelsPerDegree, columns, heights }: Terrain): ElevationGrid {
  return {
    pixelsPerDegree,
    westDeg: -TERRAIN_REACH_DEG,
    heightKm: (row, column) => (column < columns ? heights[row * columns + column] * TERRAIN_UNIT_KM : NaN),
  };
}

export const shippedTerrain = (level: TerrainLevel = 32): ElevationGrid => gridOfTerrain(loadTerrain(level));

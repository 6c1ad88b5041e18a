import { mean } from "../../maths/averages.js";
import { loadTerrain, type Terrain, TERRAIN_LEVELS, type TerrainLevel } from "../terrain.js";
import { COLUMNS, FINEST_LEVEL, ROWS } from "./resample.js";

/** A difference of 100 m then makes a slope of under half a degree. */
const SEAM_PX = 16;
/** A pixel's distance from the nearest that was given counts from 1 on those. */
const [UNREACHED, GIVEN] = [0, 1];

/** In memory that the threads share. */
function sharedHeights(count: number): Int16Array {
  return new Int16Array(new SharedArrayBuffer(2 * count));
}

function neighboursOf(at: number): number[] {
  const column = at % COLUMNS;
  const all = [at - COLUMNS, at + COLUMNS, column > 0 ? at - 1 : -1, column < COLUMNS - 1 ? at + 1 : -1];
  return all.filter((other) => other >= 0 && other < COLUMNS * ROWS);
}

/**
 * A step where two terrains meet would be drawn as a cliff. So their difference along the edge is carried outwards,
 * ring by ring, and fades as it goes. The given heights stay as they are.
 */
function fadeSeam(heights: Int16Array, shipped: Int16Array, rings: Uint8Array, from: number, to: number): void {
  let ring: number[] = [];
  for (let at = from; at < to; at++) {
    const isInside = rings[at - 1] && rings[at + 1] && rings[at - COLUMNS] && rings[at + COLUMNS];
    if (rings[at] && !isInside) ring.push(at);
  }
  // Unrounded, since heights are whole units and a small difference would never fade.
  let differences = new Map(ring.map((at) => [at, heights[at] - shipped[at]]));
  for (let step = 1; step < SEAM_PX; step++) {
    ring = [...new Set(ring.flatMap(neighboursOf).filter((at) => rings[at] === UNREACHED))];
    const inner = differences;
    differences = new Map();
    for (const at of ring) {
      const known = neighboursOf(at).flatMap((other) => inner.get(other) ?? []);
      const difference = mean(known);
      differences.set(at, difference);
      heights[at] = shipped[at] + Math.round(difference * (1 - step / SEAM_PX));
      rings[at] = GIVEN + step;
    }
  }
}

/** Each pixel is the mean of the finest level's, as in the shipped levels. Only the rows that changed are made again. */
function coarser(finest: Int16Array, level: TerrainLevel, firstRow: number, endRow: number): Terrain {
  const [shipped, bin] = [loadTerrain(level), FINEST_LEVEL / level];
  const heights = sharedHeights(shipped.heights.length);
  heights.set(shipped.heights);
  for (let row = Math.floor(firstRow / bin); row < endRow / bin; row++) {
    for (let column = 0; column < shipped.columns; column++) {
      let sum = 0;
      for (let down = 0, start = bin * (row * COLUMNS + column); down < bin; down++, start += COLUMNS)
        for (let at = start; at < start + bin; at++) sum += finest[at];
      heights[row * shipped.columns + column] = Math.round(sum / bin ** 2);
    }
  }
  return { ...shipped, heights };
}

/** Every level of the shipped terrain with `given` laid on it: whole rows from `top` on, in its units, or NaN. */
export function overlaid(given: Float32Array, top: number): Record<TerrainLevel, Terrain> {
  const shipped = loadTerrain(FINEST_LEVEL);
  const [heights, rings] = [sharedHeights(COLUMNS * ROWS), new Uint8Array(COLUMNS * ROWS)];
  heights.set(shipped.heights);
  const start = top * COLUMNS;
  for (let k = 0; k < given.length; k++) {
    if (Number.isNaN(given[k])) continue;
    heights[start + k] = Math.round(given[k]);
    rings[start + k] = GIVEN;
  }
  fadeSeam(heights, shipped.heights, rings, start, start + given.length);
  const [firstRow, endRow] = [Math.max(0, top - SEAM_PX), Math.min(ROWS, top + given.length / COLUMNS + SEAM_PX)];
  const levelOf = (level: TerrainLevel): Terrain =>
    level === FINEST_LEVEL ? { ...shipped, heights } : coarser(heights, level, firstRow, endRow);
  return Object.fromEntries(TERRAIN_LEVELS.map((level) => [level, levelOf(level)])) as Record<TerrainLevel, Terrain>;
}

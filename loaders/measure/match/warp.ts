import type { Drawing } from "../../surface/draw.js";
import { blankLike, type Grid, type Plane, storedOf } from "../image/plane.js";
import type { PixelMap } from "../register/pixel-map.js";

/** The map is worked out this many pixels apart, and is linear between. */
const CELL = 8;

/** Calls back with each run of a row: where it starts, its length, and u and v at its start and for each pixel along. */
export function eachRun(
  grid: Grid,
  map: PixelMap,
  visit: (start: number, length: number, u: number, v: number, du: number, dv: number) => void,
): void {
  const cells = Math.ceil(grid.width / CELL);
  const knotsAt = (y: number): Float64Array => {
    const knots = new Float64Array(2 * cells + 2);
    for (let cell = 0; cell <= cells; cell++) knots.set(map.discOf(storedOf(grid, [cell * CELL, y])), 2 * cell);
    return knots;
  };
  let below = knotsAt(0);
  for (let top = 0; top < grid.height; top += CELL) {
    const above = below;
    below = knotsAt(top + CELL);
    for (let y = top; y < Math.min(top + CELL, grid.height); y++) {
      const part = (y - top) / CELL;
      for (let k = 0, x = 0; x < grid.width; k += 2, x += CELL) {
        const u = above[k] + (below[k] - above[k]) * part;
        const v = above[k + 1] + (below[k + 1] - above[k + 1]) * part;
        const du = (above[k + 2] + (below[k + 2] - above[k + 2]) * part - u) / CELL;
        const dv = (above[k + 3] + (below[k + 3] - above[k + 3]) * part - v) / CELL;
        visit(y * grid.width + x, Math.min(CELL, grid.width - x), u, v, du, dv);
      }
    }
  }
}

/** One layer of a drawing on a picture's grid, by Catmull-Rom's cubic. The photograph itself is never resampled. */
export function warped({ size, centrePx, radiusPx }: Drawing, layer: Float32Array, grid: Grid, map: PixelMap): Plane {
  const result = blankLike(grid);
  const out = result.values;
  eachRun(grid, map, (start, length, u, v, du, dv) => {
    for (let i = 0; i < length; i++) {
      const x = centrePx + radiusPx * (u + i * du);
      const y = centrePx + radiusPx * (v + i * dv);
      if (!(x >= 1 && y >= 1 && x < size - 2 && y < size - 2)) continue;
      const s = x - (x | 0);
      const t = y - (y | 0);
      const a = -0.5 * s * (1 - s) * (1 - s);
      const d = -0.5 * s * s * (1 - s);
      const c = s + a - 2 * d;
      const b = 1 - a - c - d;
      let at = ((y | 0) - 1) * size + (x | 0) - 1;
      const first = a * layer[at] + b * layer[at + 1] + c * layer[at + 2] + d * layer[at + 3];
      at += size;
      const second = a * layer[at] + b * layer[at + 1] + c * layer[at + 2] + d * layer[at + 3];
      at += size;
      const third = a * layer[at] + b * layer[at + 1] + c * layer[at + 2] + d * layer[at + 3];
      at += size;
      const fourth = a * layer[at] + b * layer[at + 1] + c * layer[at + 2] + d * layer[at + 3];
      const cubic = 3 * (second - third) + fourth - first;
      out[start + i] =
        second + 0.5 * t * (third - first + t * (2 * first - 5 * second + 4 * third - fourth + t * cubic));
    }
  });
  return result;
}

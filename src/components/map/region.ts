// A region is a range of longitude and one of latitude, so it holds the same craters however the Moon is turned.
import type { RenderFunction } from "@observablehq/plot";
import { extent, geoGraticule, geoPath, range } from "d3";
import { YELLOW } from "../kit/colours.js";
import { svg } from "../kit/dom.js";
import type { Range } from "../kit/sql.js";
import { OUTLINE } from "./labels.js";
import type { Screen } from "./view.js";

/** Null leaves a coordinate free. */
export interface Region {
  lon: Range | null;
  lat: Range | null;
}

const LIMB_POINTS = 2880;

/** The smallest region that holds all that lies between two corners on the screen. Null if that is all off the disc. */
export function regionUnder({ projection }: Screen, from: number[], to: number[]): { lon: Range; lat: Range } | null {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => [from[axis], to[axis]].sort((a, b) => a - b));
  const [[x0, y0], radiusPx] = [projection.translate(), projection.scale()];
  const isInside = ([x, y]: number[]): boolean => x >= left && x <= right && y >= top && y <= bottom;
  const along = (low: number, high: number): number[] => [...range(low, high), high];
  const edges = [
    ...along(left, right).flatMap((x) => [top, bottom].map((y) => [x, y])),
    ...along(top, bottom).flatMap((y) => [left, right].map((x) => [x, y])),
  ].filter(([x, y]) => Math.hypot(x - x0, y - y0) < radiusPx);
  const limb = range(0, 2 * Math.PI, (2 * Math.PI) / LIMB_POINTS)
    .map((angle) => [x0 + (radiusPx - 1e-6) * Math.cos(angle), y0 + (radiusPx - 1e-6) * Math.sin(angle)])
    .filter(isInside);
  const places = [...edges, ...limb].map(([x, y]) => projection.invert?.([x, y]) ?? [0, 0]);
  if (places.length === 0) return null;
  // Libration tips one pole into view, and every longitude meets there.
  const poleDeg = -90 * Math.sign(projection.rotate()[1]);
  if (poleDeg && isInside(projection([0, poleDeg]) ?? [])) places.push([-180, poleDeg], [180, poleDeg]);

  // Rounded outwards, and no finer than a pixel can tell.
  const perDeg = radiusPx > 600 ? 100 : 10;
  const [lon, lat] = [0, 1].map((axis): Range => {
    const [low = 0, high = 0] = extent(places, (place) => perDeg * place[axis]);
    return [Math.floor(low) / perDeg, Math.ceil(high) / perDeg];
  });
  return { lon, lat };
}

/** The region's meridians and parallels, as far as they are in view. */
export function regionMark({ projection }: Screen, { lon, lat }: Region): RenderFunction | null {
  if (!lon && !lat) return null;
  const within = (ends: Range | null, mostDeg: number): number[] =>
    (ends ?? [-Infinity, Infinity]).map((deg) => Math.max(-mostDeg, Math.min(mostDeg, deg)));
  const [[west, east], [south, north]] = [within(lon, 179.99), within(lat, 89.99)];
  if (west === east || south === north) return null;
  const box = geoGraticule().extentMajor([
    [west, south],
    [east, north],
  ]);
  const d = geoPath(projection)({ type: "LineString", coordinates: box.precision(1).outline().coordinates[0] });
  return () =>
    d
      ? svg`<g aria-label="region" fill="none" stroke-linejoin="round"><path d=${d} stroke=${OUTLINE} stroke-width="4" /><path d=${d} stroke=${YELLOW} stroke-width="2" /></g>`
      : null;
}

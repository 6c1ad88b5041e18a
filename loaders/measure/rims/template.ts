import type { Vec2 } from "../../sky/tangent-plane.js";
import { blurred } from "../image/blur.js";
import type { Image } from "../image/image.js";
import type { Cutout } from "./cutout.js";
import type { Facets, Lighting } from "./model.js";

/** How one crater is lit, and how far a kilometre east, north and up moves its image. */
export interface CraterView {
  lighting: Lighting;
  pxPerKm: readonly [east: Vec2, north: Vec2, up: Vec2];
}

/** The pixels that are compared: the foreshortened crater and its flank, on a small grid within a cutout. */
export interface Window {
  width: number;
  height: number;
  /** The crater's centre on the grid. */
  centre: Vec2;
  /** Half the width and height of the ellipse that holds the pixels. */
  halfPx: Vec2;
  /** Each pixel's index on the grid and in the cutout, and its weight. */
  onGrid: number[];
  inCutout: number[];
  weights: number[];
}

const WINDOW_RADII = 1.5;
/** Of the ellipse's area, over which the weight rises from 0. A hard edge would make the fit jump from pixel to pixel. */
const TAPER = 0.4;

/** The window's ellipse, as the elements xx, xy and yy of the matrix whose inverse is 1 on it. */
export function ellipseOf({ pxPerKm: [east, north] }: CraterView, radiusKm: number, blurPx: number): number[] {
  const [square, pad] = [(WINDOW_RADII * radiusKm) ** 2, (2 * blurPx + 1) ** 2];
  const element = (i: number, j: number): number => square * (east[i] * east[j] + north[i] * north[j]);
  return [element(0, 0) + pad, element(0, 1), element(1, 1) + pad];
}

/** Null unless the grid, and `marginPx` around it, lies inside the cutout. */
export function windowOf(cutout: Cutout, view: CraterView, at: Vec2, radiusKm: number, marginPx = 0): Window | null {
  const [xx, xy, yy] = ellipseOf(view, radiusKm, cutout.blurPx);
  const halfPx: Vec2 = [Math.sqrt(xx), Math.sqrt(yy)];
  const [left, top] = [0, 1].map((axis) => Math.round(at[axis]) - Math.ceil(halfPx[axis]) - 2);
  const [width, height] = halfPx.map((half) => 2 * Math.ceil(half) + 5);
  if (Math.min(left, top, cutout.width - left - width, cutout.height - top - height) < marginPx) return null;
  const centre: Vec2 = [at[0] - left, at[1] - top];
  const window: Window = { width, height, centre, halfPx, onGrid: [], inCutout: [], weights: [] };
  const perDeterminant = 1 / (xx * yy - xy * xy);
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const dx = i - centre[0];
      const dy = j - centre[1];
      const inside = 1 - (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) * perDeterminant;
      if (inside <= 0) continue;
      window.onGrid.push(j * width + i);
      window.inCutout.push((top + j) * cutout.width + left + i);
      window.weights.push(Math.min(1, inside / TAPER));
    }
  }
  return window;
}

/** Each layer alone: the shading, and the bright wall. */
export const LAYERS = [
  [1, 0],
  [0, 1],
];

/** The crater as the camera would show it on a window's grid, with its two layers mixed in the given amounts. */
export function templateOf(
  { x, y, z, shading, wall }: Facets,
  [ofShading, ofWall]: readonly number[],
  view: CraterView,
  radiusKm: number,
  { width, height, centre }: Window,
  blurPx: number,
): Image {
  const values = new Float32Array(width * height);
  const [east, north, up] = view.pxPerKm;
  const [ex, nx, ux] = [radiusKm * east[0], radiusKm * north[0], radiusKm * up[0]];
  const [ey, ny, uy] = [radiusKm * east[1], radiusKm * north[1], radiusKm * up[1]];
  const pixelsPerArea = Math.abs(ex * ny - ey * nx) / view.lighting.towardsObserver[2];
  const [x0, y0] = centre;
  for (let k = 0; k < x.length; k++) {
    const light = pixelsPerArea * (ofShading * shading[k] + ofWall * wall[k]);
    if (light === 0) continue;
    const across = x0 + ex * x[k] + nx * y[k] + ux * z[k];
    const down = y0 + ey * x[k] + ny * y[k] + uy * z[k];
    if (!(across >= 0 && down >= 0 && across < width - 1 && down < height - 1)) continue;
    const at = (down | 0) * width + (across | 0);
    const right = across - (across | 0);
    const lower = light * (down - (down | 0));
    values[at] += (light - lower) * (1 - right);
    values[at + 1] += (light - lower) * right;
    values[at + width] += lower * (1 - right);
    values[at + width + 1] += lower * right;
  }
  return blurred({ width, height, values }, blurPx);
}

/** How a blurred template changes as its crater moves a pixel along x and y, and grows by a factor of e. */
export function templateSlopes({ width, height, values }: Image, [x0, y0]: Vec2, blurPx: number): Image[] {
  const [alongX, alongY, growing] = [0, 1, 2].map(() => new Float32Array(values.length));
  // Sharing a facet among four pixels blurs too.
  const variance = blurPx ** 2 + 1 / 6;
  for (let j = 1; j < height - 1; j++) {
    for (let i = 1, at = j * width + 1; i < width - 1; i++, at++) {
      alongX[at] = (values[at - 1] - values[at + 1]) / 2;
      alongY[at] = (values[at - width] - values[at + width]) / 2;
      // The crater grows, and the blur does not.
      const curvature = values[at - 1] + values[at + 1] + values[at - width] + values[at + width] - 4 * values[at];
      growing[at] = alongX[at] * (i - x0) + alongY[at] * (j - y0) - variance * curvature;
    }
  }
  return [alongX, alongY, growing].map((slopes) => ({ width, height, values: slopes }));
}

/** The Laplacian of a template at a window's pixels. */
export function detailIn({ onGrid }: Window, { width, values }: Image): Float64Array {
  const detail = new Float64Array(onGrid.length);
  for (let k = 0; k < detail.length; k++) {
    const at = onGrid[k];
    detail[k] = values[at] - 0.25 * (values[at - 1] + values[at + 1] + values[at - width] + values[at + width]);
  }
  return detail;
}

export const weighted = (values: Float64Array, weights: ArrayLike<number>): Float64Array => {
  const result = values.slice();
  for (let k = 0; k < result.length; k++) result[k] *= weights[k];
  return result;
};

export function valuesIn({ inCutout }: Window, values: Float32Array, offset = 0): Float64Array {
  const result = new Float64Array(inCutout.length);
  for (let k = 0; k < result.length; k++) result[k] = values[inCutout[k] + offset];
  return result;
}

import { withArena } from "../../maths/pixels/arena.js";
import type { Vec2 } from "../../sky/tangent-plane.js";

/** Values on a grid, row by row. The centre of the first is 0, 0. */
export interface Image {
  width: number;
  height: number;
  values: Float32Array;
}

/** A grid laid over a picture: its pixel (i, j) is centred on the stored pixel (x0Px + stepPx i, y0Px + stepPx j). */
export interface Grid {
  width: number;
  height: number;
  x0Px: number;
  y0Px: number;
  stepPx: number;
}

/** Stored pixels from `left` and `top` up to, and not including, `right` and `bottom`. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const blankLike = ({ width, height }: { width: number; height: number }): Image => ({
  width,
  height,
  values: new Float32Array(width * height),
});

export const storedOf = (grid: Grid, [i, j]: Vec2): Vec2 => [grid.x0Px + grid.stepPx * i, grid.y0Px + grid.stepPx * j];
export const onGrid = (grid: Grid, [x, y]: Vec2): Vec2 => [
  (x - grid.x0Px) / grid.stepPx,
  (y - grid.y0Px) / grid.stepPx,
];

export const wholeOf = ({ width, height }: Image): Box => ({ left: 0, top: 0, right: width, bottom: height });

/** The part of a square about a point that lies inside the picture. */
export function boxAround({ width, height }: Image, [x, y]: Vec2, halfPx: number): Box {
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, Math.round(value)));
  return {
    left: within(x - halfPx, width),
    top: within(y - halfPx, height),
    right: within(x + halfPx + 1, width),
    bottom: within(y + halfPx + 1, height),
  };
}

function meanOfValid({ width, values }: Image, corner: number, bin: number): number {
  let sum = 0;
  let count = 0;
  for (let k = 0; k < bin * bin; k++) {
    const value = values[corner + Math.floor(k / bin) * width + (k % bin)];
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** A band of rows at a time, so that the picture is never copied whole. */
function binInto(into: Image, image: Image, box: Box, bin: number): void {
  const { width, height, values } = into;
  const stride = width * bin;
  withArena((arena) => {
    const [band, sums, means] = [arena.room(bin * stride), arena.room(2 * stride), arena.room(width)];
    const [rows, row] = [arena.view(band, bin * stride), arena.view(means, width)];
    for (let j = 0; j < height; j++) {
      const start = (box.top + j * bin) * image.width + box.left;
      for (let k = 0, from = start; k < bin; k++, from += image.width)
        rows.set(image.values.subarray(from, from + stride), k * stride);
      const blanks = arena.kernel.binBand(band, stride, bin, sums, means, width);
      for (let i = 0; blanks > 0 && i < width; i++)
        if (Number.isNaN(row[i])) row[i] = meanOfValid(image, start + i * bin, bin);
      values.set(row, j * width);
    }
  });
}

/** Means of squares of `bin` pixels. Blank pixels are passed over, and a square of nothing else stays blank. */
export function binned(image: Image, bin: number, box: Box = wholeOf(image)): Image & Grid {
  const [width, height] = [box.right - box.left, box.bottom - box.top].map((side) =>
    Math.max(0, Math.floor(side / bin)),
  );
  const values = new Float32Array(width * height);
  if (bin > 1) binInto({ width, height, values }, image, box, bin);
  else {
    for (let j = 0, start = box.top * image.width + box.left; j < height; j++, start += image.width)
      values.set(image.values.subarray(start, start + width), j * width);
  }
  return { width, height, values, x0Px: box.left + (bin - 1) / 2, y0Px: box.top + (bin - 1) / 2, stepPx: bin };
}

/** How many steps from `at` the parabola through a peak and its two neighbours has its top. */
export function vertexAt(values: ArrayLike<number>, at: number, step: number): number {
  const [before, after] = [values[at - step], values[at + step]];
  return (0.5 * (before - after)) / (before + after - 2 * values[at]) || 0;
}

export function cropped(image: Image, box: Box): Image {
  const { width, height, values } = binned(image, 1, box);
  return { width, height, values };
}

/** NaN outside the image. */
export function bilinear({ width, height, values }: Image, x: number, y: number): number {
  if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) return NaN;
  const left = x | 0;
  const top = y | 0;
  const at = top * width + left;
  const upper = values[at] + (values[at + 1] - values[at]) * (x - left);
  const lower = values[at + width] + (values[at + width + 1] - values[at + width]) * (x - left);
  return upper + (lower - upper) * (y - top);
}

const MOST_SAMPLES = 20_000;

/** Values below which the given shares of the others lie, from an even sample that skips blanks. */
export function quantiles(values: ArrayLike<number>, shares: readonly number[]): number[] {
  const step = Math.max(1, values.length / MOST_SAMPLES);
  const sample: number[] = [];
  for (let at = 0; at < values.length; at += step) {
    if (Number.isFinite(values[Math.floor(at)])) sample.push(values[Math.floor(at)]);
  }
  const sorted = Float64Array.from(sample).sort();
  return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? NaN);
}

/** Blanks are passed over. */
export function largestOf(values: Float32Array): number {
  let largest = -Infinity;
  for (let at = 0; at < values.length; at++) if (values[at] > largest) largest = values[at];
  return largest;
}

import { type Arena, withArena } from "../../maths/pixels/arena.js";
import type { Image } from "./image.js";

export interface Size {
  width: number;
  height: number;
}

function gaussianTaps(sigmaPx: number): Float32Array {
  const half = new Float32Array(Math.ceil(2.8 * sigmaPx) + 1).map((_, k) => Math.exp(-0.5 * (k / sigmaPx) ** 2));
  const total = 2 * half.reduce((sum, tap) => sum + tap, 0) - half[0];
  return half.map((tap) => tap / total);
}

/** A Gaussian blur of the image at `from`, with its edges continued outwards. Returns the result's address. */
export function blurIn(arena: Arena, from: number, { width, height }: Size, sigmaPx: number): number {
  const taps = gaussianTaps(Math.max(sigmaPx, 0.1));
  const to = arena.room(width * height);
  arena.kernel.blur(from, to, width, height, arena.put(taps), taps.length - 1, arena.floats(width + 2 * taps.length));
  return to;
}

/** The weighted mean about each pixel, over a Gaussian. A wide one is worked out on a coarser grid. */
export function localMeanIn(
  arena: Arena,
  values: number,
  weights: number,
  { width, height }: Size,
  sigmaPx: number,
): number {
  const bin = Math.max(1, Math.floor(sigmaPx / 1.25));
  const coarse = { width: Math.ceil(width / bin) + 2, height: Math.ceil(height / bin) + 2 };
  const to = arena.room(width * height);
  arena.during(() => {
    const [sums, totals] = [0, 1].map(() => arena.floats(coarse.width * coarse.height));
    const lines = arena.floats(2 * width + 8);
    arena.kernel.binWeighted(values, weights, width, height, bin, sums, totals, coarse.width, lines);
    // Binning and interpolating blur too.
    const rest = Math.sqrt((sigmaPx / bin) ** 2 - (bin > 1 ? 0.25 : 0));
    const around = [sums, totals].map((image) => blurIn(arena, image, coarse, rest));
    arena.kernel.spreadMeans(...around, coarse.width, coarse.height, bin, to, width, height, lines);
  });
  return to;
}

/** The image that `work` leaves in an arena, at the address that it returns. */
export function imageFrom({ width, height }: Size, work: (arena: Arena) => number): Image {
  return { width, height, values: withArena((arena) => arena.take(work(arena), width * height)) };
}

export function blurred(image: Image, sigmaPx: number): Image {
  return imageFrom(image, (arena) => blurIn(arena, arena.put(image.values), image, sigmaPx));
}

export function localMean(image: Image, weights: Image, sigmaPx: number): Image {
  return imageFrom(image, (arena) =>
    localMeanIn(arena, arena.put(image.values), arena.put(weights.values), image, sigmaPx),
  );
}

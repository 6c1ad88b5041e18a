import { blurIn, localMeanIn, imageFrom } from "./blur.js";
import type { Image } from "./image.js";

/** The details that are compared: wider than `finePx` and narrower than `widePx`, both Gaussian sigmas. */
export interface Band {
  finePx: number;
  widePx: number;
}

/** As a share of the Moon's brightness. It keeps the noise of the night side from passing for contrast. */
const DARKEST = 0.12;

/**
 * Detail as a share of the brightness around it, which takes out exposure, haze, vignetting and an eclipse's shadow.
 * The Moon in `image` is about 1, and only pixels of some weight set the brightness around.
 */
export function localContrast(image: Image, weights: Image, { finePx, widePx }: Band): Image {
  return imageFrom(image, (arena) => {
    const values = arena.put(image.values);
    const wide = localMeanIn(arena, values, arena.put(weights.values), image, widePx);
    const fine = blurIn(arena, values, image, finePx);
    arena.kernel.relate(fine, wide, image.values.length, DARKEST);
    return fine;
  });
}

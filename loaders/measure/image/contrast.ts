import { blurIn, localMeanIn, planeFrom } from "./blur.js";
import type { Plane } from "./plane.js";

/** The details that are compared: wider than `finePx` and narrower than `widePx`, both Gaussian sigmas. */
export interface Band {
  finePx: number;
  widePx: number;
}

/** As a share of the Moon's brightness. It keeps the noise of the night side from passing for contrast. */
const DARKEST = 0.12;

/**
 * Detail as a share of the brightness around it, which takes out exposure, haze, vignetting and an eclipse's shadow.
 * The Moon in `plane` is about 1, and only pixels of some weight set the brightness around.
 */
export function localContrast(plane: Plane, weights: Plane, { finePx, widePx }: Band): Plane {
  return planeFrom(plane, (arena) => {
    const values = arena.put(plane.values);
    const wide = localMeanIn(arena, values, arena.put(weights.values), plane, widePx);
    const fine = blurIn(arena, values, plane, finePx);
    arena.kernel.relate(fine, wide, plane.values.length, DARKEST);
    return fine;
  });
}

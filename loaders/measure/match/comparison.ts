import { blurIn, imageFrom } from "../image/blur.js";
import { type Band, localContrast } from "../image/contrast.js";
import type { Image } from "../image/image.js";
import type { Superposition } from "./superpose.js";

/** How the drawing is developed to look like one photograph, and which of their details are compared. */
export interface Photometry extends Band {
  /** The albedo map was made for display, so its contrast is not the Moon's. */
  albedoPower: number;
  /** Seeing and optics, as a Gaussian sigma. */
  psfSigmaPx: number;
  /** 1 for a linear sensor, about a half for a JPEG. */
  gamma: number;
}

export const DEFAULT_PHOTOMETRY: Photometry = { finePx: 0.9, widePx: 4, albedoPower: 1.5, psfSigmaPx: 0.5, gamma: 0.7 };

/** The local contrast of both. */
export interface Comparison {
  seen: Image;
  drawn: Image;
  weights: Image;
}

/** Stray light, which tames the foot of a power curve. */
const FOOT = 0.01;

/** The drawing as this camera would show it. */
export function developed({ shade, albedo }: Superposition, { albedoPower, psfSigmaPx, gamma }: Photometry): Image {
  return imageFrom(shade, (arena) => {
    const sharp = arena.put(albedo.values);
    arena.kernel.raise(sharp, shade.values.length, FOOT, albedoPower, arena.put(shade.values));
    const soft = blurIn(arena, sharp, shade, psfSigmaPx);
    arena.kernel.raise(soft, shade.values.length, FOOT, gamma, 0);
    return soft;
  });
}

/** `seen` and `drawing` save work where either is already at hand. */
export function compare(
  both: Superposition,
  photometry: Photometry,
  { seen = localContrast(both.photo, both.weights, photometry), drawing = developed(both, photometry) } = {},
): Comparison {
  return { seen, drawn: localContrast(drawing, both.weights, photometry), weights: both.weights };
}

import type { Drawing } from "../../surface/draw.js";
import { blurred } from "../image/blur.js";
import { type Band, localContrast } from "../image/contrast.js";
import type { Photo } from "../image/photo.js";
import { blankLike, type Plane } from "../image/plane.js";
import type { PixelMap } from "../register/pixel-map.js";
import { eachRun, warped } from "./warp.js";

/** How the drawing is developed to look like one photograph, and which of their details are compared. */
export interface Look extends Band {
  /** The albedo map was made for display, so its contrast is not the Moon's. */
  albedoPower: number;
  /** Seeing and optics, as a Gaussian sigma. */
  softnessPx: number;
  /** 1 for a linear sensor, about a half for a JPEG. */
  gamma: number;
}

export const USUAL_LOOK: Look = { finePx: 0.9, widePx: 4, albedoPower: 1.5, softnessPx: 0.5, gamma: 0.7 };

/** A photograph, with the drawing laid on its grid. */
export interface Overlay {
  photo: Photo;
  shade: Plane;
  albedo: Plane;
  /** 1 on the sound and lit part of the disc, short of the limb; else 0. */
  weights: Plane;
}

/** The local contrast of both. */
export interface Comparison {
  seen: Plane;
  drawn: Plane;
  weights: Plane;
}

/** Within this of the limb, its step outweighs all craters, and slopes hide one another. */
const LIMB_PX = 4.5;
const LIMB_RADII = 0.008;
/** The sine of the Sun's altitude below which only peaks are lit. */
const DUSK = -0.015;

/** `light` is the direction to the light along u, v and the line of sight. */
export function overlayOf(photo: Photo, drawing: Drawing, map: PixelMap, light: readonly number[]): Overlay {
  const weights = blankLike(photo);
  const reach = 1 - Math.max(LIMB_RADII, (LIMB_PX * photo.stepPx) / map.disc.radiusPx);
  const [sound, out] = [photo.sound.values, weights.values];
  eachRun(photo, map, (start, length, u, v, du, dv) => {
    for (let at = start; at < start + length; at++, u += du, v += dv) {
      const square = u * u + v * v;
      if (square < reach * reach && u * light[0] + v * light[1] + Math.sqrt(1 - square) * light[2] > DUSK) {
        out[at] = sound[at];
      }
    }
  });
  const [shade, albedo] = [drawing.shade, drawing.albedo].map((layer) => warped(drawing, layer, photo, map));
  return { photo, shade, albedo, weights };
}

const CURVE_STEPS = 256;
const CURVE_TOP = 4;

/** `times` × `values` ^ `power`, by a table. A little is added first, as stray light does, to tame the curve's foot. */
function raised(values: Float32Array, power: number, times?: Float32Array): Float32Array {
  const table = new Float32Array(CURVE_STEPS * CURVE_TOP + 2).map((_, i) => (i / CURVE_STEPS + 0.01) ** power);
  const result = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const step = values[at] > 0 ? (values[at] < CURVE_TOP ? values[at] : CURVE_TOP) * CURVE_STEPS : 0;
    const i = step | 0;
    result[at] = (table[i] + (table[i + 1] - table[i]) * (step - i)) * (times ? times[at] : 1);
  }
  return result;
}

/** The drawing as this camera would show it. */
export function developed({ shade, albedo }: Overlay, { albedoPower, softnessPx, gamma }: Look): Plane {
  const light = blurred({ ...shade, values: raised(albedo.values, albedoPower, shade.values) }, softnessPx);
  return { ...light, values: raised(light.values, gamma) };
}

/** `seen` saves work where only the drawing's look has changed. */
export function compare(overlay: Overlay, look: Look, seen?: Plane): Comparison {
  const { photo, weights } = overlay;
  return {
    seen: seen ?? localContrast(photo, weights, look),
    drawn: localContrast(developed(overlay, look), weights, look),
    weights,
  };
}

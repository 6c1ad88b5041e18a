import { withArena } from "../../maths/pixels/arena.js";
import type { Vec3 } from "../../maths/vector.js";
import type { Rendering } from "../../surface/draw.js";
import { partOf, type Photo } from "../image/photo.js";
import { type Box, cropped, type Image, storedOf } from "../image/image.js";
import type { PixelMap } from "../register/pixel-map.js";

/** A photograph, with the drawing laid on its grid. The photograph itself is never resampled. */
export interface Superposition {
  photo: Photo;
  shade: Image;
  albedo: Image;
  /** 1 on the unmasked and lit part of the disc, short of the limb; else 0. */
  weights: Image;
}

/** Within this of the limb, its step outweighs all craters, and slopes hide one another. */
const LIMB_PX = 4.5;
const LIMB_RADII = 0.008;
/** The sine of the Sun's altitude below which only peaks are lit. */
const DUSK = -0.015;
/** The map is worked out at about this many knots a radius, and is linear between. */
const KNOTS_PER_RADIUS = 70;

/** `light` is the direction to the light along u, v and the line of sight. */
export function superpose(photo: Photo, drawing: Rendering, map: PixelMap, light: Vec3): Superposition {
  const { width, height } = photo;
  const radiusPx = map.disc.radiusPx / photo.stepPx;
  const cell = Math.max(6, Math.round(radiusPx / KNOTS_PER_RADIUS));
  const [columns, rows] = [Math.ceil(width / cell) + 1, Math.ceil(height / cell) + 1];
  const places = new Float32Array(2 * columns * rows);
  for (let k = 0; k < columns * rows; k++) {
    const place = map.discOf(storedOf(photo, [cell * (k % columns), cell * Math.floor(k / columns)]));
    places[2 * k] = place[0];
    places[2 * k + 1] = place[1];
  }
  return withArena((arena) => {
    const imageAt = (address: number): Image => ({ width, height, values: arena.take(address, width * height) });
    const weights = arena.put(photo.mask.values);
    const reach = 1 - Math.max(LIMB_RADII, LIMB_PX / radiusPx);
    arena.kernel.keepLitDisc(
      weights,
      width,
      height,
      arena.put(places),
      columns,
      cell,
      reach,
      arena.put(Float32Array.from(light)),
      DUSK,
    );

    const knots = arena.put(places.map((place) => drawing.centrePx + drawing.radiusPx * place));
    const [shade, albedo] = [arena.floats(width * height), arena.floats(width * height)];
    arena.kernel.warp(
      arena.put(drawing.shade),
      arena.put(drawing.albedo),
      drawing.size,
      knots,
      columns,
      cell,
      shade,
      albedo,
      width,
      height,
    );
    return { photo, shade: imageAt(shade), albedo: imageAt(albedo), weights: imageAt(weights) };
  });
}

/** A square of a superposition. */
export function tileOf({ photo, shade, albedo, weights }: Superposition, box: Box): Superposition {
  return {
    photo: partOf(photo, box),
    shade: cropped(shade, box),
    albedo: cropped(albedo, box),
    weights: cropped(weights, box),
  };
}

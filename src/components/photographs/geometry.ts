// From a picture's stored pixels (x right, y down, the first centred on 0, 0) to the page.
import { RAD_PER_DEG } from "../kit/constants.js";

const RAD_PER_ARCSEC = RAD_PER_DEG / 3600;

export type Point = [x: number, y: number];

/** As SVG's `matrix(a b c d e f)`: x' = a x + c y + e, y' = b x + d y + f. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

export const apply = ([a, b, c, d, e, f]: Affine, [x, y]: Point): Point => [a * x + c * y + e, b * x + d * y + f];

/** For a displacement, which the origin does not touch. */
export const turn = ([a, b, c, d]: Affine, [x, y]: Point): Point => [a * x + c * y, b * x + d * y];

/** `second` after `first`. */
export function compose(second: Affine, [a, b, c, d, e, f]: Affine): Affine {
  return [...turn(second, [a, b]), ...turn(second, [c, d]), ...apply(second, [e, f])];
}

export function invert([a, b, c, d, e, f]: Affine): Affine {
  const determinant = a * d - b * c;
  const linear: Affine = [d / determinant, -b / determinant, -c / determinant, a / determinant, 0, 0];
  return compose(linear, [1, 0, 0, 1, -e, -f]);
}

/** Magnifies by `scale`, and brings `from` to `to`. */
export const centring = ([x, y]: Point, scale: number, to: Point): Affine => [
  scale,
  0,
  0,
  scale,
  to[0] - scale * x,
  to[1] - scale * y,
];

/** A row of `picture_views`. */
export interface PictureView {
  file: string;
  width: number;
  height: number;
  x0_px: number;
  y0_px: number;
  step_px: number;
}

/** From a view's own coordinates, which begin at its first pixel's corner, to the picture's. */
export function pictureFromView({ x0_px, y0_px, step_px }: PictureView): Affine {
  return [step_px, 0, 0, step_px, x0_px - step_px / 2, y0_px - step_px / 2];
}

/** How an exposure lay on the sky. `north_x` and `north_y` give the Moon's north in standard coordinates. */
export type Solution = Record<
  | `plate_${"a" | "b" | "c" | "d" | "e" | "f"}`
  | `moon_${"x" | "y" | "radius"}_arcsec`
  | `north_${"x" | "y"}`
  | "pixel_mm",
  number
>;

/** To standard coordinates in arcseconds, by the plate constants alone. */
export function skyFromPicture(plate: Solution): Affine {
  const perPx = plate.pixel_mm / RAD_PER_ARCSEC;
  const [a, b, d, e] = [plate.plate_a, plate.plate_b, plate.plate_d, plate.plate_e].map((value) => value * perPx);
  return [a, d, b, e, plate.plate_c / RAD_PER_ARCSEC, plate.plate_f / RAD_PER_ARCSEC];
}

/** To the disc as the eye sees it, north up and y down, in lunar radii from its centre. */
export function discFromPicture(plate: Solution): Affine {
  const length = Math.hypot(plate.north_x, plate.north_y);
  const [sin, cos] = [plate.north_x / length, plate.north_y / length];
  // X runs to the left on the sky.
  const upright: Affine = [-cos, -sin, sin, -cos, 0, 0];
  const centred = centring([plate.moon_x_arcsec, plate.moon_y_arcsec], 1 / plate.moon_radius_arcsec, [0, 0]);
  return compose(upright, compose(centred, skyFromPicture(plate)));
}

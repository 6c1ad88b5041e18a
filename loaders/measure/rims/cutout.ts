import type { Vec2 } from "../../sky/tangent-plane.js";
import { blurred } from "../image/blur.js";
import { binned, type Grid, type Image } from "../image/image.js";

/** A picture, and what is known of the camera that took it. */
export interface RimPicture {
  picture: Image;
  /** The value of a pixel that no light of the Moon reaches. */
  black: number;
  /** Gaussian sigmas in stored pixels: of seeing and optics, and of the smoothing that tames the noise. */
  psfSigmaPx: number;
  smoothingPx: number;
}

/** The ground about one crater, with black at 0. */
export interface Cutout extends Image, Grid {
  /** The Laplacian of a Gaussian (Marr and Hildreth 1980). It takes out the slopes and stains of the ground around. */
  detail: Float32Array;
  /** Of all that has blurred `detail`, in its own pixels. */
  blurPx: number;
}

/** The narrowest smoothing that a pixel grid can do. */
const LEAST_SMOOTHING_PX = 0.55;

/** Each pixel less the mean of its four neighbours; 0 along the edges. */
function laplacian({ width, height, values }: Image): Float32Array {
  const result = new Float32Array(values.length);
  for (let j = 1; j < height - 1; j++) {
    for (let at = j * width + 1, end = at + width - 2; at < end; at++)
      result[at] = values[at] - 0.25 * (values[at - 1] + values[at + 1] + values[at - width] + values[at + width]);
  }
  return result;
}

/** Some `halfPx` stored pixels each way, binned. Null where that leaves the picture or holds a blank. */
export function cutoutOf(source: RimPicture, [x, y]: Vec2, halfPx: Vec2, bin: number): Cutout | null {
  const { picture, black } = source;
  // Bins keep to one grid over the picture, so that where the search starts cannot change them.
  const [left, top] = [x - halfPx[0], y - halfPx[1]].map((edge) => bin * Math.floor(edge / bin));
  const [right, bottom] = [x + halfPx[0], y + halfPx[1]].map((edge) => bin * Math.ceil(edge / bin));
  if (!(left >= 0 && top >= 0 && right <= picture.width && bottom <= picture.height)) return null;
  const cut = binned(picture, bin, { left, top, right, bottom });
  const { values } = cut;
  for (let at = 0; at < values.length; at++) if (Number.isNaN((values[at] -= black))) return null;
  const smoothingPx = Math.max(LEAST_SMOOTHING_PX, source.smoothingPx / bin);
  const blurPx = Math.hypot(source.psfSigmaPx / bin, smoothingPx);
  return { ...cut, detail: laplacian(blurred(cut, smoothingPx)), blurPx };
}

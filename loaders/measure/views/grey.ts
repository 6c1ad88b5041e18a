import { binned, type Grid, largestOf, type Image, quantiles } from "../image/image.js";

/** Eight bits for showing. */
export interface Grey extends Grid {
  levels: Uint8ClampedArray;
}

const MOON_SIZE = 2000;
const FRAME_SIZE = 1100;
const CURVE_STEPS = 4096;

/** `curve` takes 0 to 1, which is `black` to `white`, to the same. */
function greyOf(image: Image & Grid, black: number, white: number, curve: (share: number) => number): Grey {
  const { values, ...grid } = image;
  const table = new Uint8ClampedArray(CURVE_STEPS + 1).map((_, i) => 255 * curve(i / CURVE_STEPS));
  const levels = new Uint8ClampedArray(values.length);
  const perValue = CURVE_STEPS / (white - black || 1);
  for (let at = 0; at < values.length; at++) {
    const step = (values[at] - black) * perValue;
    levels[at] = table[step > 0 ? (step < CURVE_STEPS ? step | 0 : CURVE_STEPS) : 0];
  }
  return { ...grid, levels };
}

export function moonGrey(image: Image, grid: Grid): Grey {
  const small = binned(image, Math.ceil(Math.max(image.width, image.height) / MOON_SIZE));
  const [x0Px, y0Px] = [grid.x0Px + grid.stepPx * small.x0Px, grid.y0Px + grid.stepPx * small.y0Px];
  const [black, white] = quantiles(small.values, [0.02, 0.999]);
  return greyOf(
    { ...small, x0Px, y0Px, stepPx: grid.stepPx * small.stepPx },
    black,
    1.04 * white,
    (share) => share ** 0.85,
  );
}

/** Stretched so that faint stars and the Moon both show. */
export function frameGrey(picture: Image, withStars: boolean): Grey {
  const small = binned(picture, Math.ceil(Math.max(picture.width, picture.height) / FRAME_SIZE));
  const [black] = quantiles(small.values, [0.1]);
  const white = largestOf(small.values);
  const lift = withStars ? 300 : 2;
  return greyOf(small, black, white, (share) => Math.asinh(lift * share) / Math.asinh(lift));
}

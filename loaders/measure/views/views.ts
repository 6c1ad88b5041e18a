import sharp from "sharp";
import type { Scene } from "../../surface/scene.js";
import { binned, type Grid, type Plane, quantiles } from "../image/plane.js";
import type { MatchedCraters } from "../match/craters.js";
import type { MeasuredPicture, MeasuredPoint, View } from "../measured-picture.js";
import type { Disc } from "../register/disc.js";
import { overlayJpeg } from "./overlay.js";

/** Eight bits for showing. */
export interface Grey extends Grid {
  levels: Uint8ClampedArray;
}

const MOON_SIZE = 2000;
const FRAME_SIZE = 1100;
const CURVE_STEPS = 4096;

/** `curve` takes 0 to 1, which is `black` to `white`, to the same. */
function greyOf(plane: Plane & Grid, black: number, white: number, curve: (share: number) => number): Grey {
  const { values, ...grid } = plane;
  const table = new Uint8ClampedArray(CURVE_STEPS + 1).map((_, i) => 255 * curve(i / CURVE_STEPS));
  const levels = new Uint8ClampedArray(values.length);
  const perValue = CURVE_STEPS / (white - black || 1);
  for (let at = 0; at < values.length; at++) {
    const step = (values[at] - black) * perValue;
    levels[at] = table[step > 0 ? (step < CURVE_STEPS ? step | 0 : CURVE_STEPS) : 0];
  }
  return { ...grid, levels };
}

function moonGrey(plane: Plane, grid: Grid, gamma: number): Grey {
  const small = binned(plane, Math.ceil(Math.max(plane.width, plane.height) / MOON_SIZE));
  const [x0Px, y0Px] = [grid.x0Px + grid.stepPx * small.x0Px, grid.y0Px + grid.stepPx * small.y0Px];
  const [black, white] = quantiles(small.values, [0.02, 0.999]);
  return greyOf(
    { ...small, x0Px, y0Px, stepPx: grid.stepPx * small.stepPx },
    black,
    1.04 * white,
    (share) => share ** gamma,
  );
}

/** Stretched so that faint stars and the Moon both show. */
function frameGrey(picture: Plane, withStars: boolean): Grey {
  const small = binned(picture, Math.ceil(Math.max(picture.width, picture.height) / FRAME_SIZE));
  const [black] = quantiles(small.values, [0.1]);
  const white = small.values.reduce((most, value) => (value > most ? value : most), black);
  const lift = withStars ? 300 : 2;
  return greyOf(small, black, white, (share) => Math.asinh(lift * share) / Math.asinh(lift));
}

async function viewOf({ levels, ...grid }: Grey): Promise<View> {
  const raw = { width: grid.width, height: grid.height, channels: 1 } as const;
  return { grid, jpeg: await sharp(levels, { raw }).toColourspace("b-w").jpeg({ quality: 80 }).toBuffer() };
}

/** Copies for showing, made from bare pixels, so that nothing of the file's metadata is in them. */
export async function viewsOf(
  picture: Plane,
  matched: MatchedCraters,
  scene: Scene,
  disc: Disc,
  stars: readonly MeasuredPoint[],
): Promise<Pick<MeasuredPicture, "views" | "overlayJpeg">> {
  const { photo, drawn } = matched;
  const [photographed, whole] = [moonGrey(photo, photo, 0.85), frameGrey(picture, stars.length > 0)];
  const [moon, drawing, frame, overlay] = await Promise.all([
    viewOf(photographed),
    viewOf(moonGrey(drawn, photo, 0.85)),
    viewOf(whole),
    overlayJpeg(photographed, whole, matched, scene, disc, stars),
  ]);
  return { views: { moon, drawing, frame }, overlayJpeg: overlay };
}

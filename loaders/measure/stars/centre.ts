import { median } from "../../maths/averages.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { boxAround, cropped, type Image } from "../image/image.js";
import { evaluate, trimmedFit } from "../register/polynomial.js";

/** A star's centre in stored pixels. */
export interface Centre {
  pixel: Vec2;
  /** From the sky's noise alone. */
  sigmaPx: number;
  /** The Gaussian sigma of its image. */
  widthPx: number;
  significance: number;
}

/** Takes a sloping sky, fitted to the stamp's rim, out of the stamp. Returns the noise. */
function removeSky({ width, height, values }: Image, [x, y]: Vec2, innerPx: number): number {
  const placeOf = (at: number): Vec2 => [((at % width) - x) / innerPx, (Math.floor(at / width) - y) / innerPx];
  const rim = [...values.keys()].filter((at) => Math.hypot(...placeOf(at)) > 1 && !Number.isNaN(values[at]));
  if (rim.length < 0.2 * width * height) return NaN;
  const [places, levels] = [rim.map(placeOf), rim.map((at): Vec2 => [values[at], 0])];
  const fit = trimmedFit(places, levels, 1, { cut: 5 });
  if (!fit) return NaN;
  for (let at = 0; at < values.length; at++) values[at] -= evaluate(fit.map, placeOf(at))[0];
  const misses = fit.misses.filter((_, i) => fit.kept[i]);
  return Math.sqrt(misses.reduce((sum, miss) => sum + miss * miss, 0) / misses.length);
}

/** Mends blanks, and pixels far brighter than the optics could make one beside its neighbours. */
function removeSpikes({ width, values }: Image, noise: number): void {
  const before = values.slice();
  for (let at = 0; at < values.length; at++) {
    const around = [-1, 1, -width, width].map((step) => before[at + step]).filter(Number.isFinite);
    if (before[at] < 3.5 * Math.max(0, ...around) + 4 * noise) continue;
    values[at] = around.length > 0 ? median(around) : 0;
  }
}

interface Moments {
  sum: number;
  x: number;
  y: number;
  /** Of the squared distance from the centre. */
  square: number;
}

function momentsAbout({ width, height, values }: Image, x: number, y: number, windowPx: number): Moments {
  const moments = { sum: 0, x: 0, y: 0, square: 0 };
  const across = Float64Array.from({ length: width }, (_, i) => Math.exp(-0.5 * ((i - x) / windowPx) ** 2));
  for (let j = 0; j < height; j++) {
    const down = Math.exp(-0.5 * ((j - y) / windowPx) ** 2);
    for (let i = 0; i < width; i++) {
      const weighted = down * across[i] * values[j * width + i];
      moments.sum += weighted;
      moments.x += weighted * (i - x);
      moments.y += weighted * (j - y);
      moments.square += weighted * ((i - x) ** 2 + (j - y) ** 2);
    }
  }
  return moments;
}

/** The pixels of the star's image, by their distance from its centre. */
function profileOf(
  { width, values }: Image,
  x: number,
  y: number,
  windowPx: number,
): { at: number; distance: number }[] {
  return [...values.keys()]
    .map((at) => ({ at, distance: Math.hypot((at % width) - x, Math.floor(at / width) - y) }))
    .filter(({ distance }) => distance < 3.5 * windowPx)
    .sort((a, b) => a.distance - b.distance);
}

/** A hot pixel on the star itself. A star only fades outwards, so none may far outshine all those as near its centre. */
function findLopsided(stamp: Image, x: number, y: number, windowPx: number, noise: number): number | undefined {
  const near = profileOf(stamp, x, y, windowPx);
  return near.find(({ at, distance }) => {
    const ring = near.filter((other) => other.at !== at && Math.abs(other.distance - distance + 0.3) < 0.6);
    return (
      ring.length >= 3 && stamp.values[at] > 1.5 * Math.max(...ring.map((other) => stamp.values[other.at])) + 5 * noise
    );
  })?.at;
}

/** Gives hot pixels the value that the star's profile has at their distance. */
function mend(stamp: Image, x: number, y: number, windowPx: number, hot: readonly number[]): void {
  const near = profileOf(stamp, x, y, windowPx);
  const sound = near.filter(({ at }) => !hot.includes(at));
  for (const { at, distance } of near.filter((pixel) => hot.includes(pixel.at))) {
    const [inner, outer] = [
      sound.findLast((other) => other.distance <= distance),
      sound.find((other) => other.distance > distance),
    ];
    const share = inner && outer ? (distance - inner.distance) / (outer.distance - inner.distance) : 0;
    const [from, to] = [inner ?? outer, outer ?? inner].map((pixel) => (pixel ? stamp.values[pixel.at] : 0));
    stamp.values[at] = from + (to - from) * share;
  }
}

/** Centres the star near `guess` under a Gaussian window that follows it. Null if none settles there. */
export function centreStar(picture: Image, guess: Vec2, windowPx: number): Centre | null {
  const innerPx = 3.5 * windowPx + 2;
  const box = boxAround(picture, guess, innerPx + 3);
  const stamp = cropped(picture, box);
  let [x, y] = [guess[0] - box.left, guess[1] - box.top];
  const isInside = (): boolean => Math.min(x, y, stamp.width - 1 - x, stamp.height - 1 - y) > 2 * windowPx;
  const noise = isInside() ? removeSky(stamp, [x, y], innerPx) : NaN;
  if (Number.isNaN(noise)) return null;
  removeSpikes(stamp, noise);

  const hot: number[] = [];
  for (let round = 0; round < 40 && isInside(); round++) {
    if (hot.length > 0) mend(stamp, x, y, windowPx, hot);
    const moments = momentsAbout(stamp, x, y, windowPx);
    if (!(moments.sum > 0)) return null;
    // The share of a shift that the window sees: a half where it is as wide as the star.
    const seen = 1 - moments.square / (2 * moments.sum * windowPx ** 2);
    const [dx, dy] = [moments.x, moments.y].map((moment) => moment / moments.sum / Math.min(1, Math.max(seen, 0.4)));
    [x, y] = [x + dx, y + dy];
    if (Math.hypot(dx, dy) > 1e-3) continue;
    const lopsided = hot.length < 3 ? findLopsided(stamp, x, y, windowPx, noise) : undefined;
    if (lopsided !== undefined && hot.push(lopsided)) continue;
    if (!(seen > 0.1 && seen < 0.95)) return null;
    const noiseOfSum = Math.max(noise * windowPx * Math.sqrt(Math.PI), 1e-4 * moments.sum);
    return {
      pixel: [box.left + x, box.top + y],
      sigmaPx: (noiseOfSum * windowPx) / (Math.SQRT2 * moments.sum * seen),
      widthPx: windowPx * Math.sqrt(1 / seen - 1),
      significance: moments.sum / noiseOfSum,
    };
  }
  return null;
}

/** The width of the stars at some bright spots, as a Gaussian sigma. */
export function starWidthPx(picture: Image, pixels: readonly Vec2[]): number {
  let windowPx = 2;
  for (let round = 0; round < 3; round++) {
    const widths = pixels.flatMap((pixel) => centreStar(picture, pixel, windowPx)?.widthPx ?? []);
    windowPx = Math.min(8, Math.max(0.9, widths.length > 0 ? median(widths) : 2 * windowPx));
  }
  return windowPx;
}

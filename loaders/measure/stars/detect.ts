import { blurred, localMean } from "../image/blur.js";
import { blankLike, largestOf, type Image, vertexAt } from "../image/image.js";
import type { Disc } from "../register/disc.js";

/** A point of light, to about a pixel, and how many sigmas it stands above the sky around it. */
export interface Spot {
  xPx: number;
  yPx: number;
  significance: number;
}

const MOST_PIXELS = 3e6;
const LEAST_SIGNIFICANCE = 5;
/** Sunlit peaks and the limb's own blur reach this far, in radii. */
export const MOON_REACH = 1.03;

/** Bins the picture, with no pixel counted as brighter than the brightest of its four neighbours: a hot one stands alone. */
function binnedWithoutSpikes({ width, height, values }: Image, bin: number): Image {
  const result = blankLike({ width: Math.floor(width / bin), height: Math.floor(height / bin) });
  const out = result.values;
  const columnOf = Int32Array.from({ length: result.width * bin }, (_, x) => Math.floor(x / bin));
  for (let y = 0; y < result.height * bin; y++) {
    const start = Math.floor(y / bin) * result.width;
    const [up, down] = [y > 0 ? width : -width, y < height - 1 ? width : -width];
    for (let x = 0, at = y * width; x < columnOf.length; x++, at++) {
      const across =
        values[x > 0 ? at - 1 : at + 1] > values[at + 1] ? values[x > 0 ? at - 1 : at + 1] : values[at + 1];
      const upright = values[at - up] > values[at + down] ? values[at - up] : values[at + down];
      const neighbour = across > upright ? across : upright;
      out[start + columnOf[x]] += values[at] > neighbour ? neighbour : values[at];
    }
  }
  return result;
}

/** The points of light outside the Moon, the clearest first. Glare is smooth, and is taken out with the sky. */
export function detectSpots(picture: Image, moon: Disc): Spot[] {
  const bin = Math.max(2, Math.ceil(Math.sqrt(picture.values.length / MOST_PIXELS)));
  const small = binnedWithoutSpikes(picture, bin);
  const { width, height, values } = small;
  const storedOf = (i: number): number => bin * i + (bin - 1) / 2;
  const sky = blankLike(small);
  const reachSquared = (MOON_REACH * moon.radiusPx + 2 * bin) ** 2;
  for (let at = 0; at < values.length; at++) {
    const dx = storedOf(at % width) - moon.xPx;
    const dy = storedOf(Math.floor(at / width)) - moon.yPx;
    if (dx * dx + dy * dy > reachSquared && !Number.isNaN(values[at])) sky.values[at] = 1;
  }
  const background = localMean(small, sky, 4).values;
  for (let at = 0; at < values.length; at++) values[at] = sky.values[at] ? values[at] - background[at] : 0;
  const excess = blurred(small, 0.7).values;
  // The root keeps a star from passing for the noise around it. For Gaussian noise its mean is 0.82 √σ.
  const roots = localMean({ ...small, values: excess.map((value) => Math.sqrt(Math.abs(value))) }, sky, 18).values;
  // A sky clipped to black has no noise at all.
  const leastNoise = 1e-3 * largestOf(excess);

  const spots: Spot[] = [];
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, at = y * width + 1; x < width - 1; x++, at++) {
      const peak = excess[at];
      const significance = peak / Math.max((roots[at] / 0.82) ** 2, leastNoise);
      if (!(significance > LEAST_SIGNIFICANCE)) continue;
      if ([1, width - 1, width, width + 1].some((step) => peak <= excess[at - step] || peak < excess[at + step]))
        continue;
      spots.push({
        xPx: storedOf(x + vertexAt(excess, at, 1)),
        yPx: storedOf(y + vertexAt(excess, at, width)),
        significance,
      });
    }
  }
  return spots.sort((a, b) => b.significance - a.significance);
}

import type { Vec2 } from "../../sky/tangent-plane.js";
import { blurred } from "../image/blur.js";
import { bilinear, blankLike, type Image } from "../image/image.js";
import type { Disc } from "./disc.js";
import { evaluate, type Polynomial, termCount, trimmedFit } from "./polynomial.js";

/** The ripple's grid covers this many radii each way, in this many cells a radius. */
const RIPPLE_REACH = 1.25;
const RIPPLE_CELLS = 48;

/** Between stored pixels and places on the disc. It guides the matching, and no measurement is taken from it. */
export class PixelMap {
  constructor(
    /** Only sets the origin and the unit of the polynomial. */
    readonly disc: Disc,
    private readonly polynomial: Polynomial,
    /** What seeing and stitching add to u and to v. */
    private readonly ripple: readonly [Image, Image] | null = null,
  ) {}

  static turned(disc: Disc, turnRad: number, mirrored: boolean): PixelMap {
    const [c, s, parity] = [Math.cos(turnRad), Math.sin(turnRad), mirrored ? 1 : -1];
    // Rows run downwards, so a picture the right way round has v against y.
    const [x, y] = [Float64Array.of(0, c, -s * parity), Float64Array.of(0, s, c * parity)];
    return new PixelMap(disc, { degree: 1, x, y });
  }

  /** The smooth map through pairs of places, of the highest degree up to `mostDegree` that their number bears. */
  static through(disc: Disc, pixels: readonly Vec2[], places: readonly Vec2[], mostDegree: number): PixelMap | null {
    const degree = [5, 3, 1].find((each) => each === 1 || (each <= mostDegree && pixels.length > 7 * termCount(each)));
    const from = pixels.map((pixel) => unitOf(disc, pixel));
    // The stiffness keeps the map from running wild over an unlit half.
    const fit = trimmedFit(from, places, degree ?? 1, { stiffness: 0.002 });
    return fit && new PixelMap(disc, fit.map);
  }

  /** The same, bent to follow the mean miss of the pairs within some `reachRadii` of each place. */
  following(
    pixels: readonly Vec2[],
    places: readonly Vec2[],
    weights: readonly number[],
    reachRadii: number,
  ): PixelMap {
    const smooth = new PixelMap(this.disc, this.polynomial);
    const size = 2 * RIPPLE_REACH * RIPPLE_CELLS + 1;
    const [u, v, total] = [0, 1, 2].map(() => blankLike({ width: size, height: size }));
    pixels.forEach((pixel, k) => {
      const [i, j] = unitOf(this.disc, pixel).map((value) => Math.round((value + RIPPLE_REACH) * RIPPLE_CELLS));
      if (Math.min(i, j) < 0 || Math.max(i, j) >= size) return;
      const predicted = smooth.discOf(pixel);
      u.values[j * size + i] += weights[k] * (places[k][0] - predicted[0]);
      v.values[j * size + i] += weights[k] * (places[k][1] - predicted[1]);
      total.values[j * size + i] += weights[k];
    });
    const sigma = Math.max(1, reachRadii * RIPPLE_CELLS);
    const around = blurred(total, sigma).values;
    // Half a pair's worth of weight says that there is no ripple.
    const doubt = 0.5 / (2 * Math.PI * sigma ** 2);
    const meanOf = (sums: Image): Image => ({
      ...sums,
      values: blurred(sums, sigma).values.map((sum, at) => sum / (around[at] + doubt)),
    });
    return new PixelMap(this.disc, this.polynomial, [meanOf(u), meanOf(v)]);
  }

  discOf(pixel: Vec2): Vec2 {
    const at = unitOf(this.disc, pixel);
    const place = evaluate(this.polynomial, at);
    if (!this.ripple) return place;
    const [i, j] = [(at[0] + RIPPLE_REACH) * RIPPLE_CELLS, (at[1] + RIPPLE_REACH) * RIPPLE_CELLS];
    return [place[0] + (bilinear(this.ripple[0], i, j) || 0), place[1] + (bilinear(this.ripple[1], i, j) || 0)];
  }

  /** The inverse of `discOf`; null where that folds over. */
  pixelOf([u, v]: Vec2): Vec2 | null {
    const [{ x, y }, { xPx, yPx, radiusPx }] = [this.polynomial, this.disc];
    const perUnit = radiusPx / (x[1] * y[2] - x[2] * y[1]);
    let pixel: Vec2 = [xPx, yPx];
    for (let round = 0; round < 40; round++) {
      const place = this.discOf(pixel);
      const [du, dv] = [u - place[0], v - place[1]];
      if ((Math.abs(du) + Math.abs(dv)) * radiusPx < 1e-4) return pixel;
      pixel = [pixel[0] + perUnit * (y[2] * du - x[2] * dv), pixel[1] + perUnit * (x[1] * dv - y[1] * du)];
    }
    return null;
  }

  /** Whether the picture, shown with its first row at the top, is the Moon's mirror image. */
  get mirrored(): boolean {
    const { x, y } = this.polynomial;
    return x[1] * y[2] - x[2] * y[1] > 0;
  }
}

export function unitOf({ xPx, yPx, radiusPx }: Disc, [x, y]: Vec2): Vec2 {
  return [(x - xPx) / radiusPx, (y - yPx) / radiusPx];
}

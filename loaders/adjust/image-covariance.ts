import { LEAST_REDUNDANCY } from "../plates/snooping.js";

/** A symmetric 2×2 matrix over X and Y, reused from one measurement to the next. */
export class ImageCovariance {
  xx = 0.5;
  xy = 0.5;
  yy = 0.5;

  set(xx: number, xy: number, yy: number): this {
    this.xx = xx;
    this.xy = xy;
    this.yy = yy;
    return this;
  }

  /** Adds k · A C Aᵀ: the covariance on the plate of a crater whose own is the 3×3 at `covariance[at]`. */
  addCrater(partials: Float32Array, m: number, covariance: Float64Array, at: number, k: number): this {
    const a = 6 * m;
    // prettier-ignore
    const x0 = partials[a], x1 = partials[a + 1], x2 = partials[a + 2], y0 = partials[a + 3], y1 = partials[a + 4], y2 = partials[a + 5];
    // prettier-ignore
    const c00 = covariance[at], c01 = covariance[at + 1], c02 = covariance[at + 2], c11 = covariance[at + 4], c12 = covariance[at + 5], c22 = covariance[at + 8];
    const p0 = c00 * x0 + c01 * x1 + c02 * x2;
    const p1 = c01 * x0 + c11 * x1 + c12 * x2;
    const p2 = c02 * x0 + c12 * x1 + c22 * x2;
    this.xx += k * (p0 * x0 + p1 * x1 + p2 * x2);
    this.xy += k * (p0 * y0 + p1 * y1 + p2 * y2);
    this.yy += k * (c00 * y0 * y0 + c11 * y1 * y1 + c22 * y2 * y2 + 2 * (y0 * (c01 * y1 + c02 * y2) + c12 * y1 * y2));
    return this;
  }

  /** Adds k · B C Bᵀ: the covariance at (u, v) of the six corrections whose own is the 6×6 at `covariance[at]`. */
  addFrame(u: number, v: number, covariance: Float64Array, at: number, k: number): this {
    this.xx += k * onDisc(covariance, at, u, v);
    this.xy += k * onDisc(covariance, at + 3, u, v);
    this.yy += k * onDisc(covariance, at + 21, u, v);
    return this;
  }
}

/**
 * The standardised length of a residual x, y whose covariance is xx, xy, yy. Directions in which almost none of the
 * measurement's `variance` is left are not checked by anything, and count as zero.
 */
export function standardisedLength(x: number, y: number, xx: number, xy: number, yy: number, variance: number): number {
  const floor = LEAST_REDUNDANCY * variance;
  const determinant = xx * yy - xy * xy;
  if (xx + yy < floor) return 0;
  if (determinant > floor * (xx + yy)) return Math.sqrt((yy * x * x - 2 * xy * x * y + xx * y * y) / determinant);
  return Math.sqrt(Math.max(0, xx * x * x + 2 * xy * x * y + yy * y * y)) / (xx + yy);
}

/** (1, u, v) M (1, u, v)ᵀ for a 3×3 corner of a 6×6 matrix. */
function onDisc(m: Float64Array, at: number, u: number, v: number): number {
  return (
    m[at] +
    u * m[at + 1] +
    v * m[at + 2] +
    u * (m[at + 6] + u * m[at + 7] + v * m[at + 8]) +
    v * (m[at + 12] + u * m[at + 13] + v * m[at + 14])
  );
}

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
    for (let i = 0; i < 3; i++) {
      const row = at + 3 * i;
      const x =
        covariance[row] * partials[a] + covariance[row + 1] * partials[a + 1] + covariance[row + 2] * partials[a + 2];
      const y =
        covariance[row] * partials[a + 3] +
        covariance[row + 1] * partials[a + 4] +
        covariance[row + 2] * partials[a + 5];
      this.xx += k * partials[a + i] * x;
      this.xy += k * partials[a + i] * y;
      this.yy += k * partials[a + 3 + i] * y;
    }
    return this;
  }

  /** Adds k · B C Bᵀ: the covariance at (u, v) of the six corrections whose own is the 6×6 at `covariance[at]`. */
  addFrame(u: number, v: number, covariance: Float64Array, at: number, k: number): this {
    this.xx += k * onDisc(covariance, at, u, v);
    this.xy += k * onDisc(covariance, at + 3, u, v);
    this.yy += k * onDisc(covariance, at + 21, u, v);
    return this;
  }

  /**
   * The standardised length of a residual of which this is the covariance. Directions in which almost none of the
   * measurement's `variance` is left are not checked by anything, and count as zero.
   */
  statistic(x: number, y: number, variance: number): number {
    const { xx, xy, yy } = this;
    const floor = LEAST_REDUNDANCY * variance;
    const determinant = xx * yy - xy * xy;
    if (xx + yy < floor) return 0;
    if (determinant > floor * (xx + yy)) return Math.sqrt((yy * x * x - 2 * xy * x * y + xx * y * y) / determinant);
    return Math.sqrt(Math.max(0, xx * x * x + 2 * xy * x * y + yy * y * y)) / (xx + yy);
  }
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

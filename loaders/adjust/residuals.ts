import { type ImageCovariance, standardisedLength } from "./image-covariance.js";
import { LEAST_REDUNDANCY } from "../plates/snooping.js";

/** Each measurement's residual in one solution, and how unlikely it is. */
export class Residuals {
  /** Observed minus computed, in arcseconds. */
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly standardisedX: Float32Array;
  readonly standardisedY: Float32Array;
  readonly statistic: Float32Array;
  readonly redundancy: Float32Array;

  constructor(count: number) {
    [this.x, this.y, this.standardisedX, this.standardisedY, this.statistic, this.redundancy] = Array.from(
      { length: 6 },
      () => new Float32Array(count),
    );
  }

  /** `covariance` is the residual's own, and `variance` the measurement's. */
  record(m: number, x: number, y: number, covariance: ImageCovariance, variance: number, redundancy: number): void {
    const floor = LEAST_REDUNDANCY * variance;
    this.x[m] = x;
    this.y[m] = y;
    this.standardisedX[m] = covariance.xx > floor ? x / Math.sqrt(covariance.xx) : 0;
    this.standardisedY[m] = covariance.yy > floor ? y / Math.sqrt(covariance.yy) : 0;
    this.statistic[m] = standardisedLength(x, y, covariance.xx, covariance.xy, covariance.yy, variance);
    this.redundancy[m] = Math.max(0, redundancy);
  }
}

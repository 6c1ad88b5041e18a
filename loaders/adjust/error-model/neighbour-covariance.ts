import { ExponentialKernel } from "../../maths/exponential-kernel.js";

/** Of one frame's errors, `share` of the variance is correlated as exp(−distance / reach), in lunar radii across the disc. */
export interface Correlation {
  share: number;
  reach: number;
}

/** The covariance between some measurements of one frame, in either coordinate. */
export class NeighbourCovariance {
  private readonly kernel: ExponentialKernel;
  /** Of the part of each that is shared. */
  readonly sigmas: Float64Array;

  constructor(
    { u, v }: { u: Float64Array; v: Float64Array },
    readonly members: Int32Array,
    variances: Float64Array,
    { share, reach }: Correlation,
  ) {
    const along = (places: Float64Array): Float64Array => Float64Array.from(members, (m) => places[m]);
    this.kernel = new ExponentialKernel(along(u), along(v), 1, reach);
    this.sigmas = variances.map((variance) => Math.sqrt(share * variance));
  }

  /** The covariance of the shared part times a vector; with `between`, less its diagonal, which the weights hold already. */
  times(values: Float64Array, between: boolean): Float64Array {
    const { sigmas } = this;
    const scaled = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) scaled[i] = sigmas[i] * values[i];
    const result = this.kernel.times(scaled);
    for (let i = 0; i < values.length; i++) result[i] = sigmas[i] * (between ? result[i] - scaled[i] : result[i]);
    return result;
  }
}

import { median } from "../../maths/averages.js";
import type { NormalEquations } from "../../maths/normal-equations.js";
import { addBandTimes, addTransposedBandTimes, SparseBuilder, type SparseRows } from "../../maths/sparse-rows.js";
import type { Linearisation } from "../linearise.js";
import type { MeasurementPartials } from "../parameters/block.js";
import { addMeasurementRows } from "../shared-design.js";
import { addBandNormal } from "../shared-normals.js";
import type { Predictions } from "./predictions.js";

/** A residual this many times the median is left out of the fit. */
const LONGEST = 3.5;

/** One frame's prediction errors, to which smooth fields are fitted without solving the network. */
export class FrameFit {
  /** Each measurement's own variance, as now estimated, and 1 where it counts. */
  readonly variances: Float64Array;
  readonly inlier: Uint8Array;
  /** What the last `subtract` left. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** After `weigh`: a measurement's 2×2 weight, and its residual times that. */
  readonly weight = new Float64Array(4);
  readonly weighted = new Float64Array(2);

  constructor(
    readonly linearised: Linearisation,
    readonly frame: number,
    readonly members: Int32Array,
    private readonly predictions: Predictions,
  ) {
    const { weights } = linearised.adjustment.measurements;
    this.variances = Float64Array.from(members, (m) => 1 / weights[m]);
    this.inlier = new Uint8Array(members.length).fill(1);
    this.x = Float64Array.from(members, (m) => predictions.x[m]);
    this.y = Float64Array.from(members, (m) => predictions.y[m]);
  }

  /** The design matrix of the six corrections and then of these parts, each with its number of parameters. */
  design(parts: readonly (readonly [MeasurementPartials, size: number])[]): SparseRows & { size: number } {
    const { u, v } = this.linearised;
    const affine: MeasurementPartials = (m, add) => {
      for (let i = 0; i < 3; i++) {
        const basis = i === 0 ? 1 : i === 1 ? u[m] : v[m];
        add(i, basis, 0);
        add(3 + i, 0, basis);
      }
    };
    let size = 0;
    const writers = [[affine, 6] as const, ...parts].map(([partials, own]) => [partials, (size += own) - own] as const);
    const rows = new SparseBuilder(this.members.length, 2);
    addMeasurementRows(rows, writers, this.members);
    return { ...rows.finish(), size };
  }

  weigh(i: number, x = this.x[i], y = this.y[i]): void {
    const { weight, weighted } = this;
    const { covariance } = this.predictions;
    const at = 3 * this.members[i];
    const xx = covariance[at] + this.variances[i];
    const yy = covariance[at + 2] + this.variances[i];
    const determinant = xx * yy - covariance[at + 1] ** 2;
    weight[0] = yy / determinant;
    weight[1] = weight[2] = -covariance[at + 1] / determinant;
    weight[3] = xx / determinant;
    weighted[0] = weight[0] * x + weight[1] * y;
    weighted[1] = weight[2] * x + weight[3] * y;
  }

  /** The corrections are all but free. */
  equations(design: SparseRows & { size: number }): NormalEquations {
    const { size } = design;
    const [normal, right, whole] = [new Float64Array(size * size), new Float64Array(size), { start: 0, stride: size }];
    this.members.forEach((m, i) => {
      if (!this.inlier[i]) return;
      this.weigh(i, this.predictions.x[m], this.predictions.y[m]);
      addBandNormal(design, i, this.weight, normal, whole);
      addTransposedBandTimes(design, i, this.weighted, 1, right);
    });
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) normal[j * size + i] = normal[i * size + j];
    for (let i = 0; i < size; i++) normal[i * size + i] = normal[i * size + i] * (1 + 1e-11) + (i < 6 ? 1e-6 : 0);
    return { normal, right };
  }

  subtract(design: SparseRows, values: Float64Array): void {
    const left = new Float64Array(2);
    this.members.forEach((m, i) => {
      left[0] = this.predictions.x[m];
      left[1] = this.predictions.y[m];
      addBandTimes(design, i, values, -1, left);
      this.x[i] = left[0];
      this.y[i] = left[1];
    });
  }

  /** Judges by the median, so that a frame whose sigmas are far too small keeps its measurements. */
  findInliers(): void {
    const squares = this.x.map((x, i) => {
      this.weigh(i);
      return x * this.weighted[0] + this.y[i] * this.weighted[1];
    });
    const limit = LONGEST ** 2 * Math.max(1, median(squares));
    squares.forEach((square, i) => (this.inlier[i] = Number(square <= limit)));
  }

  /** Of each prediction error, in the direction in which it is least. */
  leastVariances(): Float64Array {
    const { covariance: c } = this.predictions;
    return this.variances.map((variance, i) => {
      const at = 3 * this.members[i];
      return variance + (c[at] + c[at + 2]) / 2 - Math.sqrt(((c[at] - c[at + 2]) / 2) ** 2 + c[at + 1] ** 2);
    });
  }

  /** What would be left in each X and Y if its crater were solved with it. */
  leftOver(): [Float64Array, Float64Array] {
    const [x, y] = [new Float64Array(this.x.length), new Float64Array(this.x.length)];
    this.variances.forEach((variance, i) => {
      this.weigh(i);
      x[i] = variance * this.weighted[0];
      y[i] = variance * this.weighted[1];
    });
    return [x, y];
  }
}

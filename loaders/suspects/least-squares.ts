import { cholesky, type Square, squareAt, times, transposed, tryInverse } from "../maths/small.js";

export interface Solved {
  estimate: Float64Array;
  /** Of the last few parameters. */
  covariance: Square;
  /** The weighted squares that the fit leaves, the priors' among them. */
  squares: number;
  /** Of the normal matrix. */
  logDeterminant: number;
}

/** Least squares for a few dozen parameters, of which each observation may touch only some. */
export class LeastSquares {
  /** Its lower triangle. */
  private readonly normal: Square;
  private readonly right: Float64Array;
  private squares = 0;

  constructor(private readonly size: number) {
    this.normal = new Float64Array(size * size);
    this.right = new Float64Array(size);
  }

  /** `columns` ascend. */
  add(columns: readonly number[], partials: readonly number[], misfit: number, weight: number): void {
    const { size, normal, right } = this;
    this.squares += weight * misfit * misfit;
    for (let i = 0; i < columns.length; i++) {
      const weighted = weight * partials[i];
      const row = columns[i] * size;
      right[columns[i]] += weighted * misfit;
      for (let j = 0; j <= i; j++) normal[row + columns[j]] += weighted * partials[j];
    }
  }

  /** `priors` are each parameter's weight towards zero. Null if the equations are singular. */
  solve(priors: readonly number[], last: number): Solved | null {
    const { size } = this;
    const normal = this.normal.slice();
    priors.forEach((weight, i) => (normal[i * size + i] += weight));
    const lower = cholesky(normal);
    if (!lower) return null;
    const estimate = this.right.slice();
    let [squares, logDeterminant] = [this.squares, 0];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) estimate[i] -= lower[i * size + j] * estimate[j];
      estimate[i] /= lower[i * size + i];
      squares -= estimate[i] ** 2;
      logDeterminant += 2 * Math.log(lower[i * size + i]);
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) estimate[i] -= lower[j * size + i] * estimate[j];
      estimate[i] /= lower[i * size + i];
    }
    const corner = squareAt(lower, (size - last) * (size + 1), size, last);
    const covariance = tryInverse(times(corner, transposed(corner)));
    return covariance && { estimate, covariance, squares, logDeterminant };
  }
}

import { indices } from "./averages.js";
import { cholesky, definite, inner, type Square } from "./small.js";

/** What some measurements say of a few unknowns: normal · unknowns = right. The matrix is symmetric, and held whole. */
export interface NormalEquations {
  normal: Square;
  right: Float64Array;
}

/** The same with `weight` added for the unknowns from `first` on: a prior of zero mean. */
export function withPrior({ normal, right }: NormalEquations, first: number, weight: Square): NormalEquations {
  const [sum, size] = [normal.slice(), Math.round(Math.sqrt(weight.length))];
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) sum[(first + i) * right.length + first + j] += weight[i * size + j];
  return { normal: sum, right };
}

/** What they say of the other unknowns, once those from `from` up to `to` are eliminated. */
export function eliminated(equations: NormalEquations, from: number, to: number): NormalEquations {
  const [normal, right, size] = [equations.normal.slice(), equations.right.slice(), equations.right.length];
  for (let pivot = from; pivot < to; pivot++) {
    for (let i = 0; i < size; i++) {
      const factor = normal[i * size + pivot] / normal[pivot * size + pivot];
      if (factor === 0 || (i >= from && i <= pivot)) continue;
      for (let j = 0; j < size; j++) normal[i * size + j] -= factor * normal[pivot * size + j];
      right[i] -= factor * right[pivot];
    }
  }
  const left = indices(size).filter((i) => i < from || i >= to);
  const reduced = new Float64Array(left.length ** 2);
  left.forEach((i, row) => left.forEach((j, column) => (reduced[row * left.length + column] = normal[i * size + j])));
  return { normal: reduced, right: Float64Array.from(left, (i) => right[i]) };
}

/** The unknowns, how far they lower χ², and the logarithm of the matrix's determinant. */
export function solved({ normal, right }: NormalEquations): {
  values: Float64Array;
  gain: number;
  logDeterminant: number;
} {
  const [lower, values, size] = [definite(cholesky(normal)), right.slice(), right.length];
  let logDeterminant = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) values[i] -= lower[i * size + j] * values[j];
    values[i] /= lower[i * size + i];
    logDeterminant += 2 * Math.log(lower[i * size + i]);
  }
  const gain = inner(values, values);
  for (let i = size - 1; i >= 0; i--) {
    values[i] /= lower[i * size + i];
    for (let j = 0; j < i; j++) values[j] -= lower[i * size + j] * values[i];
  }
  return { values, gain, logDeterminant };
}

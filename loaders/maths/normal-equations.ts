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

/** Solves L Lᵀ x = right, for Cholesky's L. */
export function substituted(lower: Square, right: Float64Array): Float64Array {
  const [values, size] = [right.slice(), right.length];
  for (let i = 0; i < size; i++) {
    let sum = values[i];
    for (let j = 0; j < i; j++) sum -= lower[i * size + j] * values[j];
    values[i] = sum / lower[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    values[i] /= lower[i * size + i];
    for (let j = 0; j < i; j++) values[j] -= lower[i * size + j] * values[i];
  }
  return values;
}

/** The unknowns, how far they lower χ², and the logarithm of the matrix's determinant. */
export function solved({ normal, right }: NormalEquations): {
  values: Float64Array;
  gain: number;
  logDeterminant: number;
} {
  const lower = definite(cholesky(normal));
  const values = substituted(lower, right);
  const logDeterminant = right.reduce((total, _, i) => total + 2 * Math.log(lower[i * (right.length + 1)]), 0);
  return { values, gain: inner(values, right), logDeterminant };
}

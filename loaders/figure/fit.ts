import type { Network } from "../adjust/network.js";
import { median } from "../maths/averages.js";
import { inner, longInner } from "../maths/small.js";
import type { Vec3 } from "../maths/vector.js";
import { inverseOf, sandwich, type Square, squareOf, traceOfProduct } from "./square.js";

/**
 * One component of a crater's position, less what it is compared with. It is whitened: with the measurement error and
 * the scatter about the model together, a crater's equations have unit variance and no correlation among themselves.
 */
export interface Equation {
  /** Index into the network. */
  crater: number;
  /** How `value` changes with the crater's position. */
  perKm: Vec3;
  /** How the model changes with each parameter. */
  design: readonly number[];
  value: number;
}

/** The normal equations, with the sum of the squared values. */
export interface Normals {
  count: number;
  normal: Square;
  right: number[];
  squares: number;
}

export interface Fit extends Normals {
  values: number[];
  inverse: Square;
}

/** The covariance that the measurements give the normal equations' right-hand side. */
export interface Propagated {
  full: Square;
  /** As if the craters were independent. */
  own: Square;
}

export interface FitErrors {
  /** From the measurements alone, with the craters' full correlation. */
  measurement: Square;
  /** With the scatter about the model too, taken as independent from crater to crater. */
  total: Square;
}

/** With fewer spare equations the scatter about a model cannot be judged. */
const LEAST_REDUNDANCY = 5;

export function normalsOf(equations: readonly Equation[], size: number): Normals {
  const [sums, right] = [new Float64Array(size * size), new Float64Array(size)];
  let squares = 0;
  for (const { design, value } of equations) {
    squares += value * value;
    for (let i = 0; i < size; i++) {
      right[i] += design[i] * value;
      for (let j = 0; j <= i; j++) sums[i * size + j] += design[i] * design[j];
    }
  }
  const normal = squareOf(size, (i, j) => sums[Math.max(i, j) * size + Math.min(i, j)]);
  return { count: equations.length, normal, right: [...right], squares };
}

/** Null where the craters are too few or too close together. */
export function solve(normals: Normals): Fit | null {
  const inverse = normals.count >= normals.right.length + LEAST_REDUNDANCY ? inverseOf(normals.normal) : null;
  return inverse && { ...normals, inverse, values: inverse.map((row) => inner(row, normals.right)) };
}

/** As `Network.applyCovariance`, but as if the craters were independent. */
function applyOwnCovariance({ covarianceKm2: c }: Network, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) {
    const first = i - (i % 3);
    result[i] = c[3 * i] * vector[first] + c[3 * i + 1] * vector[first + 1] + c[3 * i + 2] * vector[first + 2];
  }
  return result;
}

/** Costs one `applyCovariance` for each of the `size` unknowns. */
export function propagate(equations: readonly Equation[], size: number, network: Network): Propagated {
  // The right-hand sides are these vectors times the craters' positions.
  const gradients = Array.from({ length: size }, () => new Float64Array(network.positionKm.length));
  for (const { crater, perKm, design } of equations) {
    for (let i = 0; i < size; i++) for (let k = 0; k < 3; k++) gradients[i][3 * crater + k] += design[i] * perKm[k];
  }
  const between = (applied: Float64Array[]): Square => {
    const lower = gradients.map((gradient, i) => applied.slice(0, i + 1).map((other) => longInner(gradient, other)));
    return squareOf(size, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]);
  };
  return {
    full: between(
      network.applyCovarianceToEach?.(gradients) ?? gradients.map((gradient) => network.applyCovariance(gradient)),
    ),
    own: between(gradients.map((gradient) => applyOwnCovariance(network, gradient))),
  };
}

/** The weights ignore the correlation between craters; these errors do not. */
export function errorsOf(
  { count, normal, right, squares, values, inverse }: Fit,
  { full, own }: Propagated,
): FitErrors {
  const size = values.length;
  const assumed = squareOf(size, (i, j) => full[i][j] + normal[i][j] - own[i][j]);
  // The fit absorbs errors that craters share, which hides part of the scatter from the weights.
  const expectedSquares = count - traceOfProduct(inverse, assumed);
  const excess = Math.max(0, (squares - inner(values, right) - expectedSquares) / (count - size));
  const widened = squareOf(size, (i, j) => assumed[i][j] + excess * normal[i][j]);
  return { measurement: sandwich(inverse, full), total: sandwich(inverse, widened) };
}

/** The median of χ² with one degree of freedom. */
const MEDIAN_SQUARE = 0.4549;

/** The variance to add to each stated one so that the residuals have their expected median size. */
export function scatterVariance(residuals: readonly number[], variances: readonly number[]): number {
  if (residuals.length === 0) return 0;
  const needed = residuals.map((residual, i) => residual ** 2 / MEDIAN_SQUARE - variances[i]);
  return Math.max(0, median(needed));
}

export function rmsOf(values: readonly number[]): number {
  return Math.sqrt(inner(values, values) / values.length);
}

export function positionOf({ positionKm }: Network, crater: number): Vec3 {
  return [positionKm[3 * crater], positionKm[3 * crater + 1], positionKm[3 * crater + 2]];
}

/** The covariance of a crater's position along two directions. */
export function covarianceAlong({ covarianceKm2 }: Network, crater: number, a: Vec3, b: Vec3): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) sum += a[i] * covarianceKm2[9 * crater + 3 * i + j] * b[j];
  return sum;
}

import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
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

export interface Fit {
  equations: readonly Equation[];
  values: number[];
  normal: Square;
  inverse: Square;
}

export interface FitErrors {
  /** From the measurements alone, with the craters' full correlation. */
  measurement: Square;
  /** With the scatter about the model too, taken as independent from crater to crater. */
  total: Square;
}

/** With fewer spare equations the scatter about a model cannot be judged. */
const LEAST_REDUNDANCY = 5;

/** Weighted least squares. Null where the craters are too few or too close together. */
export function fitEquations(equations: readonly Equation[]): Fit | null {
  const size = equations[0]?.design.length ?? 0;
  if (equations.length < size + LEAST_REDUNDANCY) return null;
  const normal = squareOf(size, () => 0);
  const right = new Float64Array(size);
  for (const { design, value } of equations) {
    for (let i = 0; i < size; i++) {
      right[i] += design[i] * value;
      for (let j = 0; j < size; j++) normal[i][j] += design[i] * design[j];
    }
  }
  const inverse = inverseOf(normal);
  return inverse && { equations, values: inverse.map((row) => inner(row, right)), normal, inverse };
}

/** As `Network.applyCovariance`, but as if the craters were independent. */
function applyOwnCovariance({ covarianceKm2 }: Network, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) {
    const first = i - (i % 3);
    for (let k = 0; k < 3; k++) result[i] += covarianceKm2[3 * i + k] * vector[first + k];
  }
  return result;
}

/** The weights ignore the correlation between craters; these errors do not. One `applyCovariance` a parameter. */
export function errorsOf({ equations, values, normal, inverse }: Fit, network: Network): FitErrors {
  const size = values.length;
  // The right-hand sides of the normal equations are these vectors times the craters' positions.
  const gradients = values.map(() => new Float64Array(network.positionKm.length));
  let squares = 0;
  for (const { crater, perKm, design, value } of equations) {
    for (let i = 0; i < size; i++) for (let k = 0; k < 3; k++) gradients[i][3 * crater + k] += design[i] * perKm[k];
    squares += (value - inner(design, values)) ** 2;
  }
  const between = (applied: Float64Array[]): Square => squareOf(size, (i, j) => inner(gradients[i], applied[j]));
  const full = between(gradients.map((gradient) => network.applyCovariance(gradient)));
  const own = between(gradients.map((gradient) => applyOwnCovariance(network, gradient)));
  const assumed = squareOf(size, (i, j) => full[i][j] + normal[i][j] - own[i][j]);

  // The fit absorbs errors that craters share, which hides part of the scatter from the weights.
  const expectedSquares = equations.length - traceOfProduct(inverse, assumed);
  const excess = Math.max(0, (squares - expectedSquares) / (equations.length - size));
  const widened = squareOf(size, (i, j) => assumed[i][j] + excess * normal[i][j]);
  return { measurement: sandwich(inverse, full), total: sandwich(inverse, widened) };
}

/** The median of χ² with one degree of freedom. */
const MEDIAN_SQUARE = 0.4549;

/** The variance to add to each stated one so that the residuals have their expected median size. */
export function scatterVariance(residuals: readonly number[], variances: readonly number[]): number {
  if (residuals.length === 0) return 0;
  const needed = Float64Array.from(residuals, (residual, i) => residual ** 2 / MEDIAN_SQUARE - variances[i]).sort();
  return Math.max(0, needed[needed.length >> 1]);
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
  for (let k = 0; k < 9; k++) sum += a[Math.floor(k / 3)] * covarianceKm2[9 * crater + k] * b[k % 3];
  return sum;
}

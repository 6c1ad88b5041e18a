import { median } from "../../maths/averages.js";
import { timesVector, tryInverse } from "../../maths/small.js";
import type { Vec2 } from "../../sky/tangent-plane.js";

export const termCount = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;

/** 1, x, y, x², xy, y², … */
export function monomials(
  x: number,
  y: number,
  degree: number,
  terms = new Float64Array(termCount(degree)),
): Float64Array {
  terms[0] = 1;
  for (let order = 1, at = 1; order <= degree; order++) {
    for (let k = 0; k < order; k++, at++) terms[at] = terms[at - order] * x;
    terms[at] = terms[at - order - 1] * y;
    at++;
  }
  return terms;
}

/** A map of the plane. It takes points of about unit size. */
export interface Polynomial {
  degree: number;
  x: Float64Array;
  y: Float64Array;
}

const scratch = new Float64Array(termCount(9));

export function evaluate({ degree, x, y }: Polynomial, at: Vec2): Vec2 {
  const terms = monomials(at[0], at[1], degree, scratch);
  let sumX = 0;
  let sumY = 0;
  for (let i = 0; i < x.length; i++) {
    sumX += x[i] * terms[i];
    sumY += y[i] * terms[i];
  }
  return [sumX, sumY];
}

/** Least squares. `stiffness` is a weight that holds the terms beyond the first degree towards zero. */
export function fitPolynomial(
  from: readonly Vec2[],
  to: readonly Vec2[],
  weights: ArrayLike<number>,
  degree: number,
  stiffness = 0,
): Polynomial | null {
  const n = termCount(degree);
  const [normal, rightX, rightY, terms] = [n * n, n, n, n].map((length) => new Float64Array(length));
  for (let p = 0; p < from.length; p++) {
    if (!weights[p]) continue;
    monomials(from[p][0], from[p][1], degree, terms);
    for (let i = 0; i < n; i++) {
      const weighted = weights[p] * terms[i];
      rightX[i] += weighted * to[p][0];
      rightY[i] += weighted * to[p][1];
      for (let j = 0; j <= i; j++) normal[i * n + j] += weighted * terms[j];
    }
  }
  for (let i = 3; i < n; i++) normal[i * n + i] += stiffness;
  const inverse = tryInverse(normal);
  return inverse && { degree, x: timesVector(inverse, rightX), y: timesVector(inverse, rightY) };
}

export function missesOf(map: Polynomial, from: readonly Vec2[], to: readonly Vec2[]): number[] {
  return from.map((point, i) => {
    const [x, y] = evaluate(map, point);
    return Math.sqrt((x - to[i][0]) ** 2 + (y - to[i][1]) ** 2);
  });
}

export interface TrimmedFit {
  map: Polynomial;
  misses: number[];
  kept: boolean[];
}

/** Fits again and again, leaving out the points that miss by over `cut` times the median. */
export function trimmedFit(
  from: readonly Vec2[],
  to: readonly Vec2[],
  degree: number,
  { cut = 3.5, stiffness = 0, start = from.map(() => true) } = {},
): TrimmedFit | null {
  let fit: TrimmedFit | null = null;
  for (let round = 0, kept = start; round < 5; round++) {
    const map = fitPolynomial(from, to, kept.map(Number), degree, stiffness);
    if (!map) break;
    const [misses, before] = [missesOf(map, from, to), kept];
    const limit = cut * median(misses.filter((_, i) => before[i]));
    kept = misses.map((miss) => miss <= limit);
    fit = { map, misses, kept };
  }
  return fit;
}

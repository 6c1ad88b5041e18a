import type { Square } from "../maths/small.js";
import type { Vec2 } from "../sky/tangent-plane.js";

/** Turner's six constants: X = a x + b y + c, Y = d x + e y + f. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export interface AffineFit {
  map: Affine;
  /** The variance of a fitted coordinate at (x, y) is the quadratic form of this in (1, x, y), for unit weight. */
  cofactor: Square;
}

export const mapped = (m: Affine, p: Vec2): Vec2 => [
  m[0] * p[0] + m[1] * p[1] + m[2],
  m[3] * p[0] + m[4] * p[1] + m[5],
];
export const minus = (a: Vec2, b: Vec2): Vec2 => [a[0] - b[0], a[1] - b[1]];
export const lengthOf = (a: Vec2): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);
export const measuredOf = (point: { xMm: number; yMm: number }): Vec2 => [point.xMm, point.yMm];
export const determinant = (m: Affine): number => m[0] * m[4] - m[1] * m[3];
export const meanScale = (m: Affine): number => Math.sqrt(Math.abs(determinant(m)));
export const cofactorAt = (c: Square, p: Vec2): number =>
  c[0] + p[0] * (2 * c[1] + p[0] * c[4]) + p[1] * (2 * c[2] + 2 * p[0] * c[5] + p[1] * c[8]);

/** `outer` after `inner`. */
export function composed(outer: Affine, inner: Affine): Affine {
  return [
    outer[0] * inner[0] + outer[1] * inner[3],
    outer[0] * inner[1] + outer[1] * inner[4],
    outer[0] * inner[2] + outer[1] * inner[5] + outer[2],
    outer[3] * inner[0] + outer[4] * inner[3],
    outer[3] * inner[1] + outer[4] * inner[4],
    outer[3] * inner[2] + outer[4] * inner[5] + outer[5],
  ];
}

export function inverted(m: Affine): Affine {
  const k = 1 / determinant(m);
  return [k * m[4], -k * m[1], k * (m[1] * m[5] - m[4] * m[2]), -k * m[3], k * m[0], k * (m[3] * m[2] - m[0] * m[5])];
}

/** 0 for a map that keeps shapes, mirrored or not; 1 for one that flattens the plane to a line. */
export function distortion([a, b, , d, e]: Affine): number {
  const [direct, mirrored] = [Math.hypot(a + e, b - d), Math.hypot(a - e, b + d)];
  return Math.min(direct, mirrored) / Math.max(direct, mirrored);
}

/** Propagating a cofactor matrix through this restates it for new coordinates, which `toOld` takes to its own. */
export function basisChange(toOld: Affine): Square {
  return Float64Array.of(1, toOld[2], toOld[5], 0, toOld[0], toOld[3], 0, toOld[1], toOld[4]);
}

/** Points narrower than this fraction of their length count as a line. */
const NARROWEST = 0.005;

function centroid(points: readonly Vec2[], weights?: ArrayLike<number>): { x: number; y: number; total: number } {
  const sums = { x: 0, y: 0, total: 0 };
  for (let i = 0; i < points.length; i++) {
    const w = weights ? weights[i] : 1;
    sums.total += w;
    sums.x += w * points[i][0];
    sums.y += w * points[i][1];
  }
  return { x: sums.x / sums.total, y: sums.y / sums.total, total: sums.total };
}

/** Weighted least squares; null if fewer than three points have weight, or they lie in a line on either side. */
export function fitAffine(from: readonly Vec2[], to: readonly Vec2[], weights?: ArrayLike<number>): AffineFit | null {
  const { x: x0, y: y0, total } = centroid(from, weights);
  const { x: u0, y: v0 } = centroid(to, weights);
  // prettier-ignore
  let xx = 0, xy = 0, yy = 0, xu = 0, yu = 0, xv = 0, yv = 0;
  for (let i = 0; i < from.length; i++) {
    const w = weights ? weights[i] : 1;
    const x = from[i][0] - x0;
    const y = from[i][1] - y0;
    xx += w * x * x;
    xy += w * x * y;
    yy += w * y * y;
    xu += w * x * (to[i][0] - u0);
    yu += w * y * (to[i][0] - u0);
    xv += w * x * (to[i][1] - v0);
    yv += w * y * (to[i][1] - v0);
  }
  const spread = xx * yy - xy * xy;
  if (!(spread > (NARROWEST * (xx + yy)) ** 2) || xx + yy < 1e-20 * total * (x0 * x0 + y0 * y0)) return null;
  // prettier-ignore
  const p = yy / spread, q = -xy / spread, r = xx / spread;
  // prettier-ignore
  const a = p * xu + q * yu, b = q * xu + r * yu, d = p * xv + q * yv, e = q * xv + r * yv;
  if (!(Math.abs(a * e - b * d) > 1e-6 * (a * a + b * b + d * d + e * e))) return null;
  const gx = -(p * x0 + q * y0);
  const gy = -(q * x0 + r * y0);
  return {
    map: [a, b, u0 - a * x0 - b * y0, d, e, v0 - d * x0 - e * y0],
    cofactor: Float64Array.of(1 / total - gx * x0 - gy * y0, gx, gy, gx, p, q, gy, q, r),
  };
}

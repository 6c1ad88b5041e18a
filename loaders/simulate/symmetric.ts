import type { Vec3 } from "../maths/vector.js";

/** A symmetric 3×3 matrix as xx, xy, xz, yy, yz, zz. */
export type Symmetric = Float64Array;

/** Σ weight · a aᵀ: the normal matrix of measurements along the directions a. */
export function normalOf(measurements: readonly (readonly [along: Vec3, weight: number])[]): Symmetric {
  const sum = new Float64Array(6);
  for (const [[x, y, z], weight] of measurements) {
    [x * x, x * y, x * z, y * y, y * z, z * z].forEach((product, i) => (sum[i] += weight * product));
  }
  return sum;
}

export function accumulate(sum: Symmetric, term: Symmetric, factor = 1): void {
  for (let i = 0; i < 6; i++) sum[i] += factor * term[i];
}

/** uᵀ (A + factor · B)⁻¹ u, by cofactors and with nothing allocated: it runs for every crater and candidate. */
export function varianceAlong(u: Vec3, a: Symmetric, b: Symmetric, factor: number): number {
  const xx = a[0] + factor * b[0];
  const xy = a[1] + factor * b[1];
  const xz = a[2] + factor * b[2];
  const yy = a[3] + factor * b[3];
  const yz = a[4] + factor * b[4];
  const zz = a[5] + factor * b[5];
  const cxx = yy * zz - yz * yz;
  const cxy = xz * yz - xy * zz;
  const cxz = xy * yz - xz * yy;
  const diagonal = u[0] * u[0] * cxx + u[1] * u[1] * (xx * zz - xz * xz) + u[2] * u[2] * (xx * yy - xy * xy);
  const across = u[0] * u[1] * cxy + u[0] * u[2] * cxz + u[1] * u[2] * (xy * xz - xx * yz);
  return (diagonal + 2 * across) / (xx * cxx + xy * cxy + xz * cxz);
}

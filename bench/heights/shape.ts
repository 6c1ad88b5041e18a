import { Matrix, solve } from "ml-matrix";
import { HARMONICS } from "../../loaders/maths/harmonics.js";
import { inner } from "../../loaders/maths/small.js";
import type { Vec3 } from "../../loaders/maths/vector.js";

/** The surface of degree 2 that best fits heights in these directions. */
export function fitShape(ups: readonly Vec3[], heightsKm: readonly number[]): (up: Vec3) => number {
  const termsAt = (up: Vec3): number[] => HARMONICS.map(({ at }) => at(up));
  const coefficients = solve(new Matrix(ups.map(termsAt)), Matrix.columnVector([...heightsKm])).to1DArray();
  return (up) => inner(termsAt(up), coefficients);
}

import { inner, inverseFactor, tryInverse } from "../maths/small.js";

/** A small dense matrix, as rows. */
export type Square = number[][];

export function squareOf(size: number, at: (row: number, column: number) => number): Square {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => at(row, column)));
}

/** The rows and columns `kept`. */
export function partOf(matrix: Square, kept: readonly number[]): Square {
  return kept.map((i) => kept.map((j) => matrix[i][j]));
}

/** R M Rᵀ for a symmetric M: the covariance of the combinations that the rows of R make. */
export function sandwich(rows: readonly ArrayLike<number>[], middle: Square): Square {
  const half = rows.map((row) => middle.map((column) => inner(row, column)));
  return squareOf(rows.length, (i, j) => inner(half[i], rows[j]));
}

/** The trace of the product of two symmetric matrices. */
export function traceOfProduct(a: Square, b: Square): number {
  return a.reduce((sum, row, i) => sum + inner(row, b[i]), 0);
}

function viaFlat(operation: (flat: number[]) => Float64Array | null, matrix: Square): Square | null {
  const flat = operation(matrix.flat());
  return flat && matrix.map((row, i) => row.map((_, j) => flat[i * row.length + j]));
}

/** W with W M Wᵀ = 1. Null where M is singular, or nearly so; likewise the next. */
export const whitener = (matrix: Square): Square | null => viaFlat(inverseFactor, matrix);

export const inverseOf = (matrix: Square): Square | null => viaFlat(tryInverse, matrix);

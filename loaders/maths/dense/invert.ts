import { type Block, corner, type Workspace } from "./workspace.js";

/** Columns handled in plain loops between two calls of the kernel. */
const PANEL = 24;

/** Solves x Lᵀ = row in place, for the `width` entries from `row` on and the triangle L at `lower`. */
function substitute(values: Float64Array, row: number, lower: Block, width: number): void {
  for (let j = 0; j < width; j++) {
    const at = lower.start + j * lower.stride;
    let sum = values[row + j];
    for (let k = 0; k < j; k++) sum -= values[row + k] * values[at + k];
    values[row + j] = sum / values[at + j];
  }
}

/** Cholesky's L, over the lower triangle of the matrix. */
function factorise(space: Workspace, matrix: Block, size: number): boolean {
  const { values } = space;
  for (let from = 0; from < size; from += PANEL) {
    const width = Math.min(PANEL, size - from);
    const [diagonal, left] = [corner(matrix, from, from), corner(matrix, from, 0)];
    space.multiplyAdd(diagonal, left, left, size - from, width, from, -1);
    for (let i = 0; i < size - from; i++) {
      const row = diagonal.start + i * diagonal.stride;
      substitute(values, row, diagonal, Math.min(i, width));
      if (i >= width) continue;
      let pivot = values[row + i];
      for (let k = 0; k < i; k++) pivot -= values[row + k] * values[row + k];
      if (!(pivot > 0)) return false;
      values[row + i] = Math.sqrt(pivot);
    }
  }
  return true;
}

/** upper = L⁻ᵀ, from upper Lᵀ = I. */
function invertFactor(space: Workspace, lower: Block, upper: Block, size: number): void {
  const { values } = space;
  const band = 4 * PANEL;
  values.fill(0, upper.start, upper.start + size * upper.stride);
  // Rows are independent, so a band of them is finished while it is in the cache.
  for (let top = 0; top < size; top += band) {
    for (let from = top; from < size; from += PANEL) {
      const width = Math.min(PANEL, size - from);
      const rows = Math.min(band, from + width - top);
      const [target, diagonal] = [corner(upper, top, from), corner(lower, from, from)];
      for (let i = from; i < top + rows; i++) values[upper.start + i * upper.stride + i] = 1;
      space.multiplyAdd(target, corner(upper, top, top), corner(lower, from, top), rows, width, from - top, -1);
      for (let i = 0; i < rows; i++) substitute(values, target.start + i * target.stride, diagonal, width);
    }
  }
}

/**
 * Replaces a symmetric matrix, given by its lower triangle, with its whole inverse.
 * False if it is not positive definite. `scratch` is as large as the matrix.
 */
export function invertSymmetric(space: Workspace, matrix: Block, scratch: Block, size: number): boolean {
  if (!factorise(space, matrix, size)) return false;
  invertFactor(space, matrix, scratch, size);
  const { values } = space;
  values.fill(0, matrix.start, matrix.start + size * matrix.stride);
  const band = 4 * PANEL;
  for (let top = 0; top < size; top += band) {
    const rows = Math.min(band, size - top);
    // These rows against all earlier ones; the kernel caches its second operand, so the result lands above the diagonal.
    space.multiplyAdd(
      corner(matrix, 0, top),
      corner(scratch, 0, top),
      corner(scratch, top, top),
      top + rows,
      rows,
      size - top,
      1,
    );
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++)
      values[matrix.start + i * matrix.stride + j] = values[matrix.start + j * matrix.stride + i];
  }
  return true;
}

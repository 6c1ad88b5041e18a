/** Row-major square matrices of a few rows, for the loops in which `ml-matrix`'s allocations would dominate. */
export type Square = Float64Array;

/** V8 keeps up to eight doubles in its own heap. For more it calls the system, which costs more than a small product. */
const [MOST_IN_HEAP, MOST_IN_SLAB, SLAB_DOUBLES] = [8, 36, 1024];
let slab = new ArrayBuffer(0);
let taken = SLAB_DOUBLES;

function zeros(length: number): Float64Array {
  if (length <= MOST_IN_HEAP || length > MOST_IN_SLAB) return new Float64Array(length);
  if (taken + length > SLAB_DOUBLES) [slab, taken] = [new ArrayBuffer(8 * SLAB_DOUBLES), 0];
  return new Float64Array(slab, 8 * ((taken += length) - length), length);
}

const sizeOf = (m: ArrayLike<number>): number => Math.round(Math.sqrt(m.length));

/** L⁻¹, where L Lᵀ = m; null unless m is safely positive definite. */
export function inverseFactor(m: ArrayLike<number>): Square | null {
  const n = sizeOf(m);
  const lower = cholesky(m);
  if (!lower) return null;
  const inverse = zeros(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = i === j ? 1 : 0;
      for (let k = j; k < i; k++) sum -= lower[i * n + k] * inverse[k * n + j];
      inverse[i * n + j] = sum / lower[i * n + i];
    }
  }
  return inverse;
}

/** L, where L Lᵀ = m; null unless m is safely positive definite. */
export function cholesky(m: ArrayLike<number>): Square | null {
  const n = sizeOf(m);
  const lower = zeros(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = m[i * n + j];
      for (let k = 0; k < j; k++) sum -= lower[i * n + k] * lower[j * n + k];
      if (i === j && !(sum > 1e-14 * m[i * n + i])) return null;
      lower[i * n + j] = i === j ? Math.sqrt(sum) : sum / lower[j * n + j];
    }
  }
  return lower;
}

/** The inverse of a symmetric matrix; null unless it is safely positive definite. */
export function tryInverse(m: ArrayLike<number>): Square | null {
  const factor = inverseFactor(m);
  return factor && times(transposed(factor), factor);
}

/** For a matrix that is positive definite by construction. */
export function inverse(m: ArrayLike<number>): Square {
  return definite(tryInverse(m));
}

export function definite(result: Square | null): Square {
  if (!result) throw new Error("A matrix that should be positive definite is not.");
  return result;
}

export function transposed(m: Square): Square {
  const n = sizeOf(m);
  const result = zeros(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) result[j * n + i] = m[i * n + j];
  return result;
}

export function times(a: Square, b: Square): Square {
  const n = sizeOf(a);
  const result = zeros(n * n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) for (let j = 0; j < n; j++) result[i * n + j] += a[i * n + k] * b[k * n + j];
  }
  return result;
}

/** a m aᵀ: the covariance of a x, given that of x. */
export function propagate(a: Square, m: Square): Square {
  return times(times(a, m), transposed(a));
}

export function timesVector(m: Square, x: ArrayLike<number>): Float64Array {
  const n = x.length;
  const result = new Float64Array(n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) result[i] += m[i * n + j] * x[j];
  return result;
}

/** The sum of products, which for two symmetric matrices is the trace of their product. */
export function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** xᵀ m x */
export function quadratic(m: Square, x: ArrayLike<number>): number {
  const n = x.length;
  let sum = 0;
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) sum += x[i] * m[i * n + j] * x[j];
  return sum;
}

/** a + k b, for vectors too. */
export function plus(a: Float64Array, b: ArrayLike<number>, k = 1): Float64Array {
  const result = zeros(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] + k * b[i];
  return result;
}

export function scaled(a: Float64Array, k: number): Float64Array {
  return plus(new Float64Array(a.length), a, k);
}

export function identity(n: number): Square {
  const result = zeros(n * n);
  for (let i = 0; i < n; i++) result[i * n + i] = 1;
  return result;
}

/** The Kronecker product of a 2×2 and a 3×3 matrix. */
export function kronecker(outer: ArrayLike<number>, block: Square): Square {
  const result = zeros(36);
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j < 6; j++)
      result[i * 6 + j] = outer[(i < 3 ? 0 : 2) + (j < 3 ? 0 : 1)] * block[(i % 3) * 3 + (j % 3)];
  }
  return result;
}

/** Item `index` of an array of equal blocks, as a view. */
export function blockOf(blocks: Float64Array, index: number, length: number): Float64Array {
  return blocks.subarray(index * length, (index + 1) * length);
}

/** A copy of a square within a larger matrix. */
export function squareAt(values: Float64Array, start: number, stride: number, size: number): Square {
  const result = zeros(size * size);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) result[i * size + j] = values[start + i * stride + j];
  return result;
}

/** `inner` meets every kind of array, which makes it several times slower on long ones. */
export function longInner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Gram-Schmidt, without any vector of which less than `least` of its length is new. */
export function orthonormal(vectors: readonly Float64Array[], least: number): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = basis.reduce((left, unit) => plus(left, unit, -longInner(left, unit)), vector);
    const length = Math.sqrt(longInner(rest, rest));
    if (length > least * Math.sqrt(longInner(vector, vector))) basis.push(scaled(rest, 1 / length));
  }
  return basis;
}

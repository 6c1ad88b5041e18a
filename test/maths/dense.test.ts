import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { median } from "../../loaders/maths/averages.js";
import { chiSquareCritical, chiSquareTail } from "../../loaders/maths/chi-square.js";
import { inversionScratchBytes, invertSymmetric, mirror } from "../../loaders/maths/dense/invert.js";
import { Field } from "../../loaders/maths/dense/layout.js";
import { Workspace } from "../../loaders/maths/dense/workspace.js";

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
const largest = (values: ArrayLike<number>, expected: Matrix) =>
  expected.to1DArray().reduce((most, value, i) => Math.max(most, Math.abs(value - values[i])), 0);

function holding(entries: ArrayLike<number>, helped = false) {
  const size = Math.sqrt(entries.length);
  const contents = {
    [Field.Matrix]: Float64Array.from(entries),
    [Field.Size]: size,
    [Field.Scratch]: { bytes: inversionScratchBytes(size) },
  };
  return Workspace.holding(contents, { helped });
}

/** Positive definite by its diagonal. The upper triangle is NaN, since nothing may read it. */
const dominant = (size: number) =>
  Float64Array.from({ length: size * size }, (_, i) => {
    const [row, column] = [Math.floor(i / size), i % size];
    return column > row ? NaN : column === row ? size / 2 : random();
  });

test.each([4, 24, 64, 68, 220])("the inverse of a symmetric matrix of %i rows equals ml-matrix's", (size) => {
  const root = Matrix.rand(size, size, { random });
  const matrix = root.mmul(root.transpose()).add(Matrix.eye(size));
  const space = holding(matrix.to1DArray());
  expect(invertSymmetric(space)).toBe(true);
  mirror(space, 0, size);
  expect(largest(space.view(Field.Matrix, Float64Array), inverse(matrix))).toBeLessThan(1e-12);
});

test("a matrix that is not positive definite is refused", () => {
  expect(invertSymmetric(holding(Matrix.diag([1, 1, -1, 1]).to1DArray()))).toBe(false);
});

test("a large inverse undoes its matrix, and is the same to the bit when the cores share it", () => {
  const size = 1540;
  const entries = dominant(size);
  const [alone, shared] = [false, true].map((helped) => {
    const space = holding(entries, helped);
    expect(invertSymmetric(space)).toBe(true);
    mirror(space, 0, size);
    return space.view(Field.Matrix, Float64Array).slice();
  });
  expect(Buffer.from(alone.buffer).equals(Buffer.from(shared.buffer))).toBe(true);
  const entry = (i: number, j: number) => entries[Math.max(i, j) * size + Math.min(i, j)];
  for (const column of [0, 127, 128, 700, size - 1]) {
    const misses = Array.from({ length: size }, (_, row) => {
      let sum = row === column ? -1 : 0;
      for (let k = 0; k < size; k++) sum += entry(row, k) * alone[column * size + k];
      return Math.abs(sum);
    });
    expect(Math.max(...misses)).toBeLessThan(1e-13);
  }
});

test("a median found by selection is the middle of the sorted values", () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double()), {
    minLength: 1,
    maxLength: 300,
    size: "max",
  });
  fc.assert(
    fc.property(values, (list) => {
      const sorted = Float64Array.from(list).sort();
      expect(median(list) + 0).toBe((sorted[(list.length - 1) >> 1] + sorted[list.length >> 1]) / 2 + 0);
    }),
    { seed: 1 },
  );
});

test("χ² tails and critical values are SciPy's", () => {
  // scipy.stats.chi2.sf(value, freedom), and isf(1e-4, freedom)
  for (const [value, freedom, tail] of [
    [0.5, 1, 0.4795001222],
    [30, 2, 3.059023205e-7],
    [7, 10, 0.7254449533],
    [109463, 108696, 0.05023238067],
    [108000, 108696, 0.9324799611],
  ]) {
    expect(chiSquareTail(value, freedom) / tail).toBeCloseTo(1, 7);
  }
  [1, 2, 4].forEach((freedom, i) =>
    expect(chiSquareCritical(1e-4, freedom)).toBeCloseTo([15.13670523, 18.42068074, 23.51274244][i], 6),
  );
});

import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { chiSquareCritical, chiSquareTail } from "../../loaders/maths/chi-square.js";
import { invertSymmetric } from "../../loaders/maths/dense/invert.js";
import { MULTIPLY_WASM } from "../../loaders/maths/dense/multiply-wasm.js";
import { Workspace } from "../../loaders/maths/dense/workspace.js";
import { kernelModules } from "../../scripts/kernel-modules.js";

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
const largest = (values: ArrayLike<number>, expected: Matrix) =>
  expected.to1DArray().reduce((most, value, i) => Math.max(most, Math.abs(value - values[i])), 0);

test("the kernel that ships is the one that its source compiles to", async () => {
  expect(await kernelModules()).toEqual(MULTIPLY_WASM);
});

test.each([
  [4, 4, 4],
  [12, 204, 28],
  [100, 20, 1028],
])("a %i × %i product of depth %i equals ml-matrix's", (rows, columns, depth) => {
  const [a, b, c] = [
    [rows, depth],
    [columns, depth],
    [rows, columns],
  ].map(([m, n]) => Matrix.rand(m, n, { random }));
  const space = new Workspace(a.size + b.size + c.size);
  space.values.set([c, a, b].flatMap((matrix) => matrix.to1DArray()));
  const blocks = [
    { start: 0, stride: columns },
    { start: c.size, stride: depth },
    { start: c.size + a.size, stride: depth },
  ] as const;
  space.multiplyAdd(...blocks, rows, columns, depth, -2);
  expect(largest(space.values, Matrix.sub(c, a.mmul(b.transpose()).mul(2)))).toBeLessThan(1e-12);
});

test.each([[[]], [[6]], [[0, 12, 18, 36]]])("products with a strip of blocks at %j equal ml-matrix's", (columns) => {
  const size = 44;
  const root = Matrix.rand(size, size, { random });
  const [matrix, whole] = [Matrix.add(root, root.transpose()), new Matrix(3, size)];
  columns.forEach((column) => whole.setSubMatrix(Matrix.rand(3, 6, { random }), 0, column));
  const blocksOf = (rows: Matrix) => columns.flatMap((column) => rows.subMatrix(0, 2, column, column + 5).to1DArray());
  const space = new Workspace(matrix.size + 200);
  space.values.set([...matrix.to1DArray(), ...blocksOf(whole)]);
  const strip = { start: matrix.size, count: columns.length, columnBytes: space.integers(matrix.size + 190, 4) };
  strip.columnBytes.set(columns.map((column) => 8 * column));

  space.multiplyStrip({ start: 0, stride: size }, strip, matrix.size + 100);
  blocksOf(whole.mmul(matrix)).forEach((value, i) =>
    expect(space.values[matrix.size + 100 + i]).toBeCloseTo(value, 12),
  );

  space.subtractStrip({ start: 0, stride: size }, strip);
  const lower = space.values.map((value, i) => (i % size <= i / size ? value : 0));
  const expected = Matrix.sub(matrix, whole.transpose().mmul(whole)).to2DArray();
  expect(largest(lower, new Matrix(expected.map((row, i) => row.fill(0, i + 1))))).toBeLessThan(1e-12);
});

test.each([4, 24, 28, 96, 220])("the inverse of a symmetric matrix of %i rows equals ml-matrix's", (size) => {
  const root = Matrix.rand(size, size, { random });
  const matrix = root.mmul(root.transpose()).add(Matrix.eye(size));
  const space = new Workspace(2 * size * size);
  space.values.set(matrix.to1DArray());
  expect(invertSymmetric(space, { start: 0, stride: size }, { start: size * size, stride: size }, size)).toBe(true);
  expect(largest(space.values, inverse(matrix))).toBeLessThan(1e-12);
});

test("a matrix that is not positive definite is refused", () => {
  const space = new Workspace(32);
  space.values.set(Matrix.diag([1, 1, -1, 1]).to1DArray());
  expect(invertSymmetric(space, { start: 0, stride: 4 }, { start: 16, stride: 4 }, 4)).toBe(false);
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

test("a product that the cores share equals, to the bit, the same on one core", () => {
  const [size, depth] = [400, 600];
  const entries = Float64Array.from({ length: size * depth }, random);
  // Only a large workspace hires helpers, and they join in once they have started.
  const [alone, shared] = [1e6, 4e6].map((doubles) => {
    const space = new Workspace(doubles);
    space.values.set(entries);
    const [a, c] = [
      { start: 0, stride: depth },
      { start: entries.length, stride: size },
    ];
    for (let round = 0; round < 12; round++) space.multiplyAdd(c, a, a, size, size, depth, 0.1, round % 2 === 0);
    return Buffer.from(space.values.slice(c.start, c.start + size * size).buffer);
  });
  expect(alone.equals(shared)).toBe(true);
});

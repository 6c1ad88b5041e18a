// Inverts the dense matrix in place, in its lower triangle, by the sweep operator in blocks (Goodnight 1979).
// A step factorises a diagonal block as L Lᵀ, forms V = P L⁻ᵀ from its columns P, and takes V Vᵀ from the whole triangle.
// With −I for the block's own rows of P and its columns cleared, that one product also writes the swept columns.
// The arithmetic is that of Cholesky's inverse; the last step leaves the inverse's negative.
import { Field, SWEEP_COLUMNS } from "../../loaders/maths/dense/layout";
import { at, both, entry, field, firstOfTriangle, mad, mul, pairAt, put, putPair, sub } from "./memory";
import { takeFromPair, twice, zero } from "./memory";

/** So many columns' part of V stays in the second-level cache. */
const CACHED_COLUMNS = 256;

function factorRow(row: i32): i32 {
  return field(Field.Scratch) + 8 * SWEEP_COLUMNS * row;
}

/** V is kept four rows together, column after column. */
function packedRows(row: i32, width: i32): i32 {
  return factorRow(SWEEP_COLUMNS) + 8 * width * row;
}

/** 0 unless the block is positive definite. */
export function factorise(from: i32, width: i32): i32 {
  for (let i = 0; i < width; i++) {
    const row = factorRow(i);
    for (let j = 0; j <= i; j++) {
      const other = factorRow(j);
      let sum = at(entry(from + i, from), j);
      for (let k = 0; k < j; k++) sum -= at(row, k) * at(other, k);
      if (j === i && !(sum > 0)) return 0;
      put(row, j, j < i ? sum / at(other, j) : sqrt<f64>(sum));
    }
  }
  return 1;
}

/** Moves four rows of P from the matrix. */
function takeRows(row: i32, from: i32, width: i32): void {
  const packed = packedRows(row, width);
  for (let k = 0; k < width; k++) {
    for (let i = 0; i < 4; i++) {
      const source = entry(max(row + i, from + k), min(row + i, from + k));
      const own = row >= from && row < from + width;
      put(packed, 4 * k + i, own ? -f64(row + i === from + k) : at(source, 0));
      if (!own || row + i >= from + k) put(source, 0, 0);
    }
  }
}

/** Two columns at a time, since each sum must wait for its last term. */
function substitute(packed: i32, width: i32): void {
  for (let j = 0; j < width; j += 2) {
    const first = factorRow(j);
    const second = factorRow(j + 1);
    let a0 = zero();
    let a1 = zero();
    let b0 = zero();
    let b1 = zero();
    for (let k = 0; k < j; k++) {
      a0 = mad(twice(first, k), pairAt(packed, 2 * k), a0);
      a1 = mad(twice(first, k), pairAt(packed, 2 * k + 1), a1);
      b0 = mad(twice(second, k), pairAt(packed, 2 * k), b0);
      b1 = mad(twice(second, k), pairAt(packed, 2 * k + 1), b1);
    }
    const column = packed + 32 * j;
    a0 = f64x2.div(sub(pairAt(column, 0), a0), twice(first, j));
    a1 = f64x2.div(sub(pairAt(column, 1), a1), twice(first, j));
    putPair(column, 0, a0);
    putPair(column, 1, a1);
    putPair(column, 2, f64x2.div(sub(pairAt(column, 2), mad(a0, twice(second, j), b0)), twice(second, j + 1)));
    putPair(column, 3, f64x2.div(sub(pairAt(column, 3), mad(a1, twice(second, j), b1)), twice(second, j + 1)));
  }
}

export function pack(task: i32, tasks: i32, from: i32, width: i32): void {
  const groups = field(Field.Size) >> 2;
  for (let group = (groups * task) / tasks; group < (groups * (task + 1)) / tasks; group++) {
    takeRows(4 * group, from, width);
    substitute(packedRows(4 * group, width), width);
  }
}

/** Four rows, four columns at a time: the largest tile whose sums V8 keeps in registers. */
function updateRows(row: i32, first: i32, end: i32, width: i32): void {
  const stride = 8 * field(Field.Size);
  const own = packedRows(row, width);
  const ownEnd = own + 32 * width;
  let other = packedRows(first, width);
  for (let column = first; column < end; column += 4) {
    let s00 = zero();
    let s01 = zero();
    let s10 = zero();
    let s11 = zero();
    let s20 = zero();
    let s21 = zero();
    let s30 = zero();
    let s31 = zero();
    let mine = own;
    do {
      const left = v128.load(other);
      const right = v128.load(other, 16);
      let x = v128.load64_splat(mine);
      s00 = mad(x, left, s00);
      s01 = mad(x, right, s01);
      x = v128.load64_splat(mine, 8);
      s10 = mad(x, left, s10);
      s11 = mad(x, right, s11);
      x = v128.load64_splat(mine, 16);
      s20 = mad(x, left, s20);
      s21 = mad(x, right, s21);
      x = v128.load64_splat(mine, 24);
      s30 = mad(x, left, s30);
      s31 = mad(x, right, s31);
      other += 32;
      mine += 32;
    } while (mine !== ownEnd);
    const tile = entry(row, column);
    takeFromPair(tile, 0, s00);
    takeFromPair(tile, 1, s01);
    takeFromPair(tile + stride, 0, s10);
    takeFromPair(tile + stride, 1, s11);
    takeFromPair(tile + 2 * stride, 0, s20);
    takeFromPair(tile + 2 * stride, 1, s21);
    takeFromPair(tile + 3 * stride, 0, s30);
    takeFromPair(tile + 3 * stride, 1, s31);
  }
}

export function update(task: i32, tasks: i32, width: i32): void {
  const groups = field(Field.Size) >> 2;
  const top = 4 * firstOfTriangle(groups, task, tasks);
  const bottom = 4 * firstOfTriangle(groups, task + 1, tasks);
  for (let first = 0; first < bottom; first += CACHED_COLUMNS) {
    for (let row = max(top, first); row < bottom; row += 4)
      updateRows(row, first, min(first + CACHED_COLUMNS, row + 4), width);
  }
}

export function negate(task: i32, tasks: i32): void {
  for (let row = task; row < field(Field.Size); row += tasks) {
    const start = entry(row, 0);
    for (let i = 0; 2 * i <= row; i++) putPair(start, i, mul(pairAt(start, i), both(-1)));
  }
}

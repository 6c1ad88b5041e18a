// The products between two kept blocks, a and b, over the eliminated blocks of a batch that measure both.
// A measurement's coupling has rank two, and a frame's partials are (1, u, v) for each axis; that halves the work.
import { EXTRA_BYTES_OF_CRATER, EXTRA_BYTES_OF_FRAME, Field, RECORD_BYTES } from "../../loaders/maths/dense/layout";
import { add, field, highs, increase, lows, mad, mul, pairAt } from "./memory";
import { putPair, takeFromPair, total, zero } from "./memory";

/** The doubles of a record that hold u and v. */
const U = 6;
const V = 7;

function takeFromFrameRow(row: i32, one: v128, u: v128, v: v128): void {
  takeFromPair(row, 0, lows(one, u));
  takeFromPair(row, 1, f64x2.shuffle(v, one, 0, 3));
  takeFromPair(row, 2, highs(u, v));
}

/** The three rows of one axis, from `corner` on. */
export function subtractFrames(corner: i32, a: i32, axis: i32, b: i32, common: u64): void {
  let s00 = zero();
  let s01 = zero();
  let s02 = zero();
  let s10 = zero();
  let s11 = zero();
  let s12 = zero();
  let s20 = zero();
  let s21 = zero();
  let s22 = zero();
  do {
    const offset = RECORD_BYTES * i32(ctz(common));
    const own = a + offset + 8 * axis;
    const other = b + offset;
    let g = mul(v128.load64_splat(own), v128.load(other));
    g = mad(v128.load64_splat(own, 16), v128.load(other, 16), g);
    g = mad(v128.load64_splat(own, 32), v128.load(other, 32), g);
    const gu = mul(g, v128.load64_splat(other, 8 * U));
    const gv = mul(g, v128.load64_splat(other, 8 * V));
    s00 = add(s00, g);
    s01 = add(s01, gu);
    s02 = add(s02, gv);
    const u = v128.load64_splat(a + offset, 8 * U);
    s10 = mad(g, u, s10);
    s11 = mad(gu, u, s11);
    s12 = mad(gv, u, s12);
    const v = v128.load64_splat(a + offset, 8 * V);
    s20 = mad(g, v, s20);
    s21 = mad(gu, v, s21);
    s22 = mad(gv, v, s22);
    common &= common - 1;
  } while (common !== 0);
  const stride = 8 * field(Field.Size);
  takeFromFrameRow(corner, s00, s01, s02);
  takeFromFrameRow(corner + stride, s10, s11, s12);
  takeFromFrameRow(corner + 2 * stride, s20, s21, s22);
}

function takeFromCraterRow(row: i32, x: v128, y: v128, z: v128): void {
  takeFromPair(row, 0, add(lows(x, y), highs(x, y)));
  increase(row, 2, -total(z));
}

export function subtractCraters(corner: i32, gainsOfA: i32, b: i32, common: u64): void {
  let s00 = zero();
  let s01 = zero();
  let s02 = zero();
  let s10 = zero();
  let s11 = zero();
  let s12 = zero();
  let s20 = zero();
  let s21 = zero();
  let s22 = zero();
  do {
    const lane = i32(ctz(common));
    const gains = gainsOfA + EXTRA_BYTES_OF_FRAME * lane;
    const other = b + RECORD_BYTES * lane;
    const u = v128.load64_splat(other, 8 * U);
    const v = v128.load64_splat(other, 8 * V);
    const g0 = mad(v128.load(gains, 32), v, mad(v128.load(gains, 16), u, v128.load(gains)));
    const g1 = mad(v128.load(gains, 80), v, mad(v128.load(gains, 64), u, v128.load(gains, 48)));
    const g2 = mad(v128.load(gains, 128), v, mad(v128.load(gains, 112), u, v128.load(gains, 96)));
    const x = v128.load(other);
    s00 = mad(g0, x, s00);
    s10 = mad(g1, x, s10);
    s20 = mad(g2, x, s20);
    const y = v128.load(other, 16);
    s01 = mad(g0, y, s01);
    s11 = mad(g1, y, s11);
    s21 = mad(g2, y, s21);
    const z = v128.load(other, 32);
    s02 = mad(g0, z, s02);
    s12 = mad(g1, z, s12);
    s22 = mad(g2, z, s22);
    common &= common - 1;
  } while (common !== 0);
  const stride = 8 * field(Field.Size);
  takeFromCraterRow(corner, s00, s01, s02);
  takeFromCraterRow(corner + stride, s10, s11, s12);
  takeFromCraterRow(corner + 2 * stride, s20, s21, s22);
}

// For the covariances, M = K_a Q_ab K_bᵀ is formed once, and serves the sums of both a and b.

function onDisc(q: i32, u: v128, v: v128): v128 {
  return mad(v128.load(q, 32), v, mad(v128.load(q, 16), u, v128.load(q)));
}

function addTimesRecord(sums: i32, x: v128, y: v128, record: i32): void {
  v128.store(sums, mad(y, v128.load64_splat(record, 8), mad(x, v128.load64_splat(record), v128.load(sums))));
  v128.store(
    sums,
    mad(y, v128.load64_splat(record, 24), mad(x, v128.load64_splat(record, 16), v128.load(sums, 16))),
    16,
  );
  v128.store(
    sums,
    mad(y, v128.load64_splat(record, 40), mad(x, v128.load64_splat(record, 32), v128.load(sums, 32))),
    32,
  );
}

/** Leaves Z in the sums. `q` is room for the 6×6 block. */
export function multiplyFrames(corner: i32, q: i32, a: i32, sumsOfA: i32, b: i32, sumsOfB: i32, common: u64): void {
  for (let i = 0; i < 6; i++, corner += 8 * field(Field.Size)) {
    const first = pairAt(corner, 0);
    const second = pairAt(corner, 1);
    const third = pairAt(corner, 2);
    putPair(q, 3 * i, f64x2.shuffle(first, second, 0, 3));
    putPair(q, 3 * i + 1, f64x2.shuffle(first, third, 1, 2));
    putPair(q, 3 * i + 2, f64x2.shuffle(second, third, 0, 3));
  }
  do {
    const lane = i32(ctz(common));
    const own = a + RECORD_BYTES * lane;
    const other = b + RECORD_BYTES * lane;
    const u = v128.load64_splat(other, 8 * U);
    const v = v128.load64_splat(other, 8 * V);
    const ownU = v128.load64_splat(own, 8 * U);
    const ownV = v128.load64_splat(own, 8 * V);
    const x = mad(onDisc(q + 96, u, v), ownV, mad(onDisc(q + 48, u, v), ownU, onDisc(q, u, v)));
    const y = mad(onDisc(q + 240, u, v), ownV, mad(onDisc(q + 192, u, v), ownU, onDisc(q + 144, u, v)));
    addTimesRecord(sumsOfB + EXTRA_BYTES_OF_CRATER * lane, x, y, own);
    if (a !== b) addTimesRecord(sumsOfA + EXTRA_BYTES_OF_CRATER * lane, lows(x, y), highs(x, y), other);
    common &= common - 1;
  } while (common !== 0);
}

function addOnDisc(sums: i32, x: v128, y: v128, record: i32): void {
  const u = v128.load64_splat(record, 8 * U);
  const v = v128.load64_splat(record, 8 * V);
  v128.store(sums, add(x, v128.load(sums)));
  v128.store(sums, mad(x, u, v128.load(sums, 16)), 16);
  v128.store(sums, mad(x, v, v128.load(sums, 32)), 32);
  v128.store(sums, add(y, v128.load(sums, 48)), 48);
  v128.store(sums, mad(y, u, v128.load(sums, 64)), 64);
  v128.store(sums, mad(y, v, v128.load(sums, 80)), 80);
}

function rowTimes(row: i32, x: v128, y: v128, z: v128): v128 {
  return mad(v128.load64_splat(row, 16), z, mad(v128.load64_splat(row, 8), y, mul(v128.load64_splat(row), x)));
}

/** Leaves L Z in the sums, times the record's scale. */
export function multiplyCraters(corner: i32, a: i32, sumsOfA: i32, b: i32, sumsOfB: i32, common: u64): void {
  const second = corner + 8 * field(Field.Size);
  const third = second + 8 * field(Field.Size);
  do {
    const lane = i32(ctz(common));
    const own = a + RECORD_BYTES * lane;
    const other = b + RECORD_BYTES * lane;
    const b0 = v128.load(other);
    const b1 = v128.load(other, 16);
    const b2 = v128.load(other, 32);
    const y0 = rowTimes(corner, b0, b1, b2);
    const y1 = rowTimes(second, b0, b1, b2);
    const y2 = rowTimes(third, b0, b1, b2);
    const x = mad(v128.load64_splat(own, 32), y2, mad(v128.load64_splat(own, 16), y1, mul(v128.load64_splat(own), y0)));
    const y = mad(
      v128.load64_splat(own, 40),
      y2,
      mad(v128.load64_splat(own, 24), y1, mul(v128.load64_splat(own, 8), y0)),
    );
    addOnDisc(sumsOfB + EXTRA_BYTES_OF_FRAME * lane, x, y, own);
    if (a !== b) addOnDisc(sumsOfA + EXTRA_BYTES_OF_FRAME * lane, lows(x, y), highs(x, y), other);
    common &= common - 1;
  } while (common !== 0);
}

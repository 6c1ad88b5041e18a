// The sums and statistics of one crater's measurements, or one frame's, as loaders/adjust/trim.ts asks for them.
// They are gathered into a group, and numbered from 0. The lanes are X and Y.
import { Field, GROUP_ROW_BYTES } from "../../loaders/maths/dense/layout";
import { add, at, both, field, high, integer, low, mad, mul, pair, pairAt, put, putPair, sub } from "./memory";
import { total, twice, zero } from "./memory";

/** A crater's row holds three pairs of partials, then the residuals, then these two doubles. */
const VARIANCE = 8;
const WEIGHT = 9;

function isSet(flags: Field, index: i32): bool {
  return load<u8>(field(flags) + index) !== 0;
}

function enrol(m: i32, n: i32): void {
  store<i32>(field(Field.GroupMembers) + 4 * n, m);
  store<u8>(field(Field.GroupTested) + n, load<u8>(field(Field.Tested) + m));
}

function residualOf(m: i32): v128 {
  return pair(at(field(Field.ResidualX), m), at(field(Field.ResidualY), m));
}

/** Returns how many of its measurements are used. */
export function gatherCrater(crater: i32): i32 {
  const end = integer(field(Field.MemberStart), crater + 1);
  let count = 0;
  for (let n = integer(field(Field.MemberStart), crater); n < end; n++) {
    const m = integer(field(Field.Members), n);
    if (!isSet(Field.Used, m)) continue;
    const row = field(Field.GroupRows) + GROUP_ROW_BYTES * count;
    const a = field(Field.Partials) + 24 * m;
    putPair(row, 0, pair(load<f32>(a), load<f32>(a, 12)));
    putPair(row, 1, pair(load<f32>(a, 4), load<f32>(a, 16)));
    putPair(row, 2, pair(load<f32>(a, 8), load<f32>(a, 20)));
    putPair(row, 3, residualOf(m));
    const variance =
      1 / at(field(Field.Weights), m) + at(field(Field.FrameVariances), integer(field(Field.FrameOf), m));
    put(row, VARIANCE, variance);
    put(row, WEIGHT, 1 / variance);
    enrol(m, count++);
  }
  return count;
}

/** Leaves the normal matrix and then the right-hand side in the sums. */
export function sumCrater(count: i32): void {
  let n00 = zero();
  let n01 = zero();
  let n02 = zero();
  let n11 = zero();
  let n12 = zero();
  let n22 = zero();
  let r0 = zero();
  let r1 = zero();
  let r2 = zero();
  for (let n = 0, row = field(Field.GroupRows); n < count; n++, row += GROUP_ROW_BYTES) {
    if (!isSet(Field.GroupPassed, n)) continue;
    const w0 = mul(twice(row, WEIGHT), pairAt(row, 0));
    const w1 = mul(twice(row, WEIGHT), pairAt(row, 1));
    const w2 = mul(twice(row, WEIGHT), pairAt(row, 2));
    n00 = mad(w0, pairAt(row, 0), n00);
    n01 = mad(w0, pairAt(row, 1), n01);
    n02 = mad(w0, pairAt(row, 2), n02);
    n11 = mad(w1, pairAt(row, 1), n11);
    n12 = mad(w1, pairAt(row, 2), n12);
    n22 = mad(w2, pairAt(row, 2), n22);
    r0 = mad(w0, pairAt(row, 3), r0);
    r1 = mad(w1, pairAt(row, 3), r1);
    r2 = mad(w2, pairAt(row, 3), r2);
  }
  const sums = field(Field.Sums);
  putPair(sums, 0, pair(total(n00), total(n01)));
  putPair(sums, 1, pair(total(n02), total(n01)));
  putPair(sums, 2, pair(total(n11), total(n12)));
  putPair(sums, 3, pair(total(n02), total(n12)));
  putPair(sums, 4, pair(total(n22), total(r0)));
  putPair(sums, 5, pair(total(r1), total(r2)));
}

function timesRow(sums: i32, first: i32, row: i32): v128 {
  const firstTwo = mad(twice(sums, first + 1), pairAt(row, 1), mul(twice(sums, first), pairAt(row, 0)));
  return mad(twice(sums, first + 2), pairAt(row, 2), firstTwo);
}

/** As `standardisedLength` in loaders/adjust/image-covariance.ts. */
function standardisedLength(x: f64, y: f64, xx: f64, xy: f64, yy: f64, floor: f64): f64 {
  const determinant = xx * yy - xy * xy;
  if (xx + yy < floor) return 0;
  if (determinant > floor * (xx + yy)) return sqrt<f64>((yy * x * x - 2 * xy * x * y + xx * y * y) / determinant);
  return sqrt<f64>(max<f64>(0, xx * x * x + 2 * xy * x * y + yy * y * y)) / (xx + yy);
}

/** The sums hold the crater's cofactor matrix, its step, and the least redundancy that can be tested. */
export function assessCrater(count: i32): void {
  const sums = field(Field.Sums);
  for (let n = 0, row = field(Field.GroupRows); n < count; n++, row += GROUP_ROW_BYTES) {
    let straight = zero();
    let crossed: f64 = 0;
    for (let i = 0; i < 3; i++) {
      const spread = timesRow(sums, 3 * i, row);
      straight = mad(spread, pairAt(row, i), straight);
      crossed += low(spread) * at(row, 2 * i + 1);
    }
    // A fit absorbs part of a measurement that it uses, and adds its own error to one that it predicts.
    const sign: f64 = isSet(Field.GroupPassed, n) ? -1 : 1;
    const variances = mad(both(sign), straight, twice(row, VARIANCE));
    const left = sub(pairAt(row, 3), timesRow(sums, 9, row));
    const floor = at(sums, 12) * at(row, VARIANCE);
    const length = standardisedLength(low(left), high(left), low(variances), sign * crossed, high(variances), floor);
    store<f32>(field(Field.GroupStatistics) + 4 * n, f32(length));
  }
}

/** Returns how many of its measurements are used. All start as passed. */
export function gatherFrame(frame: i32): i32 {
  const end = integer(field(Field.FrameStart), frame + 1);
  let count = 0;
  for (let m = integer(field(Field.FrameStart), frame); m < end; m++) if (isSet(Field.Used, m)) enrol(m, count++);
  memory.fill(field(Field.GroupPassed), 1, count);
  return count;
}

/** Leaves Σw, Σwu, Σwv, Σwuu, Σwuv and Σwvv, and then the right-hand side in pairs, in the sums. */
export function sumFrame(count: i32): void {
  let weights: f64 = 0;
  let firsts = zero();
  let byU = zero();
  let byV = zero();
  let misfits = zero();
  let misfitsByU = zero();
  let misfitsByV = zero();
  for (let n = 0; n < count; n++) {
    if (!isSet(Field.GroupPassed, n)) continue;
    const m = integer(field(Field.GroupMembers), n);
    const weight = twice(field(Field.Weights), m);
    const u = twice(field(Field.U), m);
    const v = twice(field(Field.V), m);
    const place = mul(weight, f64x2.shuffle(u, v, 0, 2));
    const misfit = mul(weight, pair(at(field(Field.MisfitX), m), at(field(Field.MisfitY), m)));
    weights += low(weight);
    firsts = add(firsts, place);
    byU = mad(place, u, byU);
    byV = mad(place, v, byV);
    misfits = add(misfits, misfit);
    misfitsByU = mad(misfit, u, misfitsByU);
    misfitsByV = mad(misfit, v, misfitsByV);
  }
  const sums = field(Field.Sums);
  put(sums, 0, weights);
  putPair(sums + 8, 0, firsts);
  putPair(sums + 8, 1, byU);
  put(sums, 5, high(byV));
  putPair(sums, 3, misfits);
  putPair(sums, 4, misfitsByU);
  putPair(sums, 5, misfitsByV);
}

export function assessFrame(count: i32): void {
  for (let n = 0; n < count; n++) {
    const m = integer(field(Field.GroupMembers), n);
    const residual = residualOf(m);
    const length = sqrt<f64>(total(mul(residual, residual)) * at(field(Field.Weights), m));
    store<f32>(field(Field.GroupStatistics) + 4 * n, f32(length));
  }
}

/** The worst of those that are passed and may be rejected, or −1. */
export function worstOfGroup(count: i32): i32 {
  const statistics = field(Field.GroupStatistics);
  let worst = -1;
  for (let n = 0; n < count; n++) {
    if (worst >= 0 && !(load<f32>(statistics + 4 * n) > load<f32>(statistics + 4 * worst))) continue;
    if (isSet(Field.GroupPassed, n) && isSet(Field.GroupTested, n)) worst = n;
  }
  return worst;
}

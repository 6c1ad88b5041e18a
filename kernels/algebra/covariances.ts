// The covariances of a batch's blocks, from the dense inverse Q. With W = F Q, a block's own is L⁻ᵀ (I + W Fᵀ) L⁻¹,
// and that with the dense columns is −L⁻ᵀ W. Of W, only the product with each measurement's partials is formed.
import { Field, LINE_BYTES } from "../../loaders/maths/dense/layout";
import { blocksIn, cratersAreKept, DISC, extraBytes, extrasOf, factorOf, fill, firstShared, isUsed } from "./batch";
import { keptSize, linesOf, listOf, masksOf, measurementOf, PARTIALS, placeOf, PRODUCT, recordsOf } from "./batch";
import { scaleOf, sharedColumn, sharedParameterOf, sharedResultsOf, sharedValuesOf, WHITENED } from "./batch";
import { writeLines } from "./batch";
import { addToPair, at, both, entry, field, high, increase, integer, low, mad, mul, pair, pairAt } from "./memory";
import { put, putPair, total, twice, zero } from "./memory";
import { multiplyCraters, multiplyFrames } from "./pairs";
import { CACHED_BLOCKS } from "./subtract";

function multiplyRow(batch: i32, a: i32, first: i32, end: i32): void {
  const masks = masksOf(batch);
  const list = listOf(batch) + 4;
  const own = recordsOf(batch, a);
  const sums = extrasOf(batch, a);
  for (let n = first; n < end; n++) {
    const b = integer(list, n);
    const common = load<u64>(masks + 8 * a) & load<u64>(masks + 8 * b);
    if (common === 0) continue;
    const corner = entry(keptSize() * a, keptSize() * b);
    if (cratersAreKept()) multiplyCraters(corner, own, sums, recordsOf(batch, b), extrasOf(batch, b), common);
    else multiplyFrames(corner, batch, own, sums, recordsOf(batch, b), extrasOf(batch, b), common);
  }
}

function takeProduct(line: i32, sums: i32, factor: i32): void {
  if (!cratersAreKept()) {
    for (let i = 0; i < 3; i++) putPair(line + PRODUCT, i, pairAt(sums, i));
    return;
  }
  const unscaled = both(1 / scaleOf(line));
  for (let i = 0; i < 6; i++) {
    let sum = zero();
    for (let j = 0; j <= i; j++) sum = mad(twice(factor, 6 * i + j), pairAt(sums, j), sum);
    putPair(line + PRODUCT, i, mul(sum, unscaled));
  }
}

/** A measurement's partials by its kept block, times a row of Q. */
function alongKept(line: i32, row: i32): v128 {
  const q = row + 8 * keptSize() * placeOf(line);
  if (cratersAreKept()) {
    const partials = line + PARTIALS;
    return mad(
      twice(q, 2),
      pairAt(partials, 2),
      mad(twice(q, 1), pairAt(partials, 1), mul(twice(q, 0), pairAt(partials, 0))),
    );
  }
  const byU = mad(pair(at(q, 1), at(q, 4)), twice(line + DISC, 0), pair(at(q, 0), at(q, 3)));
  return mad(pair(at(q, 2), at(q, 5)), twice(line + DISC, 1), byU);
}

/** Writes three entries of W's column for a shared parameter, and adds that parameter's part to the lines' products. */
function multiplyShared(block: i32, own: i32, part: i32, lines: i32, end: i32, column: i32): void {
  const row = entry(sharedColumn() + sharedParameterOf(own), 0);
  const values = sharedValuesOf(own) + 8 * part;
  let w0 = zero();
  let w1 = zero();
  let w2 = zero();
  for (let line = lines; line !== end; line += LINE_BYTES) {
    const y = alongKept(line, row);
    for (let i = 0; i < 3; i++) addToPair(line + PRODUCT, part + i, mul(twice(values, i), y));
    if (!isUsed(line)) continue;
    w0 = mad(pairAt(line + WHITENED, part), y, w0);
    w1 = mad(pairAt(line + WHITENED, part + 1), y, w1);
    w2 = mad(pairAt(line + WHITENED, part + 2), y, w2);
  }
  const ofShared = row + 8 * sharedColumn();
  const step = 8 * field(Field.BlockSize);
  const parameters = field(Field.SharedParameter);
  const last = firstShared(block + 1);
  let firstTwo = pair(total(w0), total(w1));
  let third = total(w2);
  for (let item = firstShared(block), other = sharedValuesOf(item) + 8 * part; item < last; item++, other += step) {
    const q = twice(ofShared, integer(parameters, item));
    firstTwo = mad(q, v128.load(other), firstTwo);
    third += low(q) * load<f64>(other, 16);
  }
  putPair(column + 8 * part, 0, firstTwo);
  put(column, part + 2, third);
}

/** Multiplies a vector by L⁻ᵀ and a sign, in place. */
function unwhiten(factor: i32, vector: i32, step: i32, sign: f64): void {
  const size = field(Field.BlockSize);
  for (let j = 0; j < size; j++) {
    let sum: f64 = 0;
    for (let i = j; i < size; i++) sum += at(factor, size * i + j) * at(vector, step * i);
    put(vector, step * j, sign * sum);
  }
}

function addLine(line: i32, middle: i32): void {
  const size = field(Field.BlockSize);
  let straight = zero();
  let crossed = zero();
  for (let i = 0; i < size; i++) {
    const z = pairAt(line + PRODUCT, i);
    straight = mad(pairAt(line + WHITENED, i), z, straight);
    crossed = mad(pairAt(line + WHITENED, i), f64x2.shuffle(z, z, 1, 0), crossed);
    if (!isUsed(line)) continue;
    for (let j = 0; j <= i; j++) increase(middle, size * i + j, total(mul(z, pairAt(line + WHITENED, j))));
  }
  const cross = field(Field.Cross) + 24 * measurementOf(line);
  put(cross, 0, -2 * low(straight));
  put(cross, 1, -total(crossed));
  put(cross, 2, -2 * high(straight));
}

/** Returns the end of its covariances with the shared parameters, which go to `results`. */
function finishBlock(batch: i32, block: i32, lane: i32, results: i32): i32 {
  const size = field(Field.BlockSize);
  const factor = factorOf(block);
  const lines = linesOf(batch);
  const end = writeLines(batch, block);
  const middle = field(Field.Blocks) + 8 * size * size * block;
  for (let i = 0; i < size * size; i++) put(middle, i, f64(i % (size + 1) === 0));
  for (let line = lines; line !== end; line += LINE_BYTES)
    takeProduct(line, extrasOf(batch, placeOf(line)) + lane * extraBytes(), factor);

  for (let item = firstShared(block); item < firstShared(block + 1); item++, results += 8 * size) {
    for (let part = 0; part < size; part += 3) multiplyShared(block, item, part, lines, end, results);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) increase(middle, size * i + j, at(results, i) * at(sharedValuesOf(item), j));
    unwhiten(factor, results, 1, -1);
  }
  for (let line = lines; line !== end; line += LINE_BYTES) addLine(line, middle);

  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) put(middle, size * j + i, at(middle, size * i + j));
  for (let i = 0; i < size; i++) unwhiten(factor, middle + 8 * i, size, 1);
  for (let i = 0; i < size; i++) unwhiten(factor, middle + 8 * size * i, 1, 1);
  return results;
}

/** Q's blocks on the diagonal, and its corner of the shared parameters, must be whole. */
export function covariances(batch: i32, first: i32): void {
  fill(batch, first, true);
  const list = listOf(batch);
  const count = integer(list, 0);
  for (let left = 0; left < count; left += CACHED_BLOCKS) {
    for (let n = left; n < count; n++) multiplyRow(batch, integer(list, n + 1), left, min(left + CACHED_BLOCKS, n + 1));
  }
  let results = sharedResultsOf(batch);
  for (let lane = 0; lane < blocksIn(first); lane++)
    results = finishBlock(batch, integer(field(Field.Order), first + lane), lane, results);
}

// Takes Fᵀ F from the lower triangle of the dense matrix. A task owns some rows, and meets the blocks in one order.
import { Field, LINE_BYTES } from "../../loaders/maths/dense/layout";
import { batchAt, cratersAreKept, DISC, extrasOf, firstShared, isUsed, keptSize, linesOf, listOf } from "./batch";
import { masksOf, PARTIALS, placeOf, recordsOf, sharedColumn, sharedParameterOf, sharedValuesOf } from "./batch";
import { WHITENED, writeLines } from "./batch";
import { at, entry, field, firstOfTriangle, high, increase, integer, low, mad, mul, pairAt } from "./memory";
import { total, twice, zero } from "./memory";
import { subtractCraters, subtractFrames } from "./pairs";

/** So many kept blocks' records stay in the second-level cache. */
export const CACHED_BLOCKS = 40;

function subtractRow(batch: i32, a: i32, first: i32, end: i32): void {
  const masks = masksOf(batch);
  const list = listOf(batch) + 4;
  const size = keptSize();
  for (let n = first; n < end; n++) {
    const b = integer(list, n);
    const common = load<u64>(masks + 8 * a) & load<u64>(masks + 8 * b);
    if (common === 0) continue;
    if (cratersAreKept()) subtractCraters(entry(size * a, size * b), extrasOf(batch, a), recordsOf(batch, b), common);
    else {
      for (let axis = 0; axis < 2; axis++)
        subtractFrames(entry(size * a + 3 * axis, size * b), recordsOf(batch, a), axis, recordsOf(batch, b), common);
    }
  }
}

/** How many of the list's places lie before this one. */
function rankOf(list: i32, place: i32): i32 {
  let rank = 0;
  while (rank < integer(list, 0) && integer(list, rank + 1) < place) rank++;
  return rank;
}

/** Between kept blocks, for the batches that have been filled. */
export function subtractPairs(task: i32, tasks: i32, batches: i32): void {
  for (let which = 0; which < batches; which++) {
    const batch = batchAt(which);
    const list = listOf(batch);
    const top = rankOf(list, firstOfTriangle(field(Field.PlaceCount), task, tasks));
    const bottom = rankOf(list, firstOfTriangle(field(Field.PlaceCount), task + 1, tasks));
    for (let first = 0; first < bottom; first += CACHED_BLOCKS) {
      for (let n = max(top, first); n < bottom; n++)
        subtractRow(batch, integer(list, n + 1), first, min(first + CACHED_BLOCKS, n + 1));
    }
  }
}

function subtractFromKept(row: i32, values: i32, lines: i32, end: i32): void {
  for (let line = lines; line !== end; line += LINE_BYTES) {
    if (!isUsed(line)) continue;
    let g = zero();
    for (let i = 0; i < field(Field.BlockSize); i++) g = mad(twice(values, i), pairAt(line + WHITENED, i), g);
    const target = row + 8 * keptSize() * placeOf(line);
    if (cratersAreKept()) {
      for (let i = 0; i < 3; i++) increase(target, i, -total(mul(g, pairAt(line + PARTIALS, i))));
      continue;
    }
    for (let i = 0; i < 3; i++) {
      const moved = i === 0 ? g : mul(g, twice(line + DISC, i - 1));
      increase(target, i, -low(moved));
      increase(target, 3 + i, -high(moved));
    }
  }
}

function subtractFromShared(row: i32, first: i32, own: i32): void {
  const step = 8 * field(Field.BlockSize);
  const parameters = field(Field.SharedParameter);
  for (let part = 0; part < step; part += 24) {
    const x = at(sharedValuesOf(own) + part, 0);
    const y = at(sharedValuesOf(own) + part, 1);
    const z = at(sharedValuesOf(own) + part, 2);
    for (let item = first, other = sharedValuesOf(first) + part; item <= own; item++, other += step)
      increase(
        row,
        integer(parameters, item),
        -(x * load<f64>(other) + y * load<f64>(other, 8) + z * load<f64>(other, 16)),
      );
  }
}

/** The rows of the shared parameters. Tasks own them eight at a time, so that a calibration's mostly go to one. */
export function subtractShared(task: i32, tasks: i32): void {
  const batch = batchAt(task);
  for (let n = 0; n < field(Field.OrderCount); n++) {
    const block = integer(field(Field.Order), n);
    let end = 0;
    for (let item = firstShared(block); item < firstShared(block + 1); item++) {
      if ((sharedParameterOf(item) >> 3) % tasks !== task) continue;
      if (end === 0) end = writeLines(batch, block);
      const row = entry(sharedColumn() + sharedParameterOf(item), 0);
      subtractFromKept(row, sharedValuesOf(item), linesOf(batch), end);
      subtractFromShared(row + 8 * sharedColumn(), firstShared(block), item);
    }
  }
}

// A batch is 64 eliminated blocks. For each kept block it has a mask of those that measure it, and a record for each.
// Two kept blocks meet only where both masks are set, so no product is spent on a zero. Lanes are X and Y throughout.
import { BATCH_BLOCKS, EXTRA_BYTES_OF_CRATER, EXTRA_BYTES_OF_FRAME, Field } from "../../loaders/maths/dense/layout";
import { INDEX_BYTES, LINE_BYTES, RECORD_BYTES, SMALL_BYTES } from "../../loaders/maths/dense/layout";
import { at, both, field, integer, mad, mul, pair, pairAt, put, putPair, twice, zero } from "./memory";

export function cratersAreKept(): bool {
  return field(Field.BlockSize) === 6;
}

export function keptSize(): i32 {
  return 9 - field(Field.BlockSize);
}

export function sharedColumn(): i32 {
  return field(Field.PlaceCount) * keptSize();
}

export function factorOf(block: i32): i32 {
  return field(Field.Factors) + 8 * field(Field.BlockSize) * field(Field.BlockSize) * block;
}

/** A batch's memory starts with room for small matrices. */
export function batchAt(task: i32): i32 {
  return field(Field.Scratch) + task * field(Field.BatchBytes);
}

export function recordsOf(batch: i32, place: i32): i32 {
  return batch + SMALL_BYTES + place * BATCH_BLOCKS * RECORD_BYTES;
}

export function extraBytes(): i32 {
  return cratersAreKept() ? EXTRA_BYTES_OF_FRAME : EXTRA_BYTES_OF_CRATER;
}

export function extrasOf(batch: i32, place: i32): i32 {
  return recordsOf(batch, field(Field.PlaceCount)) + place * BATCH_BLOCKS * extraBytes();
}

export function linesOf(batch: i32): i32 {
  return extrasOf(batch, field(Field.PlaceCount));
}

export function masksOf(batch: i32): i32 {
  return linesOf(batch) + field(Field.PlaceCount) * LINE_BYTES;
}

/** How many kept blocks the batch measures, and then their places, ascending. */
export function listOf(batch: i32): i32 {
  return masksOf(batch) + 8 * field(Field.PlaceCount);
}

/** Where a batch leaves its covariances with the shared parameters, block after block. */
export function sharedResultsOf(batch: i32): i32 {
  return masksOf(batch) + (field(Field.PlaceCount) + 1) * INDEX_BYTES;
}

// A line is one measurement of the block in hand. Its parts, in bytes:
/** E: the partials by the block, over σ² and times L⁻¹. */
export const WHITENED = 0;
/** Z = F Q Kᵀ, where K is the partials by the kept block. */
export const PRODUCT = 96;
/** The partials by the crater, and then u and v. */
export const PARTIALS = 192;
export const DISC = 240;
const MEASUREMENT = 256;
const PLACE = 260;

export function measurementOf(line: i32): i32 {
  return load<i32>(line, MEASUREMENT);
}

export function placeOf(line: i32): i32 {
  return load<i32>(line, PLACE);
}

export function isUsed(line: i32): bool {
  return load<u8>(field(Field.Used) + measurementOf(line)) !== 0;
}

export function weightOf(line: i32): f64 {
  return at(field(Field.Weights), measurementOf(line));
}

function writeLine(line: i32, factor: i32, m: i32, place: i32): void {
  const partials = field(Field.Partials) + 24 * m;
  const u = at(field(Field.U), m);
  const v = at(field(Field.V), m);
  const weight = both(at(field(Field.Weights), m));
  store<i32>(line, m, MEASUREMENT);
  store<i32>(line, place, PLACE);
  putPair(line + DISC, 0, pair(u, v));
  const a0 = pair(load<f32>(partials), load<f32>(partials, 12));
  const a1 = pair(load<f32>(partials, 4), load<f32>(partials, 16));
  const a2 = pair(load<f32>(partials, 8), load<f32>(partials, 20));
  putPair(line + PARTIALS, 0, a0);
  putPair(line + PARTIALS, 1, a1);
  putPair(line + PARTIALS, 2, a2);
  if (cratersAreKept()) {
    for (let row = factor, i = 0; i < 6; row += 48, i++) {
      const x = at(row, 0) + at(row, 1) * u + at(row, 2) * v;
      putPair(line + WHITENED, i, mul(weight, pair(x, at(row, 3) + at(row, 4) * u + at(row, 5) * v)));
    }
    return;
  }
  for (let row = factor, i = 0; i < 3; row += 24, i++)
    putPair(line + WHITENED, i, mul(weight, mad(twice(row, 2), a2, mad(twice(row, 1), a1, mul(twice(row, 0), a0)))));
}

/** Writes a line for each of a block's measurements of a solved kept block, and returns their end. */
export function writeLines(batch: i32, block: i32): i32 {
  const keptOf = field(cratersAreKept() ? Field.CraterOf : Field.FrameOf);
  const end = integer(field(Field.MemberStart), block + 1);
  let line = linesOf(batch);
  for (let n = integer(field(Field.MemberStart), block); n < end; n++) {
    const m = integer(field(Field.Members), n);
    const place = integer(field(Field.PlaceOf), integer(keptOf, m));
    if (place < 0) continue;
    writeLine(line, factorOf(block), m, place);
    line += LINE_BYTES;
  }
  return line;
}

/** A rejected measurement's test needs its covariances too. Scaled by this, it adds nothing to the sums of the others. */
const VANISHING = 1 / f64(1 << 30) / f64(1 << 30) / f64(1 << 30);

/** What the partials in a record are multiplied by, where craters are kept. */
export function scaleOf(line: i32): f64 {
  return isUsed(line) ? weightOf(line) : VANISHING;
}

/** A record holds u, v and three pairs: E where frames are kept, and else the scaled partials by the crater. */
function writeRecord(line: i32, record: i32): void {
  const source = line + (cratersAreKept() ? PARTIALS : WHITENED);
  const scale = both(cratersAreKept() ? scaleOf(line) : f64(isUsed(line)));
  for (let i = 0; i < 3; i++) putPair(record, i, mul(scale, pairAt(source, i)));
  putPair(record, 3, pairAt(line + DISC, 0));
}

/** Kᵀ (L⁻ᵀ E)ᵀ: the crater's three rows against the frame's six, with X's and Y's corrections as the lanes. */
function writeGains(line: i32, factor: i32, gains: i32): void {
  for (let j = 0; j < 3; j++) {
    let ofX = zero();
    let ofY = zero();
    for (let i = j; i < 6; i++) {
      ofX = mad(twice(factor, 6 * i + j), pairAt(line + WHITENED, i), ofX);
      ofY = mad(twice(factor, 6 * i + j + 3), pairAt(line + WHITENED, i), ofY);
    }
    const inX = f64x2.shuffle(ofX, ofY, 0, 2);
    const inY = f64x2.shuffle(ofX, ofY, 1, 3);
    for (let i = 0; i < 3; i++)
      putPair(gains, 3 * i + j, mad(twice(line + PARTIALS, 2 * i + 1), inY, mul(twice(line + PARTIALS, 2 * i), inX)));
  }
}

export function blocksIn(first: i32): i32 {
  return min(BATCH_BLOCKS, field(Field.OrderCount) - first);
}

function enter(batch: i32, block: i32, lane: i32, forCovariances: bool): void {
  const end = writeLines(batch, block);
  const masks = masksOf(batch);
  for (let line = linesOf(batch); line !== end; line += LINE_BYTES) {
    if (!forCovariances && !isUsed(line)) continue;
    const place = placeOf(line);
    const extra = extrasOf(batch, place) + lane * extraBytes();
    store<u64>(masks + 8 * place, load<u64>(masks + 8 * place) | (u64(1) << u64(lane)));
    writeRecord(line, recordsOf(batch, place) + lane * RECORD_BYTES);
    if (forCovariances) for (let i = 0; i < field(Field.BlockSize); i++) putPair(extra, i, zero());
    else if (cratersAreKept()) writeGains(line, factorOf(block), extra);
  }
}

/** From place `first` of the order. The extra beside a record is a sum for the covariances, and else its gains. */
export function fill(batch: i32, first: i32, forCovariances: bool): void {
  const masks = masksOf(batch);
  memory.fill(masks, 0, 8 * field(Field.PlaceCount));
  for (let lane = 0; lane < blocksIn(first); lane++)
    enter(batch, integer(field(Field.Order), first + lane), lane, forCovariances);
  let count = 0;
  for (let place = 0; place < field(Field.PlaceCount); place++)
    if (load<u64>(masks + 8 * place) !== 0) store<i32>(listOf(batch) + 4 * ++count, place);
  store<i32>(listOf(batch), count);
}

/** Multiplies every block's entries for the shared parameters by its L⁻¹. */
export function whitenShared(task: i32, tasks: i32): void {
  const size = field(Field.BlockSize);
  const count = field(Field.OrderCount);
  for (let n = (count * task) / tasks; n < (count * (task + 1)) / tasks; n++) {
    const block = integer(field(Field.Order), n);
    const factor = factorOf(block);
    for (let item = firstShared(block); item < firstShared(block + 1); item++) {
      const values = sharedValuesOf(item);
      for (let i = size - 1; i >= 0; i--) {
        let sum: f64 = 0;
        for (let j = 0; j <= i; j++) sum += at(factor, size * i + j) * at(values, j);
        put(values, i, sum);
      }
    }
  }
}

export function firstShared(block: i32): i32 {
  return integer(field(Field.SharedStart), block);
}

export function sharedValuesOf(item: i32): i32 {
  return field(Field.SharedValues) + 8 * field(Field.BlockSize) * item;
}

export function sharedParameterOf(item: i32): i32 {
  return integer(field(Field.SharedParameter), item);
}

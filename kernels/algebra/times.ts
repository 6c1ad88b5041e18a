// The inverse of the joint normal matrix times vectors. Two vectors make the lanes of a couple, and a task's couples
// take each frame and row in turn while it is in the cache.
import { Field } from "../../loaders/maths/dense/layout";
import { cratersAreKept, factorOf, firstShared, sharedValuesOf } from "./batch";
import { add, addToPair, both, entry, field, integer, mad, mul, pairAt, putPair, sub } from "./memory";
import { takeFromPair, twice, zero } from "./memory";

/** A couple has four parts, each as long as the unknowns. The right-hand side is spoilt. */
const RIGHT = 0;
const RESULT = 1;
const GATHERED = 2;
const PRODUCT = 3;

function partOf(couple: i32, part: i32): i32 {
  return field(Field.Scratch) + 16 * field(Field.Unknowns) * (4 * couple + part);
}

function partial(partials: i32, index: i32): v128 {
  return both(load<f32>(partials + 4 * index));
}

/** Takes from a frame's right-hand side what the craters' results give it. */
function fromCraters(couple: i32, frame: i32): void {
  const result = partOf(couple, RESULT);
  const used = field(Field.Used);
  const craterOf = field(Field.CraterOf);
  const allPartials = field(Field.Partials);
  const end = integer(field(Field.FrameStart), frame + 1);
  let x1 = zero();
  let xu = zero();
  let xv = zero();
  let y1 = zero();
  let yu = zero();
  let yv = zero();
  for (let m = integer(field(Field.FrameStart), frame); m < end; m++) {
    if (load<u8>(used + m) === 0) continue;
    const crater = result + 48 * integer(craterOf, m);
    const a = allPartials + 24 * m;
    const p = pairAt(crater, 0);
    const q = pairAt(crater, 1);
    const r = pairAt(crater, 2);
    const weight = twice(field(Field.Weights), m);
    const x = mul(weight, mad(partial(a, 2), r, mad(partial(a, 1), q, mul(partial(a, 0), p))));
    const y = mul(weight, mad(partial(a, 5), r, mad(partial(a, 4), q, mul(partial(a, 3), p))));
    const u = twice(field(Field.U), m);
    const v = twice(field(Field.V), m);
    x1 = add(x1, x);
    xu = mad(x, u, xu);
    xv = mad(x, v, xv);
    y1 = add(y1, y);
    yu = mad(y, u, yu);
    yv = mad(y, v, yv);
  }
  const right = partOf(couple, RIGHT) + 16 * (field(Field.FramesAt) + 6 * frame);
  takeFromPair(right, 0, x1);
  takeFromPair(right, 1, xu);
  takeFromPair(right, 2, xv);
  takeFromPair(right, 3, y1);
  takeFromPair(right, 4, yu);
  takeFromPair(right, 5, yv);
}

/** Takes from the craters' right-hand sides what a frame's result gives them. */
function fromFrame(couple: i32, frame: i32): void {
  const right = partOf(couple, RIGHT);
  const own = partOf(couple, RESULT) + 16 * (field(Field.FramesAt) + 6 * frame);
  const used = field(Field.Used);
  const craterOf = field(Field.CraterOf);
  const allPartials = field(Field.Partials);
  const end = integer(field(Field.FrameStart), frame + 1);
  const x1 = pairAt(own, 0);
  const xu = pairAt(own, 1);
  const xv = pairAt(own, 2);
  const y1 = pairAt(own, 3);
  const yu = pairAt(own, 4);
  const yv = pairAt(own, 5);
  for (let m = integer(field(Field.FrameStart), frame); m < end; m++) {
    if (load<u8>(used + m) === 0) continue;
    const crater = right + 48 * integer(craterOf, m);
    const a = allPartials + 24 * m;
    const u = twice(field(Field.U), m);
    const v = twice(field(Field.V), m);
    const weight = twice(field(Field.Weights), m);
    const x = mul(weight, mad(xv, v, mad(xu, u, x1)));
    const y = mul(weight, mad(yv, v, mad(yu, u, y1)));
    takeFromPair(crater, 0, mad(partial(a, 3), y, mul(partial(a, 0), x)));
    takeFromPair(crater, 1, mad(partial(a, 4), y, mul(partial(a, 1), x)));
    takeFromPair(crater, 2, mad(partial(a, 5), y, mul(partial(a, 2), x)));
  }
}

function passMeasurements(first: i32, end: i32, toFrames: bool): void {
  for (let frame = 0; frame < field(Field.FrameCount); frame++) {
    for (let couple = first; couple < end; couple++) {
      if (toFrames) fromCraters(couple, frame);
      else fromFrame(couple, frame);
    }
  }
}

/** Solves a block by itself. On the way there it passes its part to the shared parameters, and on the way back takes theirs. */
function solveBlock(couple: i32, block: i32, back: bool): void {
  const size = field(Field.BlockSize);
  const factor = factorOf(block);
  const offset = 16 * ((cratersAreKept() ? field(Field.FramesAt) : 0) + size * block);
  const right = partOf(couple, RIGHT) + offset;
  const result = partOf(couple, RESULT) + offset;
  const shared = partOf(couple, back ? RESULT : RIGHT) + 16 * field(Field.SharedAt);
  const parameters = field(Field.SharedParameter);
  const first = firstShared(block);
  const end = firstShared(block + 1);
  for (let i = 0; i < size; i++) {
    let sum = zero();
    for (let j = 0; j <= i; j++) sum = mad(twice(factor, size * i + j), pairAt(right, j), sum);
    for (let item = first, value = sharedValuesOf(first) + 8 * i; item < end; item++, value += 8 * size) {
      if (back) sum = sub(sum, mul(twice(value, 0), pairAt(shared, integer(parameters, item))));
      else takeFromPair(shared, integer(parameters, item), mul(twice(value, 0), sum));
    }
    putPair(result, i, sum);
  }
  for (let j = 0; j < size; j++) {
    let sum = zero();
    for (let i = j; i < size; i++) sum = mad(twice(factor, size * i + j), pairAt(result, i), sum);
    putPair(result, j, sum);
  }
}

function solveBlocks(first: i32, end: i32, back: bool): void {
  for (let n = 0; n < field(Field.OrderCount); n++)
    for (let couple = first; couple < end; couple++) solveBlock(couple, integer(field(Field.Order), n), back);
}

/** A row of the lower triangle serves as a column too. */
function multiplyRow(couple: i32, row: i32): void {
  const values = entry(row, 0);
  const vector = partOf(couple, GATHERED);
  const product = partOf(couple, PRODUCT);
  const own = pairAt(vector, row);
  let even = mul(twice(values, row), own);
  let odd = zero();
  let i = 0;
  for (; i + 1 < row; i += 2) {
    const first = twice(values, i);
    const second = twice(values, i + 1);
    even = mad(first, pairAt(vector, i), even);
    odd = mad(second, pairAt(vector, i + 1), odd);
    addToPair(product, i, mul(first, own));
    addToPair(product, i + 1, mul(second, own));
  }
  if (i < row) {
    even = mad(twice(values, i), pairAt(vector, i), even);
    addToPair(product, i, mul(twice(values, i), own));
  }
  putPair(product, row, add(even, odd));
}

function solveDense(first: i32, end: i32): void {
  const columns = field(Field.Columns);
  const unknownOf = field(Field.UnknownOf);
  for (let couple = first; couple < end; couple++) {
    for (let i = 0; i < columns; i++)
      putPair(partOf(couple, GATHERED), i, pairAt(partOf(couple, RIGHT), integer(unknownOf, i)));
  }
  for (let row = 0; row < columns; row++) for (let couple = first; couple < end; couple++) multiplyRow(couple, row);
  for (let couple = first; couple < end; couple++) {
    for (let i = 0; i < columns; i++)
      putPair(partOf(couple, RESULT), integer(unknownOf, i), pairAt(partOf(couple, PRODUCT), i));
  }
}

export function times(task: i32, tasks: i32, couples: i32): void {
  const first = (couples * task) / tasks;
  const end = (couples * (task + 1)) / tasks;
  for (let couple = first; couple < end; couple++) memory.fill(partOf(couple, RESULT), 0, 16 * field(Field.Unknowns));
  solveBlocks(first, end, false);
  passMeasurements(first, end, !cratersAreKept());
  solveDense(first, end);
  passMeasurements(first, end, cratersAreKept());
  solveBlocks(first, end, true);
}

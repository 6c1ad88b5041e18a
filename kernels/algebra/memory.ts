// Doubles, one or two at a time. Arrays are addresses, and indices count their items.
import { Field } from "../../loaders/maths/dense/layout";

export function field(name: Field): i32 {
  return load<i32>(name << 2);
}

export function integer(array: i32, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

export function at(array: i32, index: i32): f64 {
  return load<f64>(array + (index << 3));
}

export function put(array: i32, index: i32, value: f64): void {
  store<f64>(array + (index << 3), value);
}

export function increase(array: i32, index: i32, by: f64): void {
  put(array, index, at(array, index) + by);
}

/** One double in both lanes. */
export function twice(array: i32, index: i32): v128 {
  return v128.load64_splat(array + (index << 3));
}

export function pairAt(array: i32, index: i32): v128 {
  return v128.load(array + (index << 4));
}

export function putPair(array: i32, index: i32, value: v128): void {
  v128.store(array + (index << 4), value);
}

export function addToPair(array: i32, index: i32, value: v128): void {
  putPair(array, index, f64x2.add(pairAt(array, index), value));
}

export function takeFromPair(array: i32, index: i32, value: v128): void {
  putPair(array, index, f64x2.sub(pairAt(array, index), value));
}

export function pair(x: f64, y: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(x), 1, y);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function zero(): v128 {
  return f64x2(0, 0);
}

export function low(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

export function high(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

export function total(a: v128): f64 {
  return low(a) + high(a);
}

export function lows(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

export function highs(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a b + c, rounded twice, so that every processor gives the same. */
export function mad(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(c, f64x2.mul(a, b));
}

/** The address of an entry of the dense matrix. */
export function entry(row: i32, column: i32): i32 {
  return field(Field.Matrix) + ((row * field(Field.Size) + column) << 3);
}

/** The first row of a task, where `tasks` share a triangle in equal areas. */
export function firstOfTriangle(rows: i32, task: i32, tasks: i32): i32 {
  return i32(f64(rows) * sqrt<f64>(f64(task) / f64(tasks)));
}

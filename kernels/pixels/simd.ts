// Four single-precision numbers at a time. Arrays are addresses, and indices count numbers.

export function at(array: usize, index: i32): f32 {
  return load<f32>(array + (index << 2));
}

export function put(array: usize, index: i32, value: f32): void {
  store<f32>(array + (index << 2), value);
}

export function at4(array: usize, index: i32): v128 {
  return v128.load(array + (index << 2));
}

export function put4(array: usize, index: i32, value: v128): void {
  v128.store(array + (index << 2), value);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** a b + c, rounded twice, so that every processor gives the same. */
export function mad(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function lerp(a: v128, b: v128, share: v128): v128 {
  return f32x4.add(a, f32x4.mul(f32x4.sub(b, a), share));
}

/** NaN becomes `least`. */
export function clamp(value: v128, least: v128, most: v128): v128 {
  return f32x4.pmin(most, f32x4.pmax(least, value));
}

export function total(value: v128): f32 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** start, start + 1, start + 2, start + 3 */
export function countingFrom(start: f32): v128 {
  return f32x4.add(f32x4.splat(start), f32x4(0, 1, 2, 3));
}

/** Whole numbers below 2²³, as integers. Adding 2²³ leaves them in the low bits, which is quicker than converting. */
export function integers(whole: v128): v128 {
  return v128.and(f32x4.add(whole, f32x4.splat(8388608)), i32x4.splat(0x7fffff));
}

/** The four bytes at each of four offsets. */
export function gather(array: usize, offsets: v128): v128 {
  let result = v128.load32_zero(array + i32x4.extract_lane(offsets, 0));
  result = v128.load32_lane(array + i32x4.extract_lane(offsets, 1), result, 1);
  result = v128.load32_lane(array + i32x4.extract_lane(offsets, 2), result, 2);
  return v128.load32_lane(array + i32x4.extract_lane(offsets, 3), result, 3);
}

/** Good to 1e-5 rad. Abramowitz and Stegun, 4.4.47. */
export function atan2(y: v128, x: v128): v128 {
  const across = f32x4.abs(x);
  const up = f32x4.abs(y);
  const t = div(f32x4.pmin(across, up), f32x4.pmax(all(1e-30), f32x4.pmax(across, up)));
  const s = mul(t, t);
  const series = mad(s, mad(s, mad(s, all(0.0208351), all(-0.085133)), all(0.180141)), all(-0.3302995));
  let angle = mul(t, mad(s, series, all(0.999866)));
  angle = v128.bitselect(sub(all(Mathf.PI / 2), angle), angle, f32x4.gt(up, across));
  angle = v128.bitselect(sub(all(Mathf.PI), angle), angle, f32x4.lt(x, all(0)));
  return v128.or(angle, v128.and(y, all(-0.0)));
}

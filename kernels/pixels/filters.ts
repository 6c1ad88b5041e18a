// Filters on planes of pixels. Each may run up to seven numbers past a row's end, and works from the first row down.
import { add, all, at, at4, clamp, div, lerp, mad, mul, put, put4, sub } from "./simd";

/** A symmetric filter down, then across, with the edges continued outwards. `line` holds a row and `reach` on each side. */
export function blur(from: usize, to: usize, width: i32, height: i32, taps: usize, reach: i32, line: usize): void {
  const middle = all(at(taps, 0));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 8) {
      let first = mul(middle, at4(from, y * width + x));
      let second = mul(middle, at4(from, y * width + x + 4));
      for (let k = 1; k <= reach; k++) {
        const tap = all(at(taps, k));
        const above = from + ((max(y - k, 0) * width + x) << 2);
        const below = from + ((min(y + k, height - 1) * width + x) << 2);
        first = mad(tap, add(v128.load(above), v128.load(below)), first);
        second = mad(tap, add(v128.load(above, 16), v128.load(below, 16)), second);
      }
      put4(line, reach + x, first);
      put4(line, reach + x + 4, second);
    }
    for (let k = 0; k < reach; k++) {
      put(line, k, at(line, reach));
      put(line, reach + width + k, at(line, reach + width - 1));
    }
    for (let x = 0; x < width; x += 8) {
      const centre = line + ((reach + x) << 2);
      let first = mul(middle, v128.load(centre));
      let second = mul(middle, v128.load(centre, 16));
      for (let k = 1; k <= reach; k++) {
        const tap = all(at(taps, k));
        first = mad(tap, add(v128.load(centre - (k << 2)), v128.load(centre + (k << 2))), first);
        second = mad(tap, add(v128.load(centre - (k << 2), 16), v128.load(centre + (k << 2), 16)), second);
      }
      put4(to, y * width + x, first);
      put4(to, y * width + x + 4, second);
    }
  }
}

/** Adds `line` up in runs of `bin`, and clears it. */
function addRuns(line: usize, width: i32, bin: i32, to: usize): void {
  for (let x = 0, i = 0; x < width; i++) {
    let sum: f32 = 0;
    for (const end = min(x + bin, width); x < end; x++) sum += at(line, x);
    put(to, i, sum);
  }
  memory.fill(line, 0, (width + 4) << 2);
}

/** Sums of weight × value, and of weight, over squares. They go inside a border of one. `lines` is two cleared rows. */
export function binWeighted(
  values: usize,
  weights: usize,
  width: i32,
  height: i32,
  bin: i32,
  sums: usize,
  totals: usize,
  coarseWidth: i32,
  lines: usize,
): void {
  const second = lines + ((width + 4) << 2);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 4) {
      const weight = at4(weights, y * width + x);
      // A blank pixel has no weight, and must not spoil the sum.
      const weighted = v128.and(mul(weight, at4(values, y * width + x)), f32x4.gt(weight, all(0)));
      put4(lines, x, add(at4(lines, x), weighted));
      put4(second, x, add(at4(second, x), weight));
    }
    if ((y + 1) % bin != 0 && y + 1 < height) continue;
    const start = ((y / bin + 1) * coarseWidth + 1) << 2;
    addRuns(lines, width, bin, sums + start);
    addRuns(second, width, bin, totals + start);
  }
}

function stretchRow(from: usize, to: usize, width: i32, bin: i32): void {
  const step: f32 = 1 / f32(bin);
  for (let x = 0; x < width; x++) {
    const across = (f32(x) + 0.5) * step + 0.5;
    const left = i32(across);
    put(to, x, at(from, left) + (at(from, left + 1) - at(from, left)) * (across - f32(left)));
  }
}

/** The inverse step: sums over totals, interpolated to every pixel. `sums` is overwritten. */
export function spreadMeans(
  sums: usize,
  totals: usize,
  coarseWidth: i32,
  coarseHeight: i32,
  bin: i32,
  to: usize,
  width: i32,
  height: i32,
  lines: usize,
): void {
  for (let i = 0; i < coarseWidth * coarseHeight; i += 4)
    put4(sums, i, div(at4(sums, i), add(at4(totals, i), all(1e-12))));
  let upper = lines;
  let lower = lines + ((width + 4) << 2);
  stretchRow(sums, lower, width, bin);
  for (let y = 0, top = -1; y < height; y++) {
    const down = (f32(y) + 0.5) / f32(bin) + 0.5;
    for (; top < i32(down); top++) {
      const spare = upper;
      upper = lower;
      lower = spare;
      stretchRow(sums + (((top + 2) * coarseWidth) << 2), lower, width, bin);
    }
    const share = all(down - f32(top));
    for (let x = 0; x < width; x += 4) put4(to, y * width + x, lerp(at4(upper, x), at4(lower, x), share));
  }
}

/** fine = (fine − wide) / (|wide| + floor) */
export function relate(fine: usize, wide: usize, count: i32, floor: f32): void {
  for (let i = 0; i < count; i += 4) {
    put4(fine, i, div(sub(at4(fine, i), at4(wide, i)), add(f32x4.abs(at4(wide, i)), all(floor))));
  }
}

/** values = (values + foot) ^ power, times `factors` if that is not 0. Good to a part in 10⁵. */
export function raise(values: usize, count: i32, foot: f32, power: f32, factors: usize): void {
  for (let i = 0; i < count; i += 4) {
    const base = add(clamp(at4(values, i), all(0), all(1000)), all(foot));
    // The logarithm: the exponent's bits, and the series of the inverse hyperbolic tangent for the rest.
    const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(base, 23), i32x4.splat(127)));
    const mantissa = v128.or(v128.and(base, i32x4.splat(0x7fffff)), all(1));
    const t = div(sub(mantissa, all(Mathf.SQRT2)), add(mantissa, all(Mathf.SQRT2)));
    const s = mul(t, t);
    const series = mul(t, mad(s, mad(s, all(0.4 * Mathf.LOG2E), all((2 * Mathf.LOG2E) / 3)), all(2 * Mathf.LOG2E)));
    const log = mul(all(power), add(add(exponent, all(0.5)), series));
    const whole = f32x4.nearest(log);
    const r = mul(sub(log, whole), all(Mathf.LN2));
    const rest = mad(
      r,
      mad(r, mad(r, mad(r, mad(r, all(1.0 / 120), all(1.0 / 24)), all(1.0 / 6)), all(0.5)), all(1)),
      all(1),
    );
    const result = mul(rest, i32x4.shl(add(whole, all(8388608 + 127)), 23));
    put4(values, i, factors ? mul(result, at4(factors, i)) : result);
  }
}

// How much of a distant source clears the relief. Its rays stay in planes through the Moon's centre, so along each such
// great circle a point sees the source if it stands further from the axis than all the ground before it.
import { add, all, at, at4, atan2, clamp, div, gather, integers, lerp, mad, mul, sub } from "./simd";

export const MOON_RADIUS_KM: f32 = 1737.4;
export const HEIGHT_UNIT_KM: f32 = 0.01;

/** The two heights in each lane, blended. */
function blendPair(pairs: v128, share: v128): v128 {
  const first = f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(pairs, 16), 16));
  return lerp(first, f32x4.convert_i32x4_s(i32x4.shr_s(pairs, 16)), share);
}

/**
 * Fills `clear`, which starts at 255, with a byte for each of `circles` circles, for each of `samples` steps of
 * 1 / `perRad` down from `highest` in the sine of the source's altitude. `axes` is two unit vectors across the
 * direction to the source, that direction, and one whose far half of the Moon is skipped.
 */
export function sweepHorizon(
  heights: usize,
  columns: i32,
  rows: i32,
  perRad: f32,
  axes: usize,
  cosines: usize,
  sines: usize,
  circles: i32,
  samples: i32,
  highest: f32,
  sourceRadius: f32,
  clear: usize,
): void {
  // A uniform disc rises about as fast as a square this wide does.
  const perAngle = all(255 / (1.7 * sourceRadius));
  for (let circle = 0; circle < circles; circle += 4) {
    const c = at4(cosines, circle),
      s = at4(sines, circle);
    const outX = mad(c, all(at(axes, 0)), mul(s, all(at(axes, 3))));
    const outY = mad(c, all(at(axes, 1)), mul(s, all(at(axes, 4))));
    const outZ = mad(c, all(at(axes, 2)), mul(s, all(at(axes, 5))));
    let ridgeOut = all(0);
    let ridgeAlong = all(2 * MOON_RADIUS_KM);
    for (let sample = 0; sample < samples; sample++) {
      const sin = highest - f32(sample) / perRad;
      const cos = all(sqrt<f32>(1 - sin * sin));
      const x = mad(cos, outX, all(sin * at(axes, 6)));
      const y = mad(cos, outY, all(sin * at(axes, 7)));
      const z = mad(cos, outZ, all(sin * at(axes, 8)));
      const facing = mad(x, all(at(axes, 9)), mad(y, all(at(axes, 10)), mul(z, all(at(axes, 11)))));
      if (!v128.any_true(f32x4.gt(facing, all(-0.11)))) continue;

      const column = mad(atan2(y, x), all(perRad), all(0.5 * f32(columns - 1)));
      const row = mad(atan2(f32x4.sqrt(mad(x, x, mul(y, y))), z), all(perRad), all(-0.5));
      const across = clamp(column, all(0), all(f32(columns) - 1.01));
      const down = clamp(row, all(0), all(f32(rows) - 1.01));
      const left = f32x4.floor(across),
        top = f32x4.floor(down);
      const offsets = i32x4.shl(i32x4.add(i32x4.mul(integers(top), i32x4.splat(columns)), integers(left)), 1);
      const upper = blendPair(gather(heights, offsets), sub(across, left));
      const lower = blendPair(gather(heights + 2 * columns, offsets), sub(across, left));
      const radius = mad(lerp(upper, lower, sub(down, top)), all(HEIGHT_UNIT_KM), all(MOON_RADIUS_KM));

      const outward = mul(radius, cos),
        along = mul(radius, all(sin));
      const angle = div(sub(outward, ridgeOut), f32x4.abs(sub(ridgeAlong, along)));
      const share = integers(clamp(mad(angle, perAngle, all(127.5)), all(0), all(255)));
      const bytes = i8x16.shuffle(share, share, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
      store<i32>(clear + sample * circles + circle, i32x4.extract_lane(bytes, 0));
      const higher = f32x4.gt(outward, ridgeOut);
      ridgeOut = v128.bitselect(outward, ridgeOut, higher);
      ridgeAlong = v128.bitselect(along, ridgeAlong, higher);
    }
  }
}

function blendBytes(bytes: v128, share: v128): v128 {
  const first = f32x4.convert_i32x4_s(v128.and(bytes, i32x4.splat(255)));
  return lerp(first, f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(bytes, 8), i32x4.splat(255))), share);
}

/** From 0 to 1, at verticals given by their parts along the source and the two vectors across it. */
export function clearAt(
  clear: usize,
  circles: i32,
  samples: i32,
  highest: f32,
  perRad: f32,
  sin: v128,
  first: v128,
  second: v128,
): v128 {
  const around = f32x4.pmax(all(0), mul(add(atan2(second, first), all(Mathf.PI)), all(perRad)));
  const along = clamp(mul(sub(all(highest), sin), all(perRad)), all(0), all(f32(samples) - 1.01));
  const circle = f32x4.floor(around),
    sample = f32x4.floor(along);
  const offsets = i32x4.add(i32x4.mul(integers(sample), i32x4.splat(circles)), integers(circle));
  const near = blendBytes(gather(clear, offsets), sub(around, circle));
  const far = blendBytes(gather(clear + circles, offsets), sub(around, circle));
  return mul(lerp(near, far, sub(along, sample)), all(1.0 / 255));
}

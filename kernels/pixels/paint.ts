// Each square between four heights adds its light to the pixels where it appears, weighted by the area that it shows.
import { clearAt, HEIGHT_UNIT_KM, MOON_RADIUS_KM } from "./horizon";
import { add, all, at, at4, div, integers, lerp, mad, mul, put, put4, sub } from "./simd";

// The axes of the eye and of the light are each two vectors across the direction to it, the first level, and then that direction.
let eye: usize, light: usize, seenMap: usize, litMap: usize;
let circles: i32, seenSamples: i32, litSamples: i32;
let highest: f32, perRad: f32;

export function setHorizons(
  eyeAxes: usize,
  lightAxes: usize,
  seen: usize,
  lit: usize,
  circleCount: i32,
  seenCount: i32,
  litCount: i32,
  highestSin: f32,
  samplesPerRad: f32,
): void {
  eye = eyeAxes;
  light = lightAxes;
  seenMap = seen;
  litMap = lit;
  circles = circleCount;
  seenSamples = seenCount;
  litSamples = litCount;
  highest = highestSin;
  perRad = samplesPerRad;
}

/** Blends two rows of the albedo map, then stretches them to the terrain's columns: column i lies at `start` + `step` i. */
export function albedoRow(
  upper: usize,
  lower: usize,
  share: f32,
  start: f32,
  step: f32,
  columns: i32,
  line: usize,
  to: usize,
): void {
  for (let i = i32(start), end = i32(start + step * f32(columns)) + 2; i < end; i += 4) {
    const above = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(upper + i)));
    const below = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(lower + i)));
    put4(line, i, mul(lerp(above, below, all(share)), all(1.0 / 255)));
  }
  for (let i = 0; i < columns; i += 4) {
    const across = mad(add(all(f32(i)), f32x4(0, 1, 2, 3)), all(step), all(start));
    const west = f32x4.floor(across);
    const offsets = i32x4.shl(integers(west), 2);
    const early = v128.load64_lane(
      line + i32x4.extract_lane(offsets, 1),
      v128.load64_zero(line + i32x4.extract_lane(offsets, 0)),
      1,
    );
    const late = v128.load64_lane(
      line + i32x4.extract_lane(offsets, 3),
      v128.load64_zero(line + i32x4.extract_lane(offsets, 2)),
      1,
    );
    put4(
      to,
      i,
      lerp(v128.shuffle<f32>(early, late, 0, 2, 4, 6), v128.shuffle<f32>(early, late, 1, 3, 5, 7), sub(across, west)),
    );
  }
}

function heightsAt(heights: usize, index: i32): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_s(heights + (index << 1)));
}

/** The level part of a vector of `axes` along the meridians whose longitudes have cosines `c` and sines `s`. */
function outward(axes: usize, index: i32, c: v128, s: v128): v128 {
  return add(mul(c, v128.load32_splat(axes + index)), mul(s, v128.load32_splat(axes + index, 4)));
}

/**
 * Works out one row of squares. For each it leaves in `work`, in five arrays of `columns` numbers: where it appears
 * (x, y), the area that it shows, and that times its shade and times its albedo, which the last array holds on entry.
 */
export function lightRow(
  heights: usize,
  columns: i32,
  cosLon: usize,
  sinLon: usize,
  cosLat: f32,
  sinLat: f32,
  lunarShare: f32,
  distanceKm: f32,
  radiusPx: f32,
  centrePx: f32,
  work: usize,
): void {
  const cos = all(cosLat),
    sin = all(sinLat);
  const northPerUnit: f32 = (0.5 * HEIGHT_UNIT_KM * perRad) / MOON_RADIUS_KM;
  const eyeZ = at(eye, 8),
    lightZ = at(light, 8);
  for (let i = 0; i < columns; i += 4) {
    const c = at4(cosLon, i),
      s = at4(sinLon, i);
    const levelToEye = outward(eye, 24, c, s),
      levelToSun = outward(light, 24, c, s);
    const upToEye = mad(cos, levelToEye, all(sinLat * eyeZ));
    const upToSun = mad(cos, levelToSun, all(sinLat * lightZ));
    // Peaks stand over the limb by little, and catch the Sun some 6° into the night. The last column has no square.
    let wanted = v128.and(f32x4.gt(upToEye, all(-0.02)), f32x4.gt(upToSun, all(-0.11)));
    wanted = v128.and(wanted, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(columns - 1 - i)));
    if (!v128.any_true(wanted)) {
      put4(work, 2 * columns + i, all(0));
      continue;
    }
    const northWest = heightsAt(heights, i),
      northEast = heightsAt(heights, i + 1);
    const southWest = heightsAt(heights, i + columns),
      southEast = heightsAt(heights, i + columns + 1);
    const east = mul(sub(add(northEast, southEast), add(northWest, southWest)), all(northPerUnit / cosLat));
    const north = mul(sub(add(northWest, northEast), add(southWest, southEast)), all(northPerUnit));
    // Cosines of emission and incidence, each times the facet's area over its level area.
    const west = f32x4.neg(s);
    const emission = sub(
      upToEye,
      mad(east, outward(eye, 24, west, c), mul(north, sub(all(cosLat * eyeZ), mul(sin, levelToEye)))),
    );
    const slanted = sub(
      upToSun,
      mad(east, outward(light, 24, west, c), mul(north, sub(all(cosLat * lightZ), mul(sin, levelToSun)))),
    );
    const incidence = f32x4.pmax(all(0), slanted);
    wanted = v128.and(wanted, f32x4.gt(emission, all(1e-6)));

    const flat = div(all(1 - lunarShare), f32x4.sqrt(mad(east, east, mad(north, north, all(1)))));
    let shade = mul(incidence, add(div(all(2 * lunarShare), add(incidence, emission)), flat));
    if (v128.any_true(f32x4.lt(upToSun, all(highest)))) {
      const second = mad(cos, outward(light, 12, c, s), all(sinLat * at(light, 5)));
      shade = mul(
        shade,
        clearAt(litMap, circles, litSamples, highest, perRad, upToSun, mul(cos, outward(light, 0, c, s)), second),
      );
    }
    const u = mul(cos, outward(eye, 0, c, s));
    const v = mad(cos, outward(eye, 12, c, s), all(sinLat * at(eye, 5)));
    let area = mul(emission, cos);
    if (v128.any_true(f32x4.lt(upToEye, all(highest)))) {
      area = mul(area, clearAt(seenMap, circles, seenSamples, highest, perRad, upToEye, u, v));
    }
    const sum = add(add(northWest, northEast), add(southWest, southEast));
    const radius = mad(sum, all(0.25 * HEIGHT_UNIT_KM), all(MOON_RADIUS_KM));
    const reach = div(
      mul(radius, all(radiusPx / MOON_RADIUS_KM)),
      sub(all(1), mul(mul(radius, upToEye), all(1 / distanceKm))),
    );
    put4(work, i, mad(reach, u, all(centrePx)));
    put4(work, columns + i, mad(reach, v, all(centrePx)));
    put4(work, 2 * columns + i, v128.and(area, wanted));
    put4(work, 3 * columns + i, v128.and(mul(area, shade), wanted));
    put4(work, 4 * columns + i, v128.and(mul(area, at4(work, 4 * columns + i)), wanted));
  }
}

function addAround(pixel: usize, rowBytes: i32, amounts: v128, right: v128, down: v128): void {
  const lower = mul(amounts, down),
    upper = sub(amounts, lower);
  const lowerRight = mul(lower, right),
    upperRight = mul(upper, right);
  v128.store(pixel, add(v128.load(pixel), sub(upper, upperRight)));
  v128.store(pixel, add(v128.load(pixel, 16), upperRight), 16);
  v128.store(pixel + rowBytes, add(v128.load(pixel + rowBytes), sub(lower, lowerRight)));
  v128.store(pixel + rowBytes, add(v128.load(pixel + rowBytes, 16), lowerRight), 16);
}

/** Shares what `lightRow` left among the four pixels round each square. `sums` has four numbers a pixel, one unused. */
export function splatRow(work: usize, columns: i32, sums: usize, size: i32): void {
  const rowBytes = size << 4;
  for (let i = 0; i < columns; i += 4) {
    const area = at4(work, 2 * columns + i);
    if (!v128.any_true(area)) continue;
    const x = at4(work, i),
      y = at4(work, columns + i);
    const left = f32x4.floor(x),
      top = f32x4.floor(y);
    const p = sub(x, left),
      q = sub(y, top);
    const offsets = i32x4.shl(i32x4.add(i32x4.mul(integers(top), i32x4.splat(size)), integers(left)), 4);
    const shade = at4(work, 3 * columns + i),
      albedo = at4(work, 4 * columns + i);
    const early = v128.shuffle<f32>(area, shade, 0, 4, 1, 5),
      late = v128.shuffle<f32>(area, shade, 2, 6, 3, 7);
    addAround(
      sums + i32x4.extract_lane(offsets, 0),
      rowBytes,
      v128.shuffle<f32>(early, albedo, 0, 1, 4, 4),
      v128.shuffle<f32>(p, p, 0, 0, 0, 0),
      v128.shuffle<f32>(q, q, 0, 0, 0, 0),
    );
    addAround(
      sums + i32x4.extract_lane(offsets, 1),
      rowBytes,
      v128.shuffle<f32>(early, albedo, 2, 3, 4, 5),
      v128.shuffle<f32>(p, p, 1, 1, 1, 1),
      v128.shuffle<f32>(q, q, 1, 1, 1, 1),
    );
    addAround(
      sums + i32x4.extract_lane(offsets, 2),
      rowBytes,
      v128.shuffle<f32>(late, albedo, 0, 1, 6, 6),
      v128.shuffle<f32>(p, p, 2, 2, 2, 2),
      v128.shuffle<f32>(q, q, 2, 2, 2, 2),
    );
    addAround(
      sums + i32x4.extract_lane(offsets, 3),
      rowBytes,
      v128.shuffle<f32>(late, albedo, 2, 3, 6, 7),
      v128.shuffle<f32>(p, p, 3, 3, 3, 3),
      v128.shuffle<f32>(q, q, 3, 3, 3, 3),
    );
  }
}

/** From sums to means. The shade of a pixel that shows less than `leastArea`, as at the limb, fades. */
export function finishPixels(sums: usize, count: i32, leastArea: f32, shade: usize, albedo: usize): void {
  for (let i = 0; i < count; i++) {
    const area = at(sums, 4 * i);
    put(shade, i, at(sums, 4 * i + 1) / (area > leastArea ? area : leastArea));
    put(albedo, i, area > 1e-9 ? at(sums, 4 * i + 3) / area : 0);
  }
}

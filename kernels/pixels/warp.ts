import { add, all, at, at4, mad, mul, put, total } from "./simd";

/** Catmull-Rom's four weights. */
function weightsAt(t: f32): v128 {
  const s = all(t);
  const cubic = mad(s, f32x4(-0.5, 1.5, -1.5, 0.5), f32x4(1, -2.5, 2, -0.5));
  return mad(s, mad(s, cubic, f32x4(-0.5, 0, 0.5, 0)), f32x4(0, 1, 0, 0));
}

/**
 * Samples two square layers on another grid. `knots` holds x and y in the layers for every `cell`th pixel of that grid,
 * `knotColumns` pairs a row, and places between them are linear. Pixels that fall outside are left as they are.
 */
export function warp(
  first: usize,
  second: usize,
  size: i32,
  knots: usize,
  knotColumns: i32,
  cell: i32,
  toFirst: usize,
  toSecond: usize,
  width: i32,
  height: i32,
): void {
  const perCell: f32 = 1 / f32(cell);
  const edge = f32(size - 2);
  for (let j = 0; j < height; j++) {
    const part = f32(j % cell) * perCell;
    for (let start = 0, k = 2 * (j / cell) * knotColumns; start < width; start += cell, k += 2) {
      const ends = add(mul(at4(knots, k), all(1 - part)), mul(at4(knots, k + 2 * knotColumns), all(part)));
      const x0 = f32x4.extract_lane(ends, 0);
      const y0 = f32x4.extract_lane(ends, 1);
      const dx = (f32x4.extract_lane(ends, 2) - x0) * perCell;
      const dy = (f32x4.extract_lane(ends, 3) - y0) * perCell;
      for (let i = 0, count = min(cell, width - start); i < count; i++) {
        const x = x0 + f32(i) * dx;
        const y = y0 + f32(i) * dy;
        if (!(x >= 1 && y >= 1 && x < edge && y < edge)) continue;
        const across = weightsAt(x - floor(x));
        const down = weightsAt(y - floor(y));
        const a = v128.shuffle<f32>(down, down, 0, 0, 0, 0);
        const b = v128.shuffle<f32>(down, down, 1, 1, 1, 1);
        const c = v128.shuffle<f32>(down, down, 2, 2, 2, 2);
        const d = v128.shuffle<f32>(down, down, 3, 3, 3, 3);
        const p = (i32(y) - 1) * size + i32(x) - 1;
        const one = mad(
          a,
          at4(first, p),
          mad(b, at4(first, p + size), mad(c, at4(first, p + 2 * size), mul(d, at4(first, p + 3 * size)))),
        );
        const two = mad(
          a,
          at4(second, p),
          mad(b, at4(second, p + size), mad(c, at4(second, p + 2 * size), mul(d, at4(second, p + 3 * size)))),
        );
        put(toFirst, j * width + start + i, total(mul(one, across)));
        put(toSecond, j * width + start + i, total(mul(two, across)));
      }
    }
  }
}

/** Clears the weights off the lit disc. `knots` is as above, with places in radii; `light` is along u, v and the line of sight. */
export function keepLitDisc(
  weights: usize,
  width: i32,
  height: i32,
  knots: usize,
  knotColumns: i32,
  cell: i32,
  reach: f32,
  light: usize,
  dusk: f32,
): void {
  const perCell: f32 = 1 / f32(cell);
  for (let j = 0; j < height; j++) {
    const part = f32(j % cell) * perCell;
    for (let start = 0, k = 2 * (j / cell) * knotColumns; start < width; start += cell, k += 2) {
      const ends = add(mul(at4(knots, k), all(1 - part)), mul(at4(knots, k + 2 * knotColumns), all(part)));
      const du = (f32x4.extract_lane(ends, 2) - f32x4.extract_lane(ends, 0)) * perCell;
      const dv = (f32x4.extract_lane(ends, 3) - f32x4.extract_lane(ends, 1)) * perCell;
      for (let i = 0, count = min(cell, width - start); i < count; i++) {
        const u = f32x4.extract_lane(ends, 0) + f32(i) * du;
        const v = f32x4.extract_lane(ends, 1) + f32(i) * dv;
        const square = u * u + v * v;
        if (square < reach * reach && u * at(light, 0) + v * at(light, 1) + sqrt<f32>(1 - square) * at(light, 2) > dusk)
          continue;
        put(weights, j * width + start + i, 0);
      }
    }
  }
}

// The sums over one patch that loaders/measure/match/patch.ts reasons with. Each step leaves its results in `out`.
import { add, all, at, at4, countingFrom, mad, mul, put, put4, sub, total } from "./simd";

// The planes, and then the patch's own arrays, whose rows are a whole number of fours long.
let seen: usize, drawing: usize, usable: usize, out: usize;
let weight: usize, drawn: usize, slopeX: usize, slopeY: usize, moved: usize, halfMoved: usize;
let width: i32, corner: i32, stride: i32, rows: i32;

/** `work` is six arrays of `room` numbers. */
export function openPatches(
  seenAt: usize,
  drawnAt: usize,
  usableAt: usize,
  planeWidth: i32,
  work: usize,
  room: i32,
  results: usize,
): void {
  seen = seenAt;
  drawing = drawnAt;
  usable = usableAt;
  width = planeWidth;
  out = results;
  weight = work;
  drawn = weight + (room << 2);
  slopeX = drawn + (room << 2);
  slopeY = slopeX + (room << 2);
  moved = slopeY + (room << 2);
  halfMoved = moved + (room << 2);
}

/**
 * Cuts out the window, the drawing less its mean, and its weighted slopes less what a gain and a level explain.
 * Gives the sums of the weight, of its square, and of the drawing's weighted square.
 */
export function cutPatch(left: i32, top: i32, columns: i32, rowCount: i32, x: f32, y: f32, radius: f32): void {
  corner = top * width + left;
  stride = (columns + 3) & ~3;
  rows = rowCount;
  const perSquare: f32 = 1 / (radius * radius);
  let weights = all(0),
    weightSquares = all(0),
    sum = all(0),
    sumX = all(0),
    sumY = all(0);
  for (let j = 0; j < rows; j++) {
    const rest = all(1 - (f32(j) - y) * (f32(j) - y) * perSquare);
    for (let i = 0, k = j * stride, p = corner + j * width; i < stride; i += 4, k += 4, p += 4) {
      const across = countingFrom(f32(i) - x);
      const taper = f32x4.pmax(all(0), sub(rest, mul(mul(across, across), all(perSquare))));
      const w = v128.and(mul(taper, at4(usable, p)), f32x4.lt(countingFrom(f32(i)), all(f32(columns))));
      const gx = sub(at4(drawing, p + 1), at4(drawing, p - 1));
      const gy = sub(at4(drawing, p + width), at4(drawing, p - width));
      put4(weight, k, w);
      put4(drawn, k, at4(drawing, p));
      put4(slopeX, k, gx);
      put4(slopeY, k, gy);
      weights = add(weights, w);
      weightSquares = mad(w, w, weightSquares);
      sum = mad(w, at4(drawing, p), sum);
      sumX = mad(w, gx, sumX);
      sumY = mad(w, gy, sumY);
    }
  }
  const mean = all(total(sum) / total(weights));
  let squares = all(0),
    alongX = all(0),
    alongY = all(0);
  for (let k = 0; k < rows * stride; k += 4) {
    const value = sub(at4(drawn, k), mean);
    const weighted = mul(at4(weight, k), value);
    put4(drawn, k, value);
    squares = mad(weighted, value, squares);
    alongX = mad(weighted, at4(slopeX, k), alongX);
    alongY = mad(weighted, at4(slopeY, k), alongY);
  }
  const levelX = all(total(sumX) / total(weights));
  const levelY = all(total(sumY) / total(weights));
  const gainX = all(total(alongX) / total(squares));
  const gainY = all(total(alongY) / total(squares));
  for (let k = 0; k < rows * stride; k += 4) {
    put4(slopeX, k, mul(at4(weight, k), sub(at4(slopeX, k), mad(gainX, at4(drawn, k), levelX))));
    put4(slopeY, k, mul(at4(weight, k), sub(at4(slopeY, k), mad(gainY, at4(drawn, k), levelY))));
  }
  put(out, 0, total(weights));
  put(out, 1, total(weightSquares));
  put(out, 2, total(squares));
}

/** In proportion to the correlation at every whole offset within `reach`, row by row, from every other row of the patch. */
export function scoreOffsets(reach: i32, totalWeight: f32): void {
  for (let dy = -reach, n = 0; dy <= reach; dy++) {
    for (let dx = -reach; dx <= reach; dx++, n++) {
      let product = all(0),
        sum = all(0),
        squares = all(0);
      for (let j = 1; j < rows; j += 2) {
        const shift = seen + ((corner + (j + dy) * width + dx - j * stride) << 2);
        for (let k: usize = (j * stride) << 2, end: usize = k + (stride << 2); k < end; k += 16) {
          const value = v128.load(shift + k);
          const weighted = mul(v128.load(weight + k), value);
          product = mad(weighted, v128.load(drawn + k), product);
          sum = add(sum, weighted);
          squares = mad(weighted, value, squares);
        }
      }
      const spread = total(squares) - (2 * total(sum) * total(sum)) / totalWeight;
      put(out, n, total(product) / sqrt<f32>(abs(spread) + 1e-20));
    }
  }
}

function filterSix(from: usize, fromStride: i32, step: i32, taps: usize, to: usize, rowCount: i32): void {
  const a = all(at(taps, 0)),
    b = all(at(taps, 1)),
    c = all(at(taps, 2));
  const d = all(at(taps, 3)),
    e = all(at(taps, 4)),
    f = all(at(taps, 5));
  for (let j = 0, k = 0; j < rowCount; j++) {
    for (let p = j * fromStride, end = p + stride + 4; p < end; p += 4, k += 4) {
      const early = mad(a, at4(from, p), mad(b, at4(from, p + step), mul(c, at4(from, p + 2 * step))));
      put4(
        to,
        k,
        add(early, mad(d, at4(from, p + 3 * step), mad(e, at4(from, p + 4 * step), mul(f, at4(from, p + 5 * step))))),
      );
    }
  }
}

/**
 * Moves the photograph by whole pixels and by the twelve taps in `out`, six across and six down. Gives the slopes'
 * sums with it (x, y), and with its own differences over two pixels (xx, xy, yx, yy).
 */
export function movePatch(dx: i32, dy: i32): void {
  const wide = stride + 4;
  filterSix(seen + ((corner + (dy - 3) * width + dx - 3) << 2), width, 1, out, halfMoved, rows + 7);
  filterSix(halfMoved, wide, wide, out + 24, moved, rows + 2);
  let fx = all(0),
    fy = all(0),
    xx = all(0),
    xy = all(0),
    yx = all(0),
    yy = all(0);
  for (let j = 0, k = 0; j < rows; j++) {
    for (let p = (j + 1) * wide + 1, end = p + stride; p < end; p += 4, k += 4) {
      const across = sub(at4(moved, p + 1), at4(moved, p - 1));
      const down = sub(at4(moved, p + wide), at4(moved, p - wide));
      const gx = at4(slopeX, k),
        gy = at4(slopeY, k);
      fx = mad(gx, at4(moved, p), fx);
      fy = mad(gy, at4(moved, p), fy);
      xx = mad(gx, across, xx);
      xy = mad(gx, down, xy);
      yx = mad(gy, across, yx);
      yy = mad(gy, down, yy);
    }
  }
  put4(out, 0, f32x4(total(fx), total(fy), total(xx), total(xy)));
  put4(out, 4, f32x4(total(yx), total(yy), 0, 0));
}

function reversed(array: usize, index: i32): v128 {
  return v128.shuffle<f32>(at4(array, index), all(0), 3, 2, 1, 0);
}

/**
 * Of the moved photograph: its correlation with the drawing; the squares of slope × residual (xx, xy, yy); and, with the
 * slopes turned half round, the squared sum of those over their summed squares.
 */
export function appraisePatch(totalWeight: f32, drawnSquares: f32): void {
  let sum = all(0),
    squares = all(0),
    product = all(0);
  for (let j = 0, k = 0; j < rows; j++) {
    for (let p = (j + 1) * (stride + 4) + 1, end = p + stride; p < end; p += 4, k += 4) {
      const weighted = mul(at4(weight, k), at4(moved, p));
      put4(halfMoved, k, at4(moved, p));
      sum = add(sum, weighted);
      squares = mad(weighted, at4(moved, p), squares);
      product = mad(weighted, at4(drawn, k), product);
    }
  }
  const level = total(sum) / totalWeight;
  const gain = all(total(product) / drawnSquares);
  let xx = all(0),
    xy = all(0),
    yy = all(0),
    turnedX = all(0),
    turnedY = all(0),
    turnedSquares = all(0);
  for (let k = 0, opposite = rows * stride - 4; opposite >= 0; k += 4, opposite -= 4) {
    const residual = sub(at4(halfMoved, k), mad(gain, at4(drawn, k), all(level)));
    let x = mul(at4(slopeX, k), residual);
    let y = mul(at4(slopeY, k), residual);
    xx = mad(x, x, xx);
    xy = mad(x, y, xy);
    yy = mad(y, y, yy);
    x = mul(reversed(slopeX, opposite), residual);
    y = mul(reversed(slopeY, opposite), residual);
    turnedX = add(turnedX, x);
    turnedY = add(turnedY, y);
    turnedSquares = mad(x, x, mad(y, y, turnedSquares));
  }
  const score = total(product) / sqrt<f32>(drawnSquares * (total(squares) - total(sum) * level));
  put4(out, 0, f32x4(score, total(xx), total(xy), total(yy)));
  put(out, 4, (total(turnedX) * total(turnedX) + total(turnedY) * total(turnedY)) / total(turnedSquares));
}

// Each SIMD kernel against the plain formula that it stands for.
import { expect, test } from "vitest";
import { blurred, localMean } from "../../loaders/measure/image/blur.js";
import { photoOf } from "../../loaders/measure/image/photo.js";
import { binned, storedOf, wholeOf } from "../../loaders/measure/image/image.js";
import { developed, DEFAULT_PHOTOMETRY } from "../../loaders/measure/match/comparison.js";
import { matchPatches, sharingOf } from "../../loaders/measure/match/patch.js";
import { superpose } from "../../loaders/measure/match/superpose.js";
import { PixelMap } from "../../loaders/measure/register/pixel-map.js";
import { planeOf, randoms } from "./support.js";

const worst = (a: Float32Array, b: Float32Array) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));
const rms = (values: number[]) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

test.each([
  [29, 17, 1.3],
  [5, 40, 2.5],
  [64, 3, 0.6],
])("a blur of %i by %i is the Gaussian sum", (width, height, sigma) => {
  const plane = planeOf(width, height, randoms(1).uniform);
  const reach = Math.ceil(2.8 * sigma);
  const plain = planeOf(width, height, (x, y) => {
    let [sum, total] = [0, 0];
    for (let j = -reach; j <= reach; j++) {
      for (let i = -reach; i <= reach; i++) {
        const weight = Math.exp(-(i * i + j * j) / (2 * sigma ** 2));
        sum +=
          weight *
          plane.values[Math.min(height - 1, Math.max(0, y + j)) * width + Math.min(width - 1, Math.max(0, x + i))];
        total += weight;
      }
    }
    return sum / total;
  });
  expect(worst(blurred(plane, sigma).values, plain.values)).toBeLessThan(1e-6);
});

test.each([1.2, 2.6, 4])("a local mean over %d pixels moves nothing, and ignores what has no weight", (sigma) => {
  const ramp = planeOf(83, 61, (x, y) => (x === 2 && y === 3 ? NaN : 0.01 * x - 0.02 * y));
  const { values } = localMean(
    ramp,
    planeOf(83, 61, (x, y) => Number(x > 4 || y > 5)),
    sigma,
  );
  for (const [x, y] of [
    [40, 30],
    [41, 31],
    [57, 26],
  ])
    expect(values[y * 83 + x]).toBeCloseTo(0.01 * x - 0.02 * y, 5);
  expect(values.every(Number.isFinite)).toBe(true);
});

test("binning keeps the centres of pixels, and passes over blanks", () => {
  const plane = planeOf(20, 20, (x, y) => (x === 7 && y === 6 ? NaN : x + 100 * y));
  const small = binned(plane, 3, { left: 3, top: 2, right: 17, bottom: 19 });
  const [x, y] = storedOf(small, [2, 3]);
  expect([x, y, small.values[3 * small.width + 2]]).toEqual([10, 12, 1210]);
  expect(small.values[small.width + 1]).toBe(607);
});

test.each([2, 3, 8])("means of %i pixels square are the plain ones", (bin) => {
  const plane = planeOf(61, 37, randoms(bin).uniform);
  const { width, height, values } = binned(plane, bin, { left: 1, top: 2, right: 60, bottom: 36 });
  expect([width, height]).toEqual([Math.floor(59 / bin), Math.floor(34 / bin)]);
  values.forEach((value, at) => {
    const corner = (2 + bin * Math.floor(at / width)) * 61 + 1 + bin * (at % width);
    let sum = 0;
    for (let k = 0; k < bin * bin; k++) sum += plane.values[corner + 61 * Math.floor(k / bin) + (k % bin)];
    expect(value).toBeCloseTo(sum / bin ** 2, 6);
  });
});

test("the drawing is developed by its two powers", () => {
  const [shade, albedo] = [3, 4].map((seed) => planeOf(21, 9, randoms(seed).uniform));
  const { values } = developed({ shade, albedo } as any, {
    ...DEFAULT_PHOTOMETRY,
    albedoPower: 2.2,
    gamma: 0.45,
    psfSigmaPx: 0,
  });
  expect(
    worst(
      values,
      shade.values.map((value, k) => (value * (albedo.values[k] + 0.01) ** 2.2 + 0.01) ** 0.45),
    ),
  ).toBeLessThan(2e-5);
});

test.each([false, true])("the drawing is laid on the photograph by the map (mirrored: %s)", (mirrored) => {
  const smooth = (u: number, v: number) => Math.sin(5 * u) + u * Math.cos(4 * v);
  const layer = planeOf(141, 141, (i, j) => smooth((i - 70) / 60, (j - 70) / 60)).values;
  const drawing = { size: 141, centrePx: 70, radiusPx: 60, shade: layer, albedo: layer.map((value) => -value) };
  const picture = planeOf(230, 210, (x) => x);
  const map = PixelMap.turned({ xPx: 110.3, yPx: 101.8, radiusPx: 100 }, 0.7, mirrored);
  const { shade, albedo, weights, photo } = superpose(photoOf(picture, 2, wholeOf(picture)), drawing, map, [1, 0, 0]);
  expect(map.mirrored).toBe(mirrored);
  for (let k = 0; k < shade.values.length; k += 37) {
    const pixel = storedOf(photo, [k % photo.width, Math.floor(k / photo.width)]);
    const [u, v] = map.discOf(pixel);
    if (Math.hypot(u, v) > 0.9) continue;
    expect(shade.values[k]).toBeCloseTo(smooth(u, v), 3);
    expect(albedo.values[k]).toBe(-shade.values[k]);
    expect(weights.values[k]).toBe(Number(u > -0.015));
    expect(map.pixelOf([u, v])![0]).toBeCloseTo(pixel[0], 3);
  }
});

/** A sum of waves, which can be shifted exactly. */
function texture(seed: number, dx = 0, dy = 0) {
  const { uniform } = randoms(seed);
  const waves = Array.from({ length: 30 }, () => [0.4 + 0.8 * uniform(), 7 * uniform(), 7 * uniform()]).map(
    ([k, angle, phase]) => [k * Math.cos(angle), k * Math.sin(angle), phase],
  );
  return planeOf(
    300,
    300,
    (x, y) => waves.reduce((sum, [a, b, phase]) => sum + Math.sin(a * (x - dx) + b * (y - dy) + phase), 0) / 4,
  );
}
const CENTRES = Array.from({ length: 81 }, (_, k) => [26.4 + 31 * (k % 9), 25.7 + 31 * Math.floor(k / 9)] as const);
const OPTIONS = { radiusPx: 16, searchPx: 3 };
const [DRAWN, WEIGHTS] = [texture(5), planeOf(300, 300, () => 1)];

test.each([
  [0.15, -0.3],
  [1.5, 0.75],
  [-2.2, 0],
])("a patch shifted by %d, %d is found there, whatever its gain and level", (dx, dy) => {
  const { values, ...size } = texture(5, dx, dy);
  const seen = { ...size, values: values.map((value) => 0.3 * value + 2) };
  const matches = matchPatches({ seen, drawn: DRAWN, weights: WEIGHTS }, CENTRES, OPTIONS);
  expect(rms(matches.map((match) => Math.hypot(match!.offset[0] - dx, match!.offset[1] - dy)))).toBeLessThan(0.02);
});

test("noise in both planes neither pulls offsets towards zero nor escapes the stated error", () => {
  const noisy = (plane: typeof DRAWN, seed: number) => {
    const noise = blurred(planeOf(300, 300, randoms(seed).normal), 0.9).values;
    return { ...plane, values: plane.values.map((value, k) => value + 1.5 * noise[k]) };
  };
  const all = matchPatches(
    { seen: noisy(texture(5, 0.3, -0.3), 7), drawn: noisy(DRAWN, 8), weights: WEIGHTS },
    CENTRES,
    OPTIONS,
  );
  const matches = all.filter((match) => match !== null);
  expect(matches.length).toBeGreaterThan(75);
  expect(mean(matches.map(({ offset }) => (offset[0] - offset[1]) / 0.6))).toBeCloseTo(1, 1);
  const stated = Math.sqrt(sharingOf(all) * mean(matches.map(({ variances }) => variances[0] + variances[1])));
  const ratio = rms(matches.map(({ offset }) => Math.hypot(offset[0] - 0.3, offset[1] + 0.3))) / stated;
  expect(ratio).toBeGreaterThan(0.75);
  expect(ratio).toBeLessThan(1.3);
});

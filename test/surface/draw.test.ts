// The drawing, against geometry worked by hand.
import { describe, expect, test } from "vitest";
import { readGazetteer } from "../../loaders/campaign/craters.js";
import { readStarList } from "../../loaders/campaign/stars/read.js";
import { cratersOnTerrain } from "../../loaders/measure/gazetteer.js";
import { shippedStarList } from "../../loaders/reference/shipped-stars.js";
import { referencePath } from "../../loaders/reference/paths.js";
import { fromSpherical, localAxes } from "../../loaders/maths/vector.js";
import { gridHeightKm } from "../../loaders/reference/elevation-grid.js";
import { decodeHeights, encodeHeights } from "../../loaders/reference/terrain-codec.js";
import { shippedTerrain } from "../../loaders/reference/terrain.js";
import { drawMoon, lunarShare } from "../../loaders/surface/draw.js";
import { discOfPoint, pointOfDisc } from "../../loaders/surface/scene.js";
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { describeWithPublic, publicPath } from "../support/paths.js";

const [RAD, R, PER_DEG, RADIUS_PX] = [Math.PI / 180, 1737.4, 8, 400];
const towards = (lon: number, lat: number) => fromSpherical(lon * RAD, lat * RAD);
const sceneOf = (eye: number[], sun: number[]) => ({
  axes: localAxes(towards(eye[0], eye[1])),
  distanceKm: 380_000,
  towardsLight: towards(sun[0], sun[1]),
});

function gridOf(
  columns: number,
  rows: number,
  west: number,
  perDeg: number,
  valueAt: (lon: number, lat: number) => number,
) {
  const values = new Float32Array(columns * rows);
  for (let k = 0; k < values.length; k++) {
    values[k] = Math.round(
      valueAt(west + ((k % columns) + 0.5) / perDeg, 90 - (Math.floor(k / columns) + 0.5) / perDeg),
    );
  }
  return values;
}
const terrainOf = (heightKm: (lon: number, lat: number) => number) => ({
  pixelsPerDegree: PER_DEG,
  columns: 208 * PER_DEG,
  rows: 180 * PER_DEG,
  heights: Int16Array.from(gridOf(208 * PER_DEG, 180 * PER_DEG, -104, PER_DEG, (lon, lat) => 100 * heightKm(lon, lat))),
});
const albedoOf = (grey: (lon: number, lat: number) => number) => ({
  columns: 1440,
  rows: 720,
  values: Uint8Array.from(gridOf(1440, 720, -180, 4, grey)),
});
const GREY = albedoOf(() => 100);
const valueAt = (drawing: any, layer: string, [u, v]: readonly number[]) =>
  drawing[layer][
    Math.round(drawing.centrePx + RADIUS_PX * v) * drawing.size + Math.round(drawing.centrePx + RADIUS_PX * u)
  ];

describe("the drawing", () => {
  test("lights a smooth sphere by the lunar-Lambert law", () => {
    const scene = sceneOf([5, -3], [55, 1]);
    const drawing = drawMoon(
      scene,
      terrainOf(() => 0),
      GREY,
      RADIUS_PX,
    );
    const cosine = (a: readonly number[], b: readonly number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    const share = lunarShare(Math.acos(cosine(scene.axes[2], scene.towardsLight)) / RAD);
    // McEwen's polynomial at 50°, by hand.
    expect(lunarShare(50)).toBeCloseTo(0.4725, 4);
    for (const place of [
      [0, 0],
      [0.5, 0.25],
      [-0.4, -0.5],
      [0.9, 0],
      [0, 0.85],
      [-0.9, 0],
    ] as const) {
      const up = pointOfDisc(scene, place)!.map((km) => km / R);
      const [i, e] = [Math.max(0, cosine(up, scene.towardsLight)), cosine(up, scene.axes[2])];
      expect(valueAt(drawing, "shade", place)).toBeCloseTo((2 * share * i) / (i + e) + (1 - share) * i, 2);
    }
    expect(valueAt(drawing, "shade", [0.8, 0.61])).toBe(0);
  });

  test("puts a bright spot on a plateau where perspective does, to a fiftieth of a pixel", () => {
    const scene = sceneOf([-6, 4], [0, 0]);
    const spot = albedoOf((lon, lat) => 250 * Math.exp(-((lon - 31.3) ** 2 + (lat + 20.6) ** 2) / 0.3));
    const { albedo, size, centrePx } = drawMoon(
      scene,
      terrainOf(() => 5),
      spot,
      RADIUS_PX,
    );
    const sums = [0, 0, 0];
    albedo.forEach((value, k) => [1, k % size, Math.floor(k / size)].forEach((x, i) => (sums[i] += value * x)));
    // A pinhole 380,000 km out along the line to (−6°, 4°).
    const [lon, lat, b] = [37.3 * RAD, -20.6 * RAD, 4 * RAD];
    const depth = Math.sin(lat) * Math.sin(b) + Math.cos(lat) * Math.cos(b) * Math.cos(lon);
    const reachPx = (RADIUS_PX * (R + 5)) / R / (1 - ((R + 5) * depth) / 380_000);
    const east = Math.cos(lat) * Math.sin(lon);
    const north = Math.sin(lat) * Math.cos(b) - Math.cos(lat) * Math.sin(b) * Math.cos(lon);
    expect(Math.abs(sums[1] / sums[0] - centrePx - reachPx * east)).toBeLessThan(0.02);
    expect(Math.abs(sums[2] / sums[0] - centrePx - reachPx * north)).toBeLessThan(0.02);
  });

  test("ends a ridge's shadow where the grazing ray meets the sphere", () => {
    // The Sun stands 5° high over a cliff of 4 km along the prime meridian.
    const scene = sceneOf([0, 0], [85, 0]);
    const drawing = drawMoon(
      scene,
      terrainOf((lon) => (lon > 0 && lon < 1 ? 4 : 0)),
      GREY,
      RADIUS_PX,
    );
    const endDeg = 85 - Math.asin(((R + 4) / R) * Math.sin((85 - 0.0625) * RAD)) / RAD;
    const shadeAt = (lon: number) => valueAt(drawing, "shade", discOfPoint(scene, fromSpherical(lon * RAD, 0, R)));
    expect(endDeg).toBeCloseTo(-1.74, 1);
    expect(shadeAt(endDeg + 0.45)).toBe(0);
    const open = Math.sin((5 + endDeg - 0.45) * RAD);
    const share = lunarShare(85);
    expect(shadeAt(endDeg - 0.45) / ((2 * share * open) / (open + 1) + (1 - share) * open)).toBeCloseTo(1, 1);
  });

  test("hides the ground behind a ridge near the limb", () => {
    const scene = sceneOf([0, 0], [0, 0]);
    const behind = albedoOf((lon) => (lon > 76.1 && lon < 76.6 ? 250 : 0));
    const brightest = (heightKm: number) => {
      const { albedo, size, centrePx } = drawMoon(
        scene,
        terrainOf((lon) => (lon > 75 && lon < 75.7 ? heightKm : 0)),
        behind,
        RADIUS_PX,
      );
      return Math.max(...albedo.subarray(centrePx * size, (centrePx + 1) * size));
    };
    expect(brightest(0)).toBeGreaterThan(0.4);
    expect(brightest(9)).toBeLessThan(0.01);
  });
});

test("the terrain's packing loses nothing, cliffs included", () => {
  const heights = Int16Array.from({ length: 35 }, (_, k) => ((k * k * 7919) % 2001) - 1000 * (k % 2));
  expect(decodeHeights(inflateSync(encodeHeights(heights, 7)), 7, 5)).toEqual(heights);
});

test("the quick readers of the shipped lists agree with the general ones, and the radii with the terrain", () => {
  const covered = readGazetteer().craters.flatMap((crater) => {
    const radiusKm = Number((R + gridHeightKm(shippedTerrain(), crater.lonDeg, crater.latDeg)).toFixed(3));
    return Number.isNaN(radiusKm) ? [] : { ...crater, radiusKm };
  });
  expect(JSON.stringify(cratersOnTerrain())).toBe(JSON.stringify(covered));
  const { stars } = readStarList(referencePath("zodiac-stars.csv"), { frame: "ICRS", epochYear: 2000, sigmaMas: 0 });
  expect(shippedStarList().filter((_, k) => k % 7 === 0)).toEqual(stars.filter((_, k) => k % 7 === 0));
});

describeWithPublic("the shipped terrain", () => {
  test("agrees with LOLA's LDEM_4, and best with no shift", () => {
    const lola = readFileSync(publicPath("surface", "ldem_4.img"));
    const rmsKm = (shiftDeg: number[]) => {
      let squares = 0;
      for (let k = 0; k < 4000; k++) {
        const [row, column] = [80 + ((k * 37) % 560), ((k * 101) % 700) - 350];
        const ours = gridHeightKm(
          shippedTerrain(4),
          (column + 0.5) / 4 + shiftDeg[0],
          90 - (row + 0.5) / 4 + shiftDeg[1],
        );
        squares += (ours - lola.readInt16LE(2 * (row * 1440 + ((column + 1440) % 1440))) / 2000) ** 2;
      }
      return Math.sqrt(squares / 4000);
    };
    expect(rmsKm([0, 0])).toBeLessThan(0.1);
    for (const shift of [
      [0.06, 0],
      [-0.06, 0],
      [0, 0.06],
      [0, -0.06],
    ])
      expect(rmsKm(shift)).toBeGreaterThan(rmsKm([0, 0]));
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { gridHeightKm } from "../../loaders/reference/elevation-grid.js";
import { readTerrainFile, type TerrainFile } from "../../loaders/reference/terrain-file/read.js";
import { gridOfTerrain, shippedTerrain, type TerrainLevel } from "../../loaders/reference/terrain.js";
import { scratchFolders } from "../support/cli.js";
import { describeWithPublic, publicPath, ROOT } from "../support/paths.js";

const scratch = scratchFolders();
const fixture = (name: string) => join(ROOT, "test", "fixtures", "terrain", name);
/** As in make.sh there. */
const slopeM = (lon: number, lat: number) => 800 * (lon + 21) + 400 * (lat - 9) - 3000;
const heightM = ({ levels }: TerrainFile, lon: number, lat: number, level: TerrainLevel = 32) =>
  1000 * gridHeightKm(gridOfTerrain(levels[level]), lon, lat);
const shippedM = (lon: number, lat: number) => 1000 * gridHeightKm(shippedTerrain(), lon, lat);
const steps = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));

/** Heights are kept to 10 m. Half a pixel of the finest file would move the mean by 9 m. */
function expectSlope(terrain: TerrainFile, level: TerrainLevel = 32) {
  const misses = steps(-20.8, -20.2, 9).flatMap((lon) =>
    steps(9.2, 9.8, 9).map((lat) => heightM(terrain, lon, lat, level) - slopeM(lon, lat)),
  );
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(level === 32 ? 7 : 12);
  if (level === 32) expect(Math.abs(misses.reduce((sum, miss) => sum + miss) / misses.length)).toBeLessThan(2);
}

function written(files: Record<string, string | Uint8Array>) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}

describe("a GeoTIFF that GDAL wrote", () => {
  test.each([
    ["degrees.tif", "heights in metres"],
    ["point-360.tif", "heights in metres"],
    ["radii-km.tif", "radii in kilometres"],
    ["scaled.tif", "heights in metres"],
    ["metres.tif", "heights in metres"],
  ])("%s gives the slope that it was made from", async (name, meaning) => {
    const terrain = await readTerrainFile(fixture(name));
    expectSlope(terrain);
    expectSlope(terrain, 8);
    expect(terrain.problems[0].message).toContain(`read as ${meaning}`);
    expect(terrain.problems[0].message).toContain("averaged to 32");
  });

  test("leaves its gaps and the rest of the Moon to the shipped terrain, with no cliff between", async () => {
    const terrain = await readTerrainFile(fixture("gaps.tif"));
    expect(terrain.isWhole).toBe(false);
    expect(heightM(terrain, -20.25, 9.25)).toBeCloseTo(slopeM(-20.25, 9.25), -1);
    for (const [lon, lat] of [
      [-20.98, 9.99],
      [-19.4, 9.5],
      [30, -40],
    ])
      expect(Math.abs(heightM(terrain, lon, lat) - shippedM(lon, lat))).toBeLessThan(lon === -20.98 ? 100 : 1e-9);
    const differences = steps(-20 - 1 / 64, -19.5 + 1 / 64, 18).map(
      (lon) => heightM(terrain, lon, 9.3) - shippedM(lon, 9.3),
    );
    expect(Math.abs(differences[0])).toBeGreaterThan(500);
    const rises = differences.slice(1).map((difference, k) => Math.abs(difference - differences[k]));
    expect(Math.max(...rises)).toBeLessThan(Math.abs(differences[0]) / 10);
  });
});

describe("a PDS tile", () => {
  const label = (pointer: string, rest: string) =>
    `PDS_VERSION_ID = PDS3\r\nRECORD_BYTES = 1024\r\n^IMAGE = ${pointer}\r\nOBJECT = IMAGE\r\nLINES = 16\r\nLINE_SAMPLES = 16\r\n` +
    `MAP_PROJECTION_TYPE = "SIMPLE CYLINDRICAL"\r\nMAP_RESOLUTION = 16 <PIX/DEG>\r\n${rest.replaceAll("; ", "\r\n")}\r\nEND\r\n`;
  const EDGES = "MAXIMUM_LATITUDE = 10; MINIMUM_LATITUDE = 9; WESTERNMOST_LONGITUDE = 339; EASTERNMOST_LONGITUDE = 340";
  const LOLA = `SAMPLE_TYPE = LSB_INTEGER; SAMPLE_BITS = 16; UNIT = METER; SCALING_FACTOR = 0.5; OFFSET = 1737400.; ${EDGES}`;
  const metres = Array.from({ length: 256 }, (_, k) => slopeM(-21 + ((k % 16) + 0.5) / 16, 10 - ((k >> 4) + 0.5) / 16));
  const halfMetres = new Uint8Array(Int16Array.from(metres, (m) => 2 * m).buffer);

  test("is read with a label beside it, and said to be coarser than the shipped terrain", async () => {
    const path = written({ "tile.lbl": label('"TILE.IMG"', LOLA), "tile.img": halfMetres });
    const terrain = await readTerrainFile(path);
    expectSlope(terrain);
    expect(terrain.paths).toEqual([path.replace("lbl", "img"), path]);
    expect(terrain.problems[1]).toMatchObject({ severity: "warning", message: expect.stringContaining("coarser") });
  });

  test("is read with an attached label that gives the centres of its outer pixels", async () => {
    const centres =
      "MAXIMUM_LATITUDE = 9.96875; MINIMUM_LATITUDE = 9.03125; WESTERNMOST_LONGITUDE = -20.96875; EASTERNMOST_LONGITUDE = -20.03125";
    const text = label("2", `SAMPLE_TYPE = IEEE_REAL; SAMPLE_BITS = 32; UNIT = KILOMETER; ${centres}`).padEnd(1024);
    const reals = Buffer.from(Float32Array.from(metres, (m) => m / 1000).buffer).swap32();
    expectSlope(await readTerrainFile(written({ "tile.img": Buffer.concat([Buffer.from(text), reals]) })));
  });

  test.each([
    [`${LOLA}; TARGET_NAME = MARS`, halfMetres, "of MARS"],
    [`${LOLA}; COORDINATE_SYSTEM_NAME = "PRINCIPAL AXIS OF DE421"`, halfMetres, "principal axes"],
    [LOLA, halfMetres.subarray(0, 500), "it has 500 bytes"],
    [LOLA.replace("LSB", "MSB"), halfMetres, "byte order"],
  ])("is refused if it cannot be right (%#)", async (rest, bytes, cause) => {
    await expect(
      readTerrainFile(written({ "tile.img": bytes, "tile.lbl": label('"tile.img"', rest) })),
    ).rejects.toThrow(cause);
  });
});

const png = (values: Uint16Array | Uint8Array, width: number) =>
  sharp(values, { raw: { width, height: values.length / width, channels: 1 } })
    .toColourspace(values instanceof Uint16Array ? "grey16" : "b-w")
    .png()
    .toBuffer();

test("a PNG holds 10 m a step from −10 km, from 104° W and 90° N, and 0 where it has no value", async () => {
  const values = Uint16Array.from({ length: 208 * 180 }, (_, k) => {
    const [lon, lat] = [(k % 208) - 103.5, 89.5 - Math.floor(k / 208)];
    return Math.hypot(lon + 20, lat - 10) < 3 ? (slopeM(lon, lat) + 10_000) / 10 : 0;
  });
  const terrain = await readTerrainFile(written({ "terrain.png": await png(values, 208) }));
  expectSlope(terrain);
  expect(heightM(terrain, 0, 0)).toBe(shippedM(0, 0));
});

test("what cannot be placed on the Moon is refused by name, with the cause", async () => {
  const whole = readFileSync(fixture("degrees.tif"));
  for (const [path, cause] of [
    [fixture("polar.tif"), /^polar.tif: its projection is neither/],
    [fixture("earth.tif"), /on the Earth/],
    [fixture("far-side.tif"), /no value within 104°/],
    [fixture("unplaced.tif"), /no georeferencing/],
    [fixture("absurd.tif"), /runs from -8\d\.\d to/],
    [fixture("make.sh"), /expected a GeoTIFF/],
    [fixture("absent.tif"), /no such terrain/],
    [written({ "cut.tif": whole.subarray(0, whole.length - 20) }), /cut short/],
    [written({ "bare.img": new Uint8Array(5000) }), /no label/],
    [written({ "grey.png": await png(new Uint8Array(208 * 180), 208) }), /8 bits/],
    [written({ "square.png": await png(new Uint16Array(100), 10) }), /10 by 10 pixels/],
  ] as const) {
    await expect(readTerrainFile(path)).rejects.toThrow(cause);
  }
});

describeWithPublic("published terrain", () => {
  test("GLD100 round Copernicus, at 128 pixels a degree, averages to the shipped terrain that was made from it", async () => {
    const terrain = await readTerrainFile(publicPath("surface", "gld100-copernicus.tif"));
    const squares = steps(-27, -13, 60).flatMap((lon) =>
      steps(3, 17, 60).map((lat) => (heightM(terrain, lon, lat) - shippedM(lon, lat)) ** 2),
    );
    expect(Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length)).toBeLessThan(15);
    expect(terrain.problems.map(({ severity }) => severity)).toEqual(["notice"]);
  });
});

import { gzipSync } from "node:zlib";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { describePicture } from "../../../loaders/formats/pictures/describe.js";
import { readRaster } from "../../../loaders/formats/pictures/read.js";
import { fitsOf, noise, pngChunk, pngOf, tiffOf, tiffPage, withExif } from "./write.js";

const [WIDTH, HEIGHT] = [48, 32];
const valuesOf = async (bytes: Uint8Array) => Array.from((await readRaster(bytes, "a")).values);
const fromRaw = (samples: ArrayLike<number>, channels: 1 | 3 = 3) =>
  sharp(Uint8Array.from(samples), { raw: { width: WIDTH, height: HEIGHT, channels } });
const planesOf = (samples: number[]) => [0, 1, 2].flatMap((channel) => samples.filter((_, i) => i % 3 === channel));
const unsigned = (samples: number[]) => samples.map((sample) => sample - 32768);
const jpeg = await fromRaw(noise(WIDTH * HEIGHT * 3, 255))
  .jpeg()
  .toBuffer();

describe("the same pixels give the same values", () => {
  test("in colour, from every format and depth", async () => {
    const samples = [...(await sharp(jpeg).raw().toBuffer())];
    const deep = samples.map((sample) => sample * 257);
    const expected = await valuesOf(jpeg);
    expect(expected[5]).toBeCloseTo((0.299 * samples[15] + 0.587 * samples[16] + 0.114 * samples[17]) / 255, 2);
    for (const bytes of [
      pngOf(WIDTH, HEIGHT, 8, samples),
      pngOf(WIDTH, HEIGHT, 16, deep),
      tiffOf([tiffPage(WIDTH, HEIGHT, "Uint16", deep, false)], false),
      await fromRaw(samples)
        .tiff({ compression: "lzw", tile: true, tileWidth: 16, tileHeight: 16, pyramid: true, bigtiff: true })
        .toBuffer(),
      await fromRaw(samples).webp({ lossless: true }).toBuffer(),
      fitsOf(8, [WIDTH, HEIGHT, 3], planesOf(samples)),
      fitsOf(8, [3, WIDTH, HEIGHT], samples),
      gzipSync(fitsOf(16, [WIDTH, HEIGHT, 3], unsigned(planesOf(deep)), { BZERO: 32768, BAYERPAT: "RGGB" })),
    ]) {
      expect(await valuesOf(bytes)).toEqual(expected);
    }
  });

  test("in grey, with all 16 bits", async () => {
    const deep = noise(WIDTH * HEIGHT, 65535);
    for (const bytes of [
      pngOf(WIDTH, HEIGHT, 16, deep),
      pngOf(
        WIDTH,
        HEIGHT,
        16,
        deep.flatMap((sample) => [sample, sample, sample]),
      ),
      tiffOf([tiffPage(WIDTH, HEIGHT, "Uint16", deep)]),
      fitsOf(16, [WIDTH, HEIGHT], unsigned(deep), { BZERO: 32768, ROWORDER: "BOTTOM-UP" }),
    ]) {
      expect(await readRaster(bytes, "a")).toEqual({
        width: WIDTH,
        height: HEIGHT,
        ceiling: 1,
        values: Float32Array.from(deep, (sample) => sample / 65535),
      });
    }
  });

  test.each([2, 3, 4, 5, 6, 7, 8])("with EXIF orientation %i", async (orientation) => {
    expect(await readRaster(withExif(jpeg, { 274: [orientation] }), "a")).toEqual(await readRaster(jpeg, "a"));
    const page = tiffPage(3, 2, "Uint8", [0, 51, 102, 153, 204, 255]);
    expect(await readRaster(tiffOf([{ ...page, 274: [orientation] }]), "a")).toEqual(
      await readRaster(tiffOf([page]), "a"),
    );
  });
});

test.each([
  ["Float16", [2 ** -10, 0.25, 3], 1],
  ["Float32", [-0.001, 0.25, 70000.5], 1],
  ["Int16", [-5, 100, 32767], 32767],
  ["Uint32", [1, 2 ** 20, 2 ** 31], 2 ** 32 - 1],
])("a TIFF of %s keeps its values, grey or colour, under a colour profile", async (type, samples, fullScale) => {
  const { icc } = await sharp(
    await fromRaw(noise(WIDTH * HEIGHT * 3, 9))
      .withIccProfile("p3")
      .png()
      .toBuffer(),
  ).metadata();
  for (const channels of [1, 3]) {
    const page = tiffPage(
      3,
      1,
      type,
      samples.flatMap((sample) => new Array(channels).fill(sample)),
    );
    const raster = await readRaster(tiffOf([{ ...page, 34675: { undefined: icc! }, 50838: [1] }]), "a");
    expect(raster.values).toEqual(Float32Array.from(samples, (sample) => sample / fullScale));
    expect(raster.ceiling).toBe(fullScale === 1 ? null : 1);
  }
});

test("transparent pixels are blank, unless all are, or the extra channel is an editor's mask", async () => {
  const fifth = Math.fround(0.2);
  expect(await valuesOf(pngOf(2, 1, 16, [13107, 0, 13107, 300]))).toEqual([NaN, fifth]);
  const palette = [pngChunk("PLTE", Buffer.from([9, 9, 9, 51, 51, 51])), pngChunk("tRNS", Buffer.from([0]))];
  expect(await valuesOf(pngOf(2, 1, 8, [0, 1], { before: palette }))).toEqual([NaN, fifth]);
  expect(await valuesOf(pngOf(1, 1, 8, [51, 51, 51, 0]))).toEqual([fifth]);
  const page = tiffPage(2, 1, "Uint8", [51, 51, 51, 0, 51, 51, 51, 255]);
  expect(await valuesOf(tiffOf([page]))).toEqual([NaN, fifth]);
  expect(await valuesOf(tiffOf([{ ...page, 338: [0] }]))).toEqual([fifth, fifth]);
});

test("FITS floats are as stored, and SATURATE lowers the ceiling", async () => {
  expect(await readRaster(fitsOf(-64, [3, 1], [-2.5, NaN, Infinity]), "a")).toMatchObject({
    values: Float32Array.of(-2.5, NaN, NaN),
    ceiling: null,
  });
  expect((await readRaster(fitsOf(16, [1, 1], [0], { BZERO: 32768, SATURATE: 13107 }), "a")).ceiling).toBeCloseTo(
    0.2,
    6,
  );
});

describe("a Bayer mosaic", () => {
  const scene = (x: number, y: number) => 0.5 + 0.4 * Math.exp(-((x - 20.3) ** 2 + (y - 15.6) ** 2) / 18);
  const mosaicOf = (gains: number[]) =>
    Array.from({ length: WIDTH * HEIGHT }, (_, i) => {
      const [x, y] = [i % WIDTH, Math.floor(i / WIDTH)];
      return Math.round(60000 * scene(x, y) * gains[(x % 2) + 2 * (y % 2)]);
    });
  const fits = (gains: number[], cards: object) =>
    fitsOf(16, [WIDTH, HEIGHT], unsigned(mosaicOf(gains)), { BZERO: 32768, ...cards });

  test.each([
    ["as declared", fits([0.7, 1, 1, 0.4], { BAYERPAT: "RGGB" })],
    ["whichever row it starts on", fits([1, 0.4, 0.7, 1], { BAYERPAT: "RGGB", ROWORDER: "BOTTOM-UP" })],
    ["undeclared", fits([0.4, 1, 1, 0.7], {})],
    ["in a PNG", pngOf(WIDTH, HEIGHT, 16, mosaicOf([1, 0.7, 0.4, 1]))],
  ])("is evened out %s, to its edges, and a spot stays in its place", async (_, bytes) => {
    const values = await valuesOf(bytes);
    const sky = (0.5 * 0.775 * 60000) / 65535;
    for (const at of [0, 1, WIDTH, WIDTH + 1, values.length - 2, values.length - 1])
      expect(values[at]).toBeCloseTo(sky, 6);
    const moment = (of: (i: number) => number) => values.reduce((sum, value, i) => sum + (value - sky) * of(i), 0);
    expect(moment((i) => i % WIDTH) / moment(() => 1)).toBeCloseTo(20.3, 2);
    expect(moment((i) => Math.floor(i / WIDTH)) / moment(() => 1)).toBeCloseTo(15.6, 2);
  });

  test("is not seen in a smooth picture", async () => {
    const samples = mosaicOf([1, 1, 1, 1]);
    expect(await valuesOf(pngOf(WIDTH, HEIGHT, 16, samples))).toEqual(
      samples.map((sample) => Math.fround(sample / 65535)),
    );
  });
});

test("of several pictures in a file the largest is taken, and that is said", async () => {
  const tiff = tiffOf([tiffPage(1, 1, "Uint8", [9]), tiffPage(2, 1, "Uint8", [0, 255])]);
  const fits = Buffer.concat([
    fitsOf(8, [1, 1], [9], { EXPTIME: 2, BZERO: 5 }),
    fitsOf(8, [2, 1, 2], [0, 255, 7, 7], { XTENSION: "IMAGE" }),
  ]);
  expect([await valuesOf(tiff), await valuesOf(fits)]).toEqual([
    [0, 1],
    [0, 1],
  ]);
  expect(await describePicture(tiff, "a")).toMatchObject({ width: 2, choice: expect.stringContaining("page 2") });
  const { choice, cards } = await describePicture(fits, "a");
  expect(choice).toMatch(/extension 1.*2 planes, the first/);
  expect(cards?.number("EXPTIME")).toBe(2);
});

test("a sound JPEG is read despite a phone's wrong scan header, or a video after its end", async () => {
  const odd = Buffer.from(jpeg);
  odd[jpeg.indexOf(Buffer.from([0xff, 0xda])) + 12] = 0;
  await expect(sharp(odd).raw().toBuffer()).rejects.toThrow("Invalid SOS");
  expect(await valuesOf(odd)).toEqual(await valuesOf(jpeg));
  expect(await valuesOf(Buffer.concat([jpeg, Buffer.from("\0\0\0\x18ftypmp42")]))).toEqual(await valuesOf(jpeg));
});

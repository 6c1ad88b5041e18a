import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { imagesOf, readPixels } from "../../../loaders/formats/fits/image.js";
import { readFitsTables } from "../../../loaders/formats/fits/table.js";
import { readUnits } from "../../../loaders/formats/fits/units.js";
import { describePicture } from "../../../loaders/formats/pictures/describe.js";
import { readRaster } from "../../../loaders/formats/pictures/read.js";
import { exifClaims } from "../../../loaders/measure/sources/exif-claims.js";
import { fitsClaims } from "../../../loaders/measure/sources/fits-claims.js";
import { InputError } from "../../../loaders/problems.js";
import { ROOT } from "../../support/paths.js";
import { fitsOf, noise, pngChunk, pngOf, tiffOf, tiffPage, withExif, withSegment } from "./write.js";

const samples = noise(32 * 32, 255);
const encoder = () => sharp(Uint8Array.from(samples), { raw: { width: 32, height: 32, channels: 1 } });
const [jpeg, webp] = [await encoder().jpeg().toBuffer(), await encoder().webp().toBuffer()];
const [png, page, fits] = [pngOf(32, 32, 8, samples), tiffPage(32, 32, "Uint8", samples), fitsOf(8, [32, 32], samples)];
const latin = (text: string) => Buffer.from(text.padEnd(80, "\0"), "latin1");
const fixture = (name: string) => gunzipSync(readFileSync(join(ROOT, "test", "fixtures", "fits", name)));

const hugePng = Buffer.concat([
  png.subarray(0, 8),
  pngChunk("IHDR", Buffer.from("00004e2000004e200800000000", "hex")),
  png.subarray(33),
]);
const hugeFits = fitsOf(16, [20000, 20000], []);
const tiled = {
  XTENSION: "BINTABLE",
  ZIMAGE: true,
  ZBITPIX: 16,
  ZNAXIS: 2,
  ZNAXIS1: 9,
  ZNAXIS2: 9,
  ZCMPTYPE: "RICE_1",
};
const extension = (cards: object) => Buffer.concat([fitsOf(8, [], []), fitsOf(8, [0, 0], [], { ...tiled, ...cards })]);

test.each([
  ["a DNG", tiffOf([{ ...page, 50706: { byte: [1, 4, 0, 0] } }]), /raw file.*16-bit TIFF/],
  [
    "a NEF behind its thumbnail",
    tiffOf([{ ...page, 330: { directory: { 256: [6000], 257: [4000], 262: [32803] } } }]),
    /raw file/,
  ],
  ["a CR2", latin("II*\0\x10\0\0\0CR\x02"), /raw file/],
  ["a CR3", latin("\0\0\0\x18ftypcrx "), /raw file/],
  ["a HEIC", latin("\0\0\0\x18ftypheic\0\0\0\0mif1"), /HEIC.*save it as JPEG/],
  ["an MP4", latin("\0\0\0\x18ftypmp42"), /video.*stack it/],
  ["an AVI", latin("RIFF\0\0\0\0AVI LIST"), /video/],
  ["a SER", latin("LUCAM-RECORDER"), /video/],
  ["an SVG", latin('<svg width="9" height="9"></svg>'), /not a JPEG, PNG/],
  ["an empty file", Buffer.alloc(0), /empty/],
  ["a JPEG cut short", jpeg.subarray(0, -200), /cut short/],
  [
    "a JPEG whose tail is zeros, though its thumbnail is whole",
    withSegment(Buffer.from(jpeg).fill(0, jpeg.length - 200), "Exif\0\0", jpeg),
    /cut short/,
  ],
  ["a PNG cut short", png.subarray(0, -200), /cut short/],
  ["a TIFF cut short", tiffOf([page]).subarray(0, -200), /cut short/],
  ["a TIFF whose strip is cut short", tiffOf([{ ...page, 273: { long: [900] } }]), /cut short/],
  ["a WebP cut short", webp.subarray(0, -200), /cut short/],
  ["a FITS cut short", fits.subarray(0, 3000), /cut short/],
  ["a gzipped FITS cut short", gzipSync(fits).subarray(0, -200), /cut short/],
  ["a TIFF of doubles", tiffOf([tiffPage(1, 1, "Float64", [1])]), /64 bits.*save it/],
  ["a FITS table", fixture("tables.fits.gz"), /no image.*--stars/],
  ["H-compressed tiles", extension({ ZCMPTYPE: "HCOMPRESS_1" }), /HCOMPRESS_1.*funpack/],
  ["too large a PNG", hugePng, /20000 × 20000.*200 million/],
  ["too large a TIFF", tiffOf([{ ...page, 256: [20000], 257: [20000] }]), /200 million/],
  ["too large a FITS", hugeFits, /200 million/],
  ["too large a gzipped FITS", gzipSync(hugeFits), /200 million/],
  ["too large a tiled FITS", extension({ ZNAXIS1: 20000, ZNAXIS2: 20000 }), /200 million/],
])("%s is refused from its header, with the cause", async (_, bytes, cause) => {
  for (const read of [describePicture, readRaster]) {
    const error = await read(bytes, "moon.jpg").catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.problems).toMatchObject([{ source: { file: "moon.jpg" }, message: expect.stringMatching(cause) }]);
  }
});

test("a JPEG that has lost a piece is refused when it is decoded", async () => {
  await expect(readRaster(Buffer.concat([jpeg.subarray(0, -300), jpeg.subarray(-100)]), "a.jpg")).rejects.toThrow(
    /^a.jpg: .*damaged/,
  );
});

const exif = {
  271: "Make",
  34665: { directory: { 36867: "2020:03:09 20:32:46", 36881: "-03:00", 33434: { rational: [0.01] } } },
  34853: {
    directory: {
      1: "S",
      2: { rational: [11, 0, 0] },
      3: "W",
      4: { rational: [37, 6, 0] },
      7: { rational: [23, 32, 0] },
      29: "2020:03:09",
    },
  },
};
const cards = {
  "DATE-OBS": "2020-03-09T20:32:46",
  "MJD-END": 58917.9,
  EXPTIME: 2,
  STACKCNT: 9,
  SITELONG: "-37 06",
  SITELAT: -11,
};

async function readAsPicture(bytes: Buffer) {
  const { cards, tags } = await describePicture(bytes, "a");
  const claims = cards ? fitsClaims(cards, null) : exifClaims(tags, null);
  expect(JSON.stringify(claims, (_, value) => (Number.isNaN(value) ? "NaN!" : value))).not.toContain("NaN!");
  const { width, height, values } = await readRaster(bytes, "a");
  expect(values).toHaveLength(width * height);
}

function readAsFits(bytes: Buffer) {
  for (const image of imagesOf(readUnits(bytes, "a"), "a")) readPixels(image, "a", () => {});
  for (const { columns, rowCount } of readFitsTables(bytes, "a")) {
    for (let row = 0; row < rowCount; row++) for (const { cell } of columns) expect(cell(row)).toBeTypeOf("string");
  }
}

test.each([
  ["JPEG", withExif(jpeg, exif), readAsPicture],
  [
    "PNG",
    pngOf(4, 4, 8, samples.slice(0, 16), { after: [pngChunk("eXIf", tiffOf([exif])), pngChunk("zTXt", "a\0\0b")] }),
    readAsPicture,
  ],
  ["TIFF", tiffOf([{ ...tiffPage(4, 4, "Uint8", samples.slice(0, 16)), ...exif }]), readAsPicture],
  ["WebP", webp, readAsPicture],
  ["FITS", fitsOf(16, [32, 32], samples, cards), readAsPicture],
  ["gzipped FITS", gzipSync(fits), readAsPicture],
  ["tiled FITS", fixture("tiled.fits.gz"), readAsFits],
  ["FITS table", fixture("tables.fits.gz"), readAsFits],
])("a damaged %s gives a value or a clear error", async (_, whole, read) => {
  // Most of a FITS file is padding, where damage tells nothing.
  const places = [...whole.keys()].filter((at) => whole[at] !== 32 && (whole[at] !== 0 || whole.length < 2880));
  const digits = places.filter((at) => whole[at] >= 48 && whole[at] <= 57);
  const among = (list: number[]) => fc.nat(list.length - 1).map((index) => list[index]);
  const change = fc.oneof(
    fc.tuple(among(places), fc.nat(255)),
    fc.tuple(among(digits), fc.integer({ min: 45, max: 57 })),
  );
  const damage = fc.asyncProperty(
    fc.array(change, { minLength: 1, maxLength: 5 }),
    fc.option(fc.nat(whole.length), { freq: 2 }),
    async (changes, length) => {
      const bytes = Buffer.from(whole.subarray(0, changes.length === 1 ? (length ?? undefined) : undefined));
      for (const [at, value] of changes) bytes[at] = value;
      try {
        await read(bytes);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^a: [^\n]+$/);
      }
    },
  );
  await fc.assert(damage, { seed: 10, numRuns: Number(process.env.DAMAGE_RUNS ?? 100) });
});

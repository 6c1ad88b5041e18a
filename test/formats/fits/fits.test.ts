import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type FitsImage, imagesOf, readPixels } from "../../../loaders/formats/fits/image.js";
import { readFitsTables } from "../../../loaders/formats/fits/table.js";
import { productOf, readUnits } from "../../../loaders/formats/fits/units.js";
import { sha256Of } from "../../../loaders/reference/read-file.js";
import { describeWithPublic, publicPath, ROOT } from "../../support/paths.js";
import { findAstropy, testWith } from "../../support/tools.js";
import { fitsHeader, fitsOf } from "../pictures/write.js";

const fixture = (name: string) => readFileSync(join(ROOT, "test", "fixtures", "fits", name));
const imagesIn = (bytes: Uint8Array) => imagesOf(readUnits(bytes, "a.fits"), "a.fits");

function pixelsOf(image: FitsImage) {
  const pixels = new Float64Array(productOf(image.axes)).fill(Infinity);
  readPixels(image, "a.fits", (run, start) => pixels.set(run, start));
  return Array.from(pixels);
}

describe("tiled images unpack as astropy unpacks them", () => {
  const unpacked = imagesIn(fixture("unpacked.fits.gz"));
  imagesIn(fixture("tiled.fits.gz")).forEach((image, index) =>
    test(image.header.text("EXTNAME")!, () => {
      const pixels = pixelsOf(image);
      expect(image.axes).toEqual(unpacked[index].axes);
      expect(image.bitpix === -32 ? pixels.map(Math.fround) : pixels).toEqual(pixelsOf(unpacked[index]));
    }),
  );
});

test.each([8, 16, 32, 64, -32, -64])("BITPIX %i is scaled by BSCALE and BZERO", (bitpix) => {
  const [image] = imagesIn(fitsOf(bitpix, [3, 1], [0, 7, 200], { BSCALE: 0.5, BZERO: -10, BLANK: 7 }));
  expect(pixelsOf(image)).toEqual([-10, bitpix > 0 ? NaN : -6.5, 90]);
});

test("small unsigned 64-bit pixels survive their offset of 2^63", () => {
  const bytes = fitsOf(64, [2, 1], [-(2 ** 63), -(2 ** 63)], {}, ["BZERO   =  9223372036854775808"]);
  bytes[2880 + 15] = 5;
  expect(pixelsOf(imagesIn(bytes)[0])).toEqual([0, 5]);
});

test("cards are read with quotes, slashes, Fortran's exponents and HIERARCH", () => {
  const lines = [
    "OBSERVER= 'O''Neil / B' / who",
    "EXPTIME = 1.5D+01/ s",
    "FOCALLEN= '769.5 '",
    "HIERARCH ESO TEL ALT = 3",
  ];
  const [{ header }] = readUnits(fitsOf(8, [], [], {}, lines), "a.fits");
  expect([header.text("OBSERVER"), header.comment("OBSERVER")]).toEqual(["O'Neil / B", "who"]);
  expect(["EXPTIME", "FOCALLEN", "ESO TEL ALT", "OBSERVER"].map((key) => header.number(key))).toEqual([
    15,
    769.5,
    3,
    null,
  ]);
});

describe("tables", () => {
  const cellsOf = ({ columns, rowCount }: ReturnType<typeof readFitsTables>[number]) =>
    Object.fromEntries(
      columns.map(({ name, cell }) => [name, Array.from({ length: rowCount }, (_, row) => cell(row))]),
    );
  const [binary, ascii] = readFitsTables(fixture("tables.fits.gz"), "a.fits");

  test("astropy's binary table gives the values that it was written with", () => {
    expect(cellsOf(binary)).toEqual({
      source_id: ["6917528997577384321", ""],
      unsigned: ["18446744073709551615", "3"],
      ra: ["83.63308333333333", ""],
      mag: ["12.3", "0.1"],
      name: ["Tycho", ""],
      good: ["T", "F"],
      bits: ["ffe0", "ffe0"],
      pair: ["1 2", "3 4"],
      list: ["5 6 7", ""],
      scaled: ["112.34", "99.95"],
    });
    const { header, name, columns } = binary;
    expect([name, columns[2].unit, header.text("TIMESYS"), header.number("MJDREF"), header.text("RADESYS")]).toEqual([
      "STARS",
      "deg",
      "TT",
      50814,
      "FK5",
    ]);
    expect(header.text("LONGTEXT")).toBe(`${"word ".repeat(30)}end`);
  });

  test("so does its ASCII table", () => {
    expect(cellsOf(ascii)).toEqual({
      id: ["6917528997577384321", "2"],
      dec: ["-0.7528", "5.5000"],
      flux: ["0.0015", "200000"],
      count: ["", "7"],
      name: ["a b", "c"],
    });
  });

  test("an ASCII number with no point has its format's decimals", () => {
    const cards = {
      XTENSION: "TABLE",
      BITPIX: 8,
      NAXIS: 2,
      NAXIS1: 6,
      NAXIS2: 2,
      TFIELDS: 1,
      TBCOL1: 1,
      TFORM1: "F6.2",
    };
    const bytes = Buffer.concat([fitsOf(8, [], []), fitsHeader(cards), Buffer.from(" -1234  ****")]);
    expect(cellsOf(readFitsTables(bytes, "a.fits")[0])).toEqual({ col1: ["-12.34", "****"] });
  });

  test("a tiled image is no table", () => expect(readFitsTables(fixture("tiled.fits.gz"), "a.fits")).toEqual([]));
});

describeWithPublic("real FITS images", () => {
  testWith("astropy", findAstropy(), "have the pixels that astropy reads", (python) => {
    const paths = readdirSync(publicPath("fits"))
      .filter((name) => name.includes(".fits"))
      .map((name) => publicPath("fits", name));
    const script = `import sys, hashlib; from astropy.io import fits
for path in sys.argv[1:]: print(hashlib.sha256(fits.getdata(path).astype("<f8").tobytes()).hexdigest())`;
    const expected = spawnSync(python, ["-c", script, ...paths], { encoding: "utf8" })
      .stdout.trim()
      .split("\n");
    expect(expected).toHaveLength(5);
    expect(
      paths.map((path) =>
        sha256Of(new Uint8Array(Float64Array.from(pixelsOf(imagesIn(readFileSync(path))[0])).buffer)),
      ),
    ).toEqual(expected);
  });
});

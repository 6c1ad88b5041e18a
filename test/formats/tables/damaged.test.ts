import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { Reading } from "../../../loaders/campaign/reading.js";
import { starList } from "../../../loaders/campaign/stars/read.js";
import { readTable } from "../../../loaders/campaign/table/read.js";
import { CLOCK_COLUMNS } from "../../../loaders/campaign/times/cells.js";
import { DURATION_COLUMN } from "../../../loaders/campaign/times/duration.js";
import { TimeReader } from "../../../loaders/campaign/times/reader.js";
import { parseUnit } from "../../../loaders/formats/tables/units.js";
import { CLEAN, damage, damaged, fixture } from "../../campaign/support.js";
import { ROOT } from "../../support/paths.js";

const RUNS = Number(process.env.SELENET_DAMAGE_RUNS ?? 40);
const declared = readdirSync(join(ROOT, "test", "fixtures", "campaign", "declared")).map((name) => `declared/${name}`);
const downloads = ["gaia-like.ecsv", "gaia-like-tabledata.vot", "gaia-like-binary.vot", "gaia-like-binary2.vot"];
const SAMPLES: Record<string, Buffer> = {
  ...Object.fromEntries([...declared, ...downloads].map((name) => [name, fixture(name)])),
  gzip: gzipSync(CLEAN["stars.csv"]),
  aligned: Buffer.from("id  ra          dec\nA   01 00 00.0  +60 00 00\nB   20 00 00.0  -00 30 00\n"),
  simbad: Buffer.from("#|identifier|coord1 (ICRS,J2000/2000)|pm\n-|-|-|-\n1|A|01 00 00.0 +60 00 00|30 -40\n====\n"),
  sextractor: Buffer.from(
    "# 1 NUMBER\n# 2 ALPHA_J2000 RA [deg]\n# 3 DELTA_J2000 Dec [deg]\n 1 15.0 60.0\n 2 300.0 -0.5\n",
  ),
  ipac: Buffer.from(
    "\\epoch=2016\n|id  |ra    |dec   |\n|char|double|double|\n|    |deg   |deg   |\n A    15     60\n",
  ),
  vizier: Buffer.from("#Column\tRAJ2000\t(F9)\tat Ep=2000\nHR\tRAJ2000\tDEJ2000\n \tdeg\tdeg\n--\t--\t--\n1\t15\t60\n"),
  hipparcos: Buffer.from(`H|  7| |00 40|+20|9.6| |H|010.0|+20.0| |17.7|-208.1|-200.7${"|".repeat(64)}\n`),
};

/** Every number that reading the bytes gives, or none after an error. Anything but an InputError is thrown. */
function numbersIn(bytes: Buffer, isLog: boolean): number[] {
  const reading = Object.assign(new Reading(), { bytesOf: () => bytes });
  const numbers = reading.attempt(() => {
    if (!isLog) {
      const { entries } = starList("stars", { frame: null, epochYear: 2000, sigmaMas: 1, raUnit: null }, reading);
      return entries.flatMap(({ star }) =>
        star ? [star.raDeg, star.decDeg, star.epochYear, star.parallaxMas, star.properMotion?.raMasYr ?? 0] : [],
      );
    }
    const table = readTable("exposures", { ...CLOCK_COLUMNS, duration: DURATION_COLUMN }, reading);
    const times = new TimeReader(
      table,
      { scale: "UTC", dateOrder: null, zoneMinutes: null },
      table.optional("duration"),
    );
    return Array.from({ length: table.rowCount }, (_, row) => times.read(row)?.instant).map((at) =>
      at ? at.mjd + at.seconds : NaN,
    );
  });
  return reading.failed ? [] : numbers!;
}

describe("damaged bytes give values or a clear error", () => {
  it.each(Object.keys(SAMPLES))("in %s", (name) => {
    const [whole, isLog] = [SAMPLES[name], name.includes("log")];
    expect(numbersIn(whole, isLog).length > 0).toBe(!name.includes("gcrs"));
    // A zip's checksums would catch nearly everything, so its parts are damaged before they are packed too.
    const parts = /xlsx|ods/.test(name) ? Object.entries(unzipSync(whole)).filter(([, bytes]) => bytes.length) : [];
    const property = fc.property(damage, fc.nat(), fc.option(fc.nat(), { freq: 2 }), (edits, part, cut) => {
      const inPart = parts.map(([path, bytes], at) => [
        path,
        at === part % parts.length ? damaged(bytes, edits) : bytes,
      ]);
      const bytes =
        parts.length > 0 && part % 3
          ? Buffer.from(zipSync(Object.fromEntries(inPart), { level: 0 }))
          : damaged(whole, edits);
      const kept = cut === null || cut % 2 ? bytes : bytes.subarray(0, cut % bytes.length);
      expect(numbersIn(kept, isLog).filter((number) => !Number.isFinite(number))).toEqual([]);
    });
    fc.assert(property, { seed: 1970, numRuns: RUNS });
  });
});

describe("a declared unit", () => {
  it.each([
    ["0.1mas", "mas", 0.1],
    ["10**-3 arcsec.a-1", "mas/yr", 1],
    ["10-3arcsec/yr", "mas / yr", 1],
    ["deg yr-1", "mas.yr**-1", 3.6e6],
    ["100 Pa", "hPa", 1],
  ])("%s is so many %s", (unit, other, ratio) => {
    expect(parseUnit(unit)!.size / parseUnit(other)!.size / ratio).toBeCloseTo(1, 12);
    expect(parseUnit(unit)!.dimension).toBe(parseUnit(other)!.dimension);
  });

  it.each(["grad", "log(mas)", "mas/", "10"])("%s is not known", (unit) => expect(parseUnit(unit)).toBeNull());
});

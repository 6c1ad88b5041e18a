import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../loaders/problems.js";
import { loadAlmanac } from "../../loaders/reference/almanac.js";
import { parseEarthOrientation } from "../../loaders/reference/iers.js";
import { referencePath } from "../../loaders/reference/paths.js";
import type { EarthOrientationTable } from "../../loaders/time/earth-orientation.js";
import { scratchFolders } from "../support/cli.js";
import { describeWithPublic, publicPath } from "../support/paths.js";

const scratch = scratchFolders();
const daysOf = (table: EarthOrientationTable) =>
  Array.from(table.mjd, (mjd, row) => [mjd, table.poleXArcsec[row], table.poleYArcsec[row], table.ut1MinusUtcS[row]]);

// One invented day, 1999-12-31, in each layout.
const DAY = [51543, -0.125, 0.375, -0.25];
const FINALS = "991231 51543.00 I -0.125000 0.000100  0.375000 0.000100  I-0.2500000 0.0000100";
const C04_14 = "1999  12  31  51543  -0.125000   0.375000  -0.2500000   0.0010000";
const C04_20 = "1999  12  31   0  51543.00   -0.125000    0.375000  -0.2500000    0.000062";
const HEADER = "mjd,x_arcsec,y_arcsec,ut1_utc_s\n";

describe("an Earth-orientation table", () => {
  test.each([
    FINALS,
    `${FINALS}\r\n 0 1 1 51544.00${" ".repeat(60)}\r\n`,
    `   EOP (IERS) 14 C04\n  Date  MJD  x  y  UT1-UTC\n\n${C04_14}\n`,
    `# YR MM DD HH MJD\r${C04_20}\r`,
    "MJD;Type;x_pole;sigma_x_pole;y_pole;Type;UT1-UTC\n51543;;-0.125;0.01;0.375;;-0.25\n51544;;;;;;\n",
    'UT1_UTC_S;"MJD";y_arcsec;x_arcsec\n-0,25;51543;0,375; -0,125',
    `${HEADER}51543,-0.125,0.375,-2.5E-1\n`,
  ])("is read from %j", (text) => {
    expect(daysOf(parseEarthOrientation(text, "eop"))).toEqual([DAY]);
  });

  test.each([
    [`${C04_14}\n${C04_14.slice(0, 50)}`, "eop:2: the line is cut short"],
    [FINALS.slice(0, 64), "eop:1: the line is cut short"],
    [`${FINALS}\n<html>`, "eop:2: expected a line of finals2000A"],
    [`#\n${C04_14.replace("0.375", "0.3x5")}`, `eop:2: expected the pole's y in arcseconds`],
    [C04_14.replace("51543", "51534"), "eop:1: MJD 51534 is not the date 1999-12-31"],
    [C04_20.replace(" 0  51543.00", "12  51543.50"), "eop:1: MJD 51543.5 is not at 0h UTC"],
    [`${C04_14}\n${C04_14}`, "eop:2: MJD 51543 follows 51543"],
    [
      `${HEADER}51543,-125,375,-0.25`,
      `eop:2: expected the pole's x in arcseconds, a number no larger than 2; found "-125"`,
    ],
    [`${HEADER}51543,-0.125,0.375,-32.25`, "eop:2: expected UT1-UTC in seconds"],
    [`${HEADER}51543,,0.375,-0.25`, `eop:2: expected the pole's x`],
    [`${HEADER}51543,-0,125,0,375,-0,25`, "eop:2: expected 4 cells, found 7"],
    [HEADER, "eop: the table holds no values"],
    [" 1961 JAN  1 =JD 2437300.5  TAI-UTC=   1.4228180 S", "eop: this is not an Earth-orientation table"],
  ])("is refused: %j", (text, message) => {
    expect(() => parseEarthOrientation(text, "eop")).toThrow(InputError);
    expect(() => parseEarthOrientation(text, "eop")).toThrow(message);
  });
});

describe("the almanac", () => {
  const settings = (earthOrientationPath: string | null, spkPath: string | null = null): any => ({
    time: { earthOrientationPath },
    ephemeris: { spkPath, pckPath: null, paToMeArcsec: null },
  });

  test("reads the shipped table as the checking reader does", () => {
    const days = daysOf(loadAlmanac().earthOrientation[0]);
    expect(days[0]).toEqual([37665, -0.0127, 0.213, 0.032634]);
    expect(days).toEqual(
      daysOf(parseEarthOrientation(readFileSync(referencePath("earth-orientation.csv"), "utf8"), "")),
    );
  });

  test.each(["utf8", "utf16le"] as const)("puts a campaign's own table first, saved as %s with a BOM", (encoding) => {
    const folder = scratch();
    mkdirSync(join(folder, "iers"));
    const bytes = Buffer.from(`\ufeff${FINALS}`, encoding);
    writeFileSync(join(folder, "iers", "finals.all"), bytes);
    const { earthOrientation, inputs } = loadAlmanac(settings(join(folder, "iers", "finals.all")), folder);
    expect(earthOrientation.map(({ name }) => name)).toEqual(["iers/finals.all", "earth-orientation.csv"]);
    expect(daysOf(earthOrientation[0])).toEqual([DAY]);
    expect(inputs.find(({ name }) => name === "iers/finals.all")?.sha256).toBe(
      createHash("sha256").update(bytes).digest("hex"),
    );
  });

  test("names a file that is missing or is a folder", () => {
    const folder = scratch();
    mkdirSync(join(folder, "kernels"));
    expect(() => loadAlmanac(settings(join(folder, "eop.txt")), folder)).toThrow("eop.txt: there is no such file");
    expect(() => loadAlmanac(settings(null, join(folder, "kernels")), folder)).toThrow("kernels: expected a file");
  });
});

describeWithPublic("the IERS's own files", () => {
  const read = (name: string) => parseEarthOrientation(readFileSync(publicPath("time", name), "utf8"), name);

  test.each([
    ["eopc04_14_1962.txt", 386, [38050, -0.202995, 0.263505, -0.0331344]],
    ["eopc04_20_2014.txt", 365, [57022, 0.032208, 0.280335, -0.4588913]],
    ["eopc04_20_2022.csv", 605, [60184, 0.300336, 0.418954, 0.0017213]],
  ])("%s is read to its last day", (name, count, last) => {
    const days = daysOf(read(name));
    expect([days.length, days.at(-1)]).toEqual([count, last]);
  });

  test("finals2000A keeps its gap, marks its predictions and drops its empty days", () => {
    const name = "finals2000A_1973-75_and_2024-on.all";
    const lines = readFileSync(publicPath("time", name), "utf8").split("\n");
    const table = read(name);
    const days = daysOf(table);
    expect(days[0]).toEqual([41684, 0.120733, 0.136966, 0.8084178]);
    expect(days).toHaveLength(lines.filter((line) => line.trim().length > 20).length);
    expect(days.filter(([mjd], row) => row > 0 && mjd !== days[row - 1][0] + 1)).toHaveLength(1);
    expect(table.firstPredictedMjd).toBe(Number(/(\d{5})\.00 P/.exec(lines.join("\n"))![1]));
  });
});

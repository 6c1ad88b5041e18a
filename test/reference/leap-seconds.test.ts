import { describe, expect, test } from "vitest";
import { parseTime } from "../../loaders/index.js";
import { loadAlmanac } from "../../loaders/reference/almanac.js";
import { parseEarthOrientation } from "../../loaders/reference/iers.js";
import { moonEphemeris } from "../../loaders/sky/places.js";
import { earthOrientationAt } from "../../loaders/time/earth-orientation.js";
import { formatInstant, secondsBetween } from "../../loaders/time/instant.js";
import { momentOf } from "../../loaders/time/scales.js";

const almanac = loadAlmanac();
const [shipped] = almanac.earthOrientation;
const SITE = { longitudeDeg: 0, latitudeDeg: 0 };
const tableOf = (...rows: string[]) =>
  parseEarthOrientation(
    ["mjd,x_arcsec,y_arcsec,ut1_utc_s", ...rows.map((row) => row.replace(" ", row[0] === "#" ? " " : ",0,0,"))].join(
      "\n",
    ),
    "mine",
  );

describe("the shipped table", () => {
  test("runs day by day from C04 through finals2000A", () => {
    expect(Array.from(shipped.mjd).every((mjd, row) => mjd === 37665 + row)).toBe(true);
    // The last day of EOP 14 C04, and Bulletin A's last observed day.
    expect(earthOrientationAt([shipped], 59912)).toEqual({
      poleXArcsec: 0.149881,
      poleYArcsec: 0.189736,
      deltaTS: expect.closeTo(69.184 + 0.019208, 9),
      doubt: null,
    });
    expect(earthOrientationAt([shipped], 61265)).toEqual({
      poleXArcsec: 0.223007,
      poleYArcsec: 0.35626,
      deltaTS: expect.closeTo(69.184 - 0.0111537, 9),
      doubt: null,
    });
  });

  test("calls its forecasts forecasts", () => {
    const told = (day: string) =>
      moonEphemeris(almanac, { time: parseTime(`${day} 00:00:00`, "UTC") })
        .problems.map(({ message }) => message)
        .join();
    expect(told("2026-08-13")).toBe("");
    for (const day of ["2026-08-14", "2027-08-21"])
      expect(told(day)).toContain("the forecast in earth-orientation.csv");
    expect(told("2027-08-22")).toContain("nearest tabulated");
  });
});

describe("a leap second that only the user's table knows", () => {
  // MJD 62137 is 1 January 2029.
  const tables = [tableOf("62135 -0.4490", "62136 -0.4495", "62137 0.5500", "62138 0.5495"), shipped];

  test.each([
    ["2028-12-31 12:00:00", 69.184, -0.44975],
    ["2029-01-01 12:00:00", 70.184, 0.54975],
    ["2033-01-01 12:00:00", 70.184, 0],
  ])("at %s gives TT − UTC of %f s", (text, ttMinusUtcS, ut1MinusUtcS) => {
    const utc = parseTime(text, "UTC");
    const { tt, ut1 } = momentOf(utc, SITE, tables);
    expect(secondsBetween(tt, utc)).toBeCloseTo(ttMinusUtcS, 9);
    expect(secondsBetween(ut1, utc)).toBeCloseTo(ut1MinusUtcS, 6);
    expect(formatInstant(momentOf(tt, SITE, tables).utc!)).toBe(formatInstant(utc));
  });

  test("shows as second 60", () => {
    const utcAt = (tt: string) =>
      formatInstant(momentOf(parseTime(`2029-01-01 00:01:${tt}`, "TT"), SITE, tables).utc!, 1);
    expect(["08.684", "09.684", "10.684"].map(utcAt)).toEqual([
      "2028-12-31T23:59:59.5",
      "2028-12-31T23:59:60.5",
      "2029-01-01T00:00:00.5",
    ]);
  });

  test("may be negative, or fall in a gap", () => {
    expect(tableOf("62130 0.6", "62160 -0.41").newLeaps).toEqual([{ mjd: 62137, stepS: -1 }]);
  });

  test("is refused in the middle of a month, where it is a lost sign", () => {
    expect(() => tableOf("62140 -0.5", "62141 0.5")).toThrow("mine:3: UT1-UTC steps from -0.5 to 0.5 s");
  });
});

test("a forecast that did not foresee the leap second of 2016 gives a smooth ΔT", () => {
  const table = tableOf("57752 -0.400", "# forecast", "57753 -0.401", "57754 -0.402", "57755 -0.403");
  expect([57753, 57755].map((mjd) => earthOrientationAt([table], mjd).deltaTS)).toEqual(
    [68.585, 68.587].map((value) => expect.closeTo(value, 9)),
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { formatInstant, momentOf, parseTime, signalDelayS } from "../../loaders/index.js";
import { earthOrientationAt } from "../../loaders/time/earth-orientation.js";
import { mjdOfDate, secondsBetween } from "../../loaders/time/instant.js";
import { orientationErrorM, ut0MinusUt1S, ut2MinusUt1S } from "../../loaders/time/scales.js";
import { advanceUtc, taiOfUtc, utcDayLengthS, utcOfTai } from "../../loaders/time/utc.js";
import { almanac } from "../support/campaigns.js";

const SITE = { longitudeDeg: -70.8, latitudeDeg: -30.2 };
const at = (text: string, scale: any = "UTC", deltaTS: number | null = null) =>
  momentOf(parseTime(text, scale), SITE, almanac.earthOrientation, deltaTS);

test("a signal takes 0.9 ms and 3.25 ms more for each thousand kilometres", () => {
  // Ten degrees of a meridian are 600 nautical miles.
  const delayS = signalDelayS({ longitudeDeg: 30, latitudeDeg: 40 }, { longitudeDeg: 30, latitudeDeg: 50 });
  expect(delayS).toBeCloseTo((0.9 + 3.25 * 0.6 * 1.852) / 1000, 12);
});

test("UT2 − UT1 is −5 ms as a Besselian year begins and 15 ms a quarter on", () => {
  // erfa.epb2jd(1970.0), erfa.epb2jd(1970.25)
  expect(ut2MinusUt1S(40586.76743)).toBeCloseTo(-0.012 + 0.007, 6);
  expect(ut2MinusUt1S(40678.07798)).toBeCloseTo(0.022 - 0.007, 6);
});

test("UT0 − UT1 changes sign with the longitude, which the paper's |λ| would not", () => {
  const pole: any = { poleXArcsec: 0.3, poleYArcsec: 0 };
  expect(ut0MinusUt1S(pole, { longitudeDeg: 90, latitudeDeg: 45 })).toBeCloseTo(0.02, 12);
  expect(ut0MinusUt1S(pole, { longitudeDeg: -90, latitudeDeg: 45 })).toBeCloseTo(-0.02, 12);
});

test("a site at the pole has a UT0 within minutes of UT1", () => {
  const { ut0, ut1 } = momentOf(
    parseTime("1980-03-01T00:00:00", "UTC"),
    { longitudeDeg: 0, latitudeDeg: -90 },
    almanac.earthOrientation,
  );
  expect(Math.abs(secondsBetween(ut0, ut1))).toBeLessThan(300);
});

test("days are as long as their leaps make them", () => {
  const lengths = [mjdOfDate(1972, 6, 30), mjdOfDate(1971, 12, 31), mjdOfDate(1968, 1, 31), mjdOfDate(1970, 5, 5)].map(
    utcDayLengthS,
  );
  expect(lengths).toEqual([86401, 86400.107758, 86399.9, 86400]);
});

test("a clock correction counts the leap second that it crosses", () => {
  const before = parseTime("1972-06-30T23:59:59.5", "UTC");
  expect(formatInstant(advanceUtc(before, 1), 1)).toBe("1972-06-30T23:59:60.5");
  expect(formatInstant(advanceUtc(before, 2), 1)).toBe("1972-07-01T00:00:00.5");
  expect(advanceUtc(advanceUtc(before, 2), -2)).toEqual(before);
});

test("ΔT runs smoothly through a day that ends in a leap second", () => {
  const [noon, nextNoon] = [at("1972-06-30T12:00:00"), at("1972-07-01T12:00:00")];
  expect(Math.abs(nextNoon.orientation.deltaTS - noon.orientation.deltaTS)).toBeLessThan(0.004);
});

test("UTC survives a round trip through TAI, in leaps too", () => {
  const days = fc.oneof(
    fc.integer({ min: 36934, max: 62000 }),
    fc.constantFrom(41316, 41317, 41498, 41499, 39886, 57753),
  );
  const fractions = fc.oneof(fc.double({ min: 1e-9, max: 1 - 1e-9, noNaN: true }), fc.constant(1 - 1e-7));
  const roundTrip = fc.property(days, fractions, (mjd, fraction) => {
    const utc = { scale: "UTC", mjd, seconds: fraction * utcDayLengthS(mjd) } as const;
    const back = utcOfTai(taiOfUtc(utc));
    expect(back.mjd).toBe(mjd);
    expect(back.seconds).toBeCloseTo(utc.seconds, 8);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 500 });
});

test("a moment is the same whichever of its scales the clock ran on", () => {
  const sameMoment = fc.property(
    fc.integer({ min: 37700, max: 59800 }),
    fc.integer({ min: 0, max: 86399 }),
    (mjd, seconds) => {
      const moment = momentOf({ scale: "UTC", mjd, seconds }, SITE, almanac.earthOrientation);
      for (const clock of [moment.ut0, moment.ut1, moment.ut2, moment.tt]) {
        expect(Math.abs(secondsBetween(momentOf(clock, SITE, almanac.earthOrientation).tt, moment.tt))).toBeLessThan(
          1e-5,
        );
      }
    },
  );
  fc.assert(sameMoment, { seed: 2 });
});

test("a given ΔT overrides the table: it moves UT1 under an atomic clock, and TT under an astronomical one", () => {
  expect(formatInstant(at("1980-03-01T00:00:00", "UTC", 50).ut1, 3)).toBe("1980-03-01T00:00:01.184");
  expect(formatInstant(at("1980-03-01T00:00:00", "UT1", 50).tt, 3)).toBe("1980-03-01T00:00:50.000");
});

test("after the table, UT1 is taken for UTC and the doubt is some hundreds of metres", () => {
  const { orientation, utc } = at("2031-05-01T00:00:00");
  expect(orientation.deltaTS).toBeCloseTo(69.184, 9);
  expect(orientationErrorM(orientation, utc!, SITE)).toBeGreaterThan(350);
  expect(orientationErrorM(orientation, utc!, SITE)).toBeLessThan(450);
});

test("a gap is not interpolated across: the next table stands in, and says so", () => {
  const gapped = { name: "own", mjd: [42000, 60000], poleXArcsec: [0, 0], poleYArcsec: [0, 0], ut1MinusUtcS: [0, 0] };
  const found = earthOrientationAt([gapped, ...almanac.earthOrientation], 51544);
  // IERS EOP 14 C04 on 2000-01-01: UT1 − UTC = 0.3555 s, with TAI − UTC = 32 s.
  expect(found.deltaTS).toBeCloseTo(32.184 + 32 - 0.3555, 3);
  expect(found.doubt?.substitute).toBe("earth-orientation.csv");
});

test("forecast values are used, with a doubt that grows", () => {
  const days = Array.from({ length: 200 }, (_, i) => 61000 + i);
  const zeros = days.map(() => 0);
  const table = {
    name: "finals",
    mjd: days,
    poleXArcsec: zeros,
    poleYArcsec: zeros,
    ut1MinusUtcS: zeros,
    firstPredictedMjd: 61010,
  };
  const [measured, soon, late] = [61005, 61011, 61190].map((mjd) => earthOrientationAt([table], mjd).doubt);
  expect(measured).toBeNull();
  expect(late!.deltaTErrorS).toBeGreaterThan(10 * soon!.deltaTErrorS);
});

test("before 1960 there is no UTC, and ΔT comes from the model", () => {
  const { utc, orientation } = at("1950-01-01T00:00:00", "UT1");
  expect(utc).toBeNull();
  expect(orientation.deltaTS).toBeCloseTo(29.07, 3); // the constant term of their polynomial about 1950
  expect(orientation.doubt?.substitute).toMatch(/Espenak/);
});

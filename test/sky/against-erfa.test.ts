// The call behind each expected value is in test/fixtures/make-erfa.py.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { momentOf, starPlace } from "../../loaders/index.js";
import { RAD_PER_MAS } from "../../loaders/maths/units.js";
import { angleBetweenRad, dot, localAxes, product, transpose } from "../../loaders/maths/vector.js";
import { earthAxes } from "../../loaders/sky/earth-rotation.js";
import { atmosphereOf } from "../../loaders/sky/refraction.js";
import { icrsMotion } from "../../loaders/sky/star-frames.js";
import { directionOfEquatorial } from "../../loaders/sky/tangent-plane.js";
import { mjdOfDate, secondsBetween } from "../../loaders/time/instant.js";
import { almanac } from "../support/campaigns.js";

const erfa = JSON.parse(readFileSync(new URL("../fixtures/erfa.json", import.meta.url), "utf8"));
const GREENWICH = { longitudeDeg: 0, latitudeDeg: 51 };
const apartMas = (a, [raDeg, decDeg]) => angleBetweenRad(a, directionOfEquatorial({ raDeg, decDeg })) / RAD_PER_MAS;

test("UTC goes to TT within a microsecond, through drifts and leaps, and to TDB within 10 µs", () => {
  for (const {
    utc: [year, month, day, hour, minute, second],
    ttMjd,
    ttS,
    tdbMinusTtS,
  } of erfa.tt) {
    const clock = {
      scale: "UTC",
      mjd: mjdOfDate(year, month, day),
      seconds: hour * 3600 + minute * 60 + second,
    } as const;
    const { tt, tdb } = momentOf(clock, GREENWICH, almanac.earthOrientation);
    expect(Math.abs(secondsBetween(tt, { scale: "TT", mjd: ttMjd, seconds: ttS }))).toBeLessThan(1e-6);
    expect(Math.abs(secondsBetween(tdb, tt) - tdbMinusTtS)).toBeLessThan(1e-5);
  }
});

test("the pole of date is within 1.2 mas of IAU 2006/2000A, and the equinox within 3 mas", () => {
  for (const { mjd, dateFromIcrs, terrestrialFromIcrs } of erfa.axes) {
    const moment: any = {
      tt: { mjd, seconds: 21600 },
      ut1: { mjd, seconds: 21550 },
      orientation: { poleXArcsec: 0.2, poleYArcsec: 0.4 },
    };
    const ours = earthAxes(moment);
    expect(angleBetweenRad(ours.dateFromIcrs[2], dateFromIcrs[2]) / RAD_PER_MAS).toBeLessThan(1.2);
    expect(angleBetweenRad(ours.dateFromIcrs[0], dateFromIcrs[0]) / RAD_PER_MAS).toBeLessThan(3);
    product(transpose(ours.dateFromTerrestrial), ours.dateFromIcrs).forEach((axis, i) => {
      expect(angleBetweenRad(axis, terrestrialFromIcrs[i]) / RAD_PER_MAS).toBeLessThan(1.2);
    });
  }
});

test("the refraction constants are refco's", () => {
  for (const {
    air: [pressureHpa, temperatureC, humidity, wavelengthUm],
    ab,
  } of erfa.refraction) {
    const { aRad, bRad } = atmosphereOf([0, 0, 1], { pressureHpa, temperatureC, humidity }, wavelengthUm);
    expect(aRad).toBeCloseTo(ab[0], 14);
    expect(bRad).toBeCloseTo(ab[1], 14);
  }
});

test.each([
  ["FK4", 1950],
  ["FK5", 2000],
] as const)("%s stars reach the ICRS within 0.1 mas and 0.005 mas a year", (frame, epochYear) => {
  for (const {
    listed: [raDeg, decDeg, raMasYr, decMasYr],
    [frame]: expected,
  } of erfa.frames) {
    const star: any = { frame, epochYear, raDeg, decDeg, properMotion: { raMasYr, decMasYr } };
    const { direction, ratePerYear } = icrsMotion(star);
    const [east, north] = localAxes(direction);
    expect(apartMas(direction, expected)).toBeLessThan(0.1);
    expect(dot(ratePerYear, east) / RAD_PER_MAS).toBeCloseTo(expected[2], 2);
    expect(dot(ratePerYear, north) / RAD_PER_MAS).toBeCloseTo(expected[3], 2);
  }
});

test("apparent and refracted star places are atco13's within 3 mas", () => {
  for (const {
    mjd,
    pole,
    site: [longitudeDeg, latitudeDeg],
    star: [raDeg, decDeg],
    airless,
    refracted,
  } of erfa.observed) {
    const table = {
      name: "",
      mjd: [mjd, mjd + 1],
      poleXArcsec: [0.1 * pole, 0.1 * pole],
      poleYArcsec: [0.4 * pole, 0.4 * pole],
      ut1MinusUtcS: [0.3, 0.3],
    };
    const star: any = {
      frame: "ICRS",
      epochYear: 2000,
      raDeg,
      decDeg,
      properMotion: { raMasYr: 200, decMasYr: -300 },
      parallaxMas: 100,
    };
    const from = {
      time: { scale: "UTC", mjd, seconds: 43200 },
      site: { longitudeDeg, latitudeDeg, heightM: 2000 },
    } as const;
    const air = { pressureHpa: 800, temperatureC: 5, humidity: 0.4, wavelengthUm: 0.55 };
    for (const [expected, viewpoint] of [
      [airless, from],
      [refracted, { ...from, air }],
    ]) {
      const place = starPlace(star, { ...almanac, earthOrientation: [table] }, viewpoint);
      if (!pole) expect(apartMas(directionOfEquatorial(place), expected)).toBeLessThan(3);
      expect(Math.abs(place.zenithDistanceDeg! - expected[2]) * 3.6e6).toBeLessThan(3);
    }
  }
});

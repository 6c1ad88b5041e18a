import { expect, test } from "vitest";
import {
  formatInstant,
  InputError,
  loadAlmanac,
  momentOf,
  moonEphemeris,
  parseTime,
  signalDelayS,
  starPlace,
  writeTables,
} from "../../loaders/index.js";

const almanac = loadAlmanac();
const time = parseTime("2020-03-09 22:00:00", "UTC");
const site = { longitudeDeg: 139.7, latitudeDeg: 35.7, heightM: 40 };
const air = { temperatureC: 10, pressureHpa: 1000, humidity: 0.5, wavelengthUm: 0.55 };
const star = {
  id: "a",
  frame: "ICRS",
  epochYear: 2000,
  raDeg: 1,
  decDeg: 2,
  properMotion: null,
  parallaxMas: 0,
  sigmaMas: 0,
  mag: null,
};
const place = (changed: object, from: object = {}) =>
  starPlace({ ...star, ...changed } as any, almanac, { time, site, air, ...from });
const moon = (from: object) => moonEphemeris(almanac, { time, site, ...from });
const loose = (value: unknown): any => value;

test("sound arguments pass", () => {
  expect(place({ parallaxMas: -0.3 }).decDeg).toBeCloseTo(2, 0);
  expect(moon({ point: { lonDeg: 350, latDeg: 0, radiusKm: 0 } }).raDeg).toBe(moon({}).raDeg);
});

test.each<[string, () => unknown]>([
  ["air.humidity is 50", () => place({}, { air: { ...air, humidity: 50 } })],
  ["air.pressureHpa is 101325", () => place({}, { air: { ...air, pressureHpa: 101325 } })],
  ["air.temperatureC is 283", () => place({}, { air: { ...air, temperatureC: 283 } })],
  ["air.wavelengthUm is 550", () => place({}, { air: { ...air, wavelengthUm: 550 } })],
  ["site is undefined; expected one, since air is given", () => place({}, { site: undefined })],
  ['star.frame is "fk4"', () => place({ frame: "fk4" })],
  ["star.decDeg is 100", () => place({ decDeg: 100 })],
  ["star.epochYear is 2451545", () => place({ epochYear: 2451545 })],
  ["star.properMotion.raMasYr is undefined", () => place({ properMotion: { ra: 1, dec: 1 } })],
  ["site.latitudeDeg is 139.7", () => moon({ site: { ...site, longitudeDeg: 35.7, latitudeDeg: 139.7 } })],
  ['site.heightM is "40"', () => moon({ site: { ...site, heightM: "40" } })],
  ["point.radiusKm is 1737400", () => moon({ point: { lonDeg: 0, latDeg: 0, radiusKm: 1737400 } })],
  ["point.radiusKm is 1.2", () => moon({ point: { lonDeg: 0, latDeg: 0, radiusKm: 1.2 } })],
  ["expected an Instant", () => moon({ time: new Date(0) })],
  ["time.mjd is 58917.5", () => moon({ time: { ...time, mjd: 58917.5 } })],
  ["expected what loadAlmanac gives", () => moonEphemeris(loose({}), { time })],
  ['time.scale is "TAI"', () => momentOf(loose({ ...time, scale: "TAI" }), site, [])],
  ["deltaTS is NaN", () => momentOf(time, site, [], NaN)],
  ["an almanac's earthOrientation", () => momentOf(time, site, loose(almanac))],
  ["transmitter.longitudeDeg is undefined", () => signalDelayS(loose({ lon: 1, lat: 2 }), site)],
  ['settings is "my-campaign"', () => loadAlmanac(loose("my-campaign"))],
  ["expected a campaign's settings", () => loadAlmanac(loose({ settings: {} }))],
  ["under the name spkPath", () => loadAlmanac(loose({ ephemeris: { spk: "de440.bsp" } }))],
  ["three numbers", () => loadAlmanac(loose({ ephemeris: { paToMeArcsec: [1, 2] } }))],
  ["what reduceFolder gives", () => writeTables(loose({ tables: {} }), "out")],
  [
    '"craters"; expected one of catalogue',
    () => writeTables(loose({ reduction: { tables: { catalogue: {} } } }), "out", { csv: ["craters"] }),
  ],
])("refused: %s", (message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test("an instant whose seconds run past its day is written as the moment that it is", () => {
  expect(formatInstant({ ...time, seconds: time.seconds + 3 * 3600 }, 0)).toBe("2020-03-10T01:00:00");
  expect(formatInstant({ scale: "TT", mjd: 58917.5, seconds: -60 }, 0)).toBe("2020-03-09T11:59:00");
});

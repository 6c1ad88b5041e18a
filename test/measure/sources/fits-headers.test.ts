import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Cards } from "../../formats/pictures/write.js";
import { describeWithPublic, publicPath } from "../../support/paths.js";
import { fitsWith, gatherPaths, pictureFolders, SITE } from "./support.js";

const { gather } = pictureFolders();
const START = { "DATE-OBS": "2020-03-09T22:00:00", EXPTIME: 4 };

test.each<[string, Cards, string]>([
  ["a start and a duration", START, "2020-03-09T22:00:02.000Z"],
  ["an offset", { ...START, "DATE-OBS": "2020-03-09T22:00:00.5-0700" }, "2020-03-10T05:00:02.500Z"],
  [
    "the old date, with minutes",
    { "DATE-OBS": "29/11/71", UT: "12:07:00.00", EXPOSURE: [50, "Exposure time minutes"] },
    "1971-11-29T12:32:00.000Z",
  ],
  [
    "the old date in this century",
    { "DATE-OBS": "04/07/18", "TIME-OBS": "14:03:03", JD: 2458304.085, EXPTIME: 2 },
    "2018-07-04T14:03:04.000Z",
  ],
  ["a date padded to midnight", { ...START, "DATE-OBS": "2020-03-09T00:00:00", UT: 21.5 }, "2020-03-09T21:30:02.000Z"],
  ["a date alone", { ...START, "DATE-OBS": "2020-03-09" }, "2020-03-09 0"],
  ["a date and an MJD", { ...START, "DATE-OBS": "2020-03-09", "MJD-OBS": 58917.890625 }, "2020-03-09T21:22:32.000Z"],
  ["a rounded Julian date", { JD: 2458918.375, EXPTIME: 0 }, "2020-03-09T21:00:00.000Z ±43.2"],
  ["milliseconds", { ...START, EXPTIME: [500, "[ms] exposure"] }, "2020-03-09T22:00:00.250Z"],
  ["DATE-AVG", { ...START, "DATE-AVG": "2020-03-09T22:00:03" }, "2020-03-09T22:00:03.000Z"],
  [
    "a comment that says middle",
    { ...START, "DATE-OBS": ["2020-03-09T22:00:00", "mid-exposure"] },
    "2020-03-09T22:00:00.000Z",
  ],
  [
    "a comment that says end",
    { ...START, "DATE-OBS": ["2020-03-09T22:00:00", "end of exposure"] },
    "2020-03-09T21:59:58.000Z",
  ],
  [
    "a stack's start and end",
    { ...START, STACKCNT: 900, "DATE-END": "2020-03-10T02:10:00" },
    "2020-03-10T00:05:00.000Z",
  ],
  ["a stack with no end", { ...START, NCOMBINE: 100 }, "2020-03-09T22:00:02.000Z ±400"],
  ["an end in another zone", { ...START, "DATE-END": "2020-03-09T23:00:04" }, "2020-03-09T22:00:02.000Z"],
  ["TT", { ...START, TIMESYS: "TT" }, "2020-03-09T21:58:52.816Z"],
  ["GPS time", { ...START, TIMESYS: "GPS" }, "2020-03-09T21:59:44.000Z"],
  ["a leap second", { "DATE-OBS": "2016-12-31T23:59:59", EXPTIME: 5 }, "2017-01-01T00:00:00.500Z"],
  ["local time alone", { "DATE-LOC": "2020-03-09T22:00:00", EXPTIME: 4 }, "2020-03-09T22:00:02.000"],
  [
    "local time beside UT",
    { ...START, "DATE-OBS": ["2020-03-09T15:00:00", "local"], "UT-OBS": "2020-03-09T22:00:00" },
    "2020-03-09T22:00:02.000Z",
  ],
])("mid-exposure from %s", async (_, cards, expected) => {
  expect((await gather({ "a.fits": fitsWith(cards) }, { site: SITE })).times).toEqual({ "a.fits": expected });
});

test("--zone moves a FITS time only if it names no zone, and says so", async () => {
  const files = {
    "bare.fit": fitsWith(START),
    "named.FTS": fitsWith({ ...START, "DATE-OBS": ["2020-03-09T22:00:00", "UTC"] }),
  };
  const { times, notices } = await gather(files, { site: SITE, zone: "+01:00" });
  expect(times).toEqual({ "bare.fit": "2020-03-09T21:00:02.000Z", "named.FTS": "2020-03-09T22:00:02.000Z" });
  expect(notices).toMatch(/^bare.fit: .*usually UTC[^\n]*$/);
});

// At 22:00 UTC on 9 March 2020 the full Moon stood over 31° E: it was up at 80° E and down at 80° W. Six hours later the reverse held.
const LATER = "2020-03-10T05:00:00";
test.each<[string, Cards, number]>([
  ["a comment", { SITELONG: [80, "degrees, west positive"] }, -80],
  ["a comment that names both sides", { SITELONG: [-80, "east is positive, west negative"] }, -80],
  ["a comment that names the negative side", { SITELONG: [-80, "negative west"] }, -80],
  ["a comment's sign", { SITELONG: [80, "[deg +W]"] }, -80],
  ["a letter", { SITELONG: ["80 00 00 W", "west positive"] }, -80],
  ["a count to 360°", { SITELONG: 280 }, -80],
  ["the zone", { LONGITUD: 80, "DATE-OBS": "2020-03-09T17:00:00-0500" }, -80],
  ["the Moon, which was down in the east", { LONGITUD: 80, "DATE-OBS": LATER }, -80],
  ["the Moon, which was up in the east", { LONGITUD: 80 }, 80],
  ["custom, though the Moon was down", { SITELONG: 80, "DATE-OBS": LATER }, 80],
  [
    "the zone and the Moon together, against custom",
    { SITELONG: 80, "DATE-OBS": LATER, "DATE-LOC": "2020-03-10T00:00:00" },
    -80,
  ],
])("a longitude's side is told by %s", async (_, cards, longitudeDeg) => {
  const { first } = await gather({ "a.fits": fitsWith({ ...START, SITELAT: 30, LATITUDE: "+30:00:00", ...cards }) });
  expect(first.site).toEqual({ longitudeDeg, latitudeDeg: 30, heightM: 0 });
});

test("a longitude that nothing settles is taken as east, with a notice", async () => {
  const { first, notices } = await gather({ "a.fits": fitsWith({ ...START, LONGITUD: 5, LATITUDE: 50 }) });
  expect(first.site.longitudeDeg).toBe(5);
  expect(notices).toContain("nothing shows whether LONGITUD counts east or west");
});

test("OBSGEO-X, Y and Z give the site of ERFA's gc2gd", async () => {
  // t_erfa_c.c: eraGc2gd(WGS84, [2e6, 3e6, 5.244e6])
  const { site } = (
    await gather({ "a.fits": fitsWith({ ...START, "OBSGEO-X": 2e6, "OBSGEO-Y": 3e6, "OBSGEO-Z": 5.244e6 }) })
  ).first;
  expect((site.longitudeDeg * Math.PI) / 180).toBeCloseTo(0.982793723247329, 12);
  expect((site.latitudeDeg * Math.PI) / 180).toBeCloseTo(0.971601848190755, 12);
  expect(site.heightM).toBeCloseTo(331.4172461426, 4);
});

test("the air's weather is read, but not the sensor's temperature or a pressure at sea level", async () => {
  const high = { ...START, SITELONG: 41, SITELAT: 43, SITEELEV: 2030, "CCD-TEMP": -10, TEMPERAT: -10 };
  const { sources, notices } = await gather({
    "a.fits": fitsWith({ ...high, AMBTEMP: 8, PRESSURE: 785, HUMIDITY: 40 }),
    "b.fits": fitsWith({ ...high, PRESSURE: 1015 }),
  });
  expect(sources.map(({ weather }) => weather)).toEqual([{ temperatureC: 8, pressureHpa: 785, humidity: 0.4 }, {}]);
  expect(notices).toMatch(/^b.fits: .*sea level/);
});

test.each<[Cards, RegExp]>([
  [{ DATE: "2020-03-09T22:00:00", SITELONG: 4, SITELAT: 50 }, /only DATE.*--time/],
  [{ ...START, TIMESYS: "TCB", SITELONG: 4, SITELAT: 50 }, /"TCB"/],
  [{ ...START, SITELONG: "+00 00 00", SITELAT: 0 }, /0, 0.*--site/],
  [{ ...START, SITELONG: 4, SITELAT: 95 }, /SITELAT, cannot be read/],
])("%j is refused", async (cards, cause) => {
  expect((await gather({ "a.fits": fitsWith(cards) })).warnings).toEqual([expect.stringMatching(cause)]);
});

describeWithPublic("capture programs' headers", () => {
  test.each([
    ["apt", "2018-09-17T21:06:46.000Z", 4.5, 50.5],
    ["dwarflab", "2023-06-10T21:38:26.942Z"],
    ["maximdl", "2018-07-04T14:05:33.414Z", 149.06444, -31.27361],
    ["nina", "2021-03-02T20:19:15.455Z"],
    ["pixinsight", "2022-03-07T21:59:44.060Z", 4.5, 50.5],
    ["seestar", "2025-05-13T22:48:40.752Z ±1870", 4.5, 50.5],
    ["sgp", "2020-05-30T00:23:04.097Z", 4.5, 50.5],
    ["sharpcap", "2019-04-29T20:25:30.822Z ±2"],
  ])("%s", async (name, time, longitudeDeg = SITE.longitudeDeg, latitudeDeg = SITE.latitudeDeg) => {
    const lines = readFileSync(publicPath("fits", "headers", `${name}.txt`), "latin1").split(/\r?\n/);
    const { times, first } = await gather(
      { "a.fits": fitsWith({}, lines) },
      longitudeDeg === SITE.longitudeDeg ? { site: SITE } : {},
    );
    expect(times["a.fits"]).toBe(time);
    expect(first.site.longitudeDeg).toBeCloseTo(longitudeDeg, 4);
    expect(first.site.latitudeDeg).toBeCloseTo(latitudeDeg, 4);
  });

  test("MicroObservatory is in Arizona", async () => {
    const { first, times } = await gatherPaths([publicPath("fits", "microobservatory_HATP-32.fits")]);
    expect(first).toMatchObject({
      site: { longitudeDeg: -110.88 },
      weather: { temperatureC: expect.closeTo(13.85), humidity: 0.05 },
    });
    expect(Object.values(times)).toEqual(["2017-12-20T01:34:14.297Z"]);
  });
});

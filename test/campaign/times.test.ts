import { describe, expect, it } from "vitest";
import { parseTime } from "../../loaders/campaign/read.js";
import { onScale } from "../../loaders/campaign/times/scales.js";
import { InputError } from "../../loaders/problems.js";
import { formatInstant, secondsBetween } from "../../loaders/time/instant.js";
import { campaigns, cellsOf, CLEAN, type Edits, fixture, messages } from "./support.js";

const { read, errors, warnings, notices } = campaigns();

/** A campaign of photographs whose log has these columns for its times, with one text for each row. */
const logged = (header: string, rows: string | string[], time = "scale: UTC"): Edits => ({
  "campaign.yaml": CLEAN["campaign.yaml"].replace("scale: UTC", time),
  "exposures.csv": `exposure,kind,${header}\n${[rows]
    .flat()
    .map((row, at) => `P${at},photograph,${row}\n`)
    .join("")}`,
  "lunar-plates.csv": "exposure,kind,id,x_mm,y_mm\nP0,limb,1,1,1\n",
  "star-plates.csv": null,
  "flashes.csv": null,
});
const utcOf = (edits: Edits) => formatInstant(onScale(read(edits).exposures[0].clock, "UTC"), 3);

describe("mid-exposure", () => {
  it.each([
    ["DATE-OBS,EXPTIME", "2020-03-01T23:59:58.5,8"],
    ["DATE-OBS,TIME-OBS,EXPTIME", "2020-03-01,23:59:58.5,8"],
    ["DATE-OBS,UT,EXPTIME", "2020-03-01,23:59:58.5,8"],
    ["DATE,DATE-OBS,EXPTIME", "2021-01-01T10:00:00,2020-03-01T23:59:58.5,8"],
    ["DATE-BEG,DATE-END", "2020-03-01T23:59:58.5,2020-03-02T00:00:06.5"],
    ["DATE-OBS,DATE-AVG,EXPTIME", "2020-03-01T23:59:50,2020-03-02T00:00:02.5,8"],
    ["date,ut_start,ut_end", "2020-03-01,23:59:58.5,00:00:06.5"],
    ["date,Start time,End time,zone", "2020-03-02,02:59:58.5,03:00:06.5,+3"],
    ["start,Exposure (ms)", "2020-03-01T23:59:58.5,8000"],
    ["time_end,exposure_s", "2020-03-02T00:00:06.5,8"],
    ["time_start,duration", "2020-03-02T00:00:02.25,1/2"],
    ["MJD-OBS,EXPTIME", "58909.99998263889,8"],
    ["JD-2400000", "58910.50002893519"],
    ["unix_time", "1583107202.5"],
    ["local_time,zone", "2020-03-02 05:30:02.5,5.5"],
  ])("from %s", (header, row) => {
    expect(utcOf(logged(header, row))).toBe("2020-03-02T00:00:02.500");
    expect(warnings(logged(header, row))).toEqual([]);
  });

  it("counts a leap second within the exposure", () => {
    expect(utcOf(logged("date,ut_start,ut_end", "2016-12-31,23:59:58.0,00:00:02.0"))).toBe("2016-12-31T23:59:60.500");
  });

  it("is what a plain time gives, with a warning where a length stands beside it", () => {
    const edits = logged("time,exptime", "2020-03-01T12:00:00.0,8");
    expect(utcOf(edits)).toBe("2020-03-01T12:00:00.000");
    expect(warnings(edits)).toEqual(messages(/"time" is taken as mid-exposure, so "exptime" is not used/));
  });

  it.each<[string, string, RegExp]>([
    ["time_start", "2020-03-01T12:00:00.0", /is the start .* give exposure_s or time_end/],
    ["start,end", "2020-03-01T12:00:00.0,2020-03-01T11:00:00.0", /is before the start/],
    ["local_time", "2020-03-01T12:00:00.0", /is local time, with no zone/],
    ["date,time (LST)", "2020-03-01,07:23:48.3", /^exposures.csv:1: .* is sidereal time.* Convert it: UT =/],
    ["HJD", "2458910.50003", /centre of the Sun/],
    ["jd", "58910.50003", /an MJD or JD − 2400000, and those differ by half a day/],
    ["time,time_scale", "2020-03-01T12:00:00.0,MSK", /scale "MSK", which is not known/],
  ])("is refused from %s, once for all rows", (header, row, message) => {
    expect(errors(logged(header, Array(30).fill(row)))).toEqual(messages(message));
  });
});

describe("a time scale", () => {
  // IERS Bulletin C: TAI − UTC was 35 s until 1 July 2015, and is 37 s since 2017. GPS time is 19 s behind TAI.
  it.each([
    ["time (GPS)", "2015-01-03T05:00:16.0", "2015-01-03T05:00:00.000"],
    ["time (GPS)", "2020-01-03T05:00:18.0", "2020-01-03T05:00:00.000"],
    ["gps_time", "1261872018.0", "2020-01-01T00:00:00.000"],
    ["time_tai", "2017-01-01T00:00:36.5", "2016-12-31T23:59:60.500"],
    ["TT", "2020-01-03T05:01:09.184", "2020-01-03T05:00:00.000"],
    ["time", "2020-01-03T05:00:37.0 TAI", "2020-01-03T05:00:00.000"],
    ["time,TIMESYS", "2020-01-03T05:00:37.0,TAI", "2020-01-03T05:00:00.000"],
  ])("named by %s %s outranks the settings, with a notice", (header, row, utc) => {
    const edits = logged(header, row, "scale: UTC\n  zone: +03:00");
    expect(utcOf(edits)).toBe(utc);
    expect(notices(edits)).toContainEqual(expect.stringMatching(/used in place of time.scale \(UTC\)/));
  });

  it.each([
    ["description: Mid-exposure (TAI)", "04:59:23"],
    ["meta: {time_scale: tai}", "04:59:23"],
    ["description: From a GPS receiver", "05:00:00"],
  ])("is taken from a column's %s, where that is clear", (declared, utc) => {
    const header = `# %ECSV 1.0\n# ---\n# datatype:\n# - {name: exposure}\n# - {name: kind}\n# - {name: time, ${declared}}\n`;
    const log = `${header}exposure kind time\nP0 photograph 2020-01-03T05:00:00.0\n`;
    expect(utcOf({ ...logged("time", ""), "exposures.csv": log })).toBe(`2020-01-03T${utc}.000`);
  });

  it("may be set to TAI or GPS, which a campaign holds as TT", () => {
    const edits = logged("time", "2020-01-03T05:00:18.0", "scale: GPS");
    expect([utcOf(edits), read(edits).settings.time.scale]).toEqual(["2020-01-03T05:00:00.000", "TT"]);
  });

  it.each([
    "log-tai.ecsv",
    "log-tai.fits",
    "log-tdb-halves.ecsv",
    "log-gps-seconds.ecsv",
    "log-start.ecsv",
    "log-start.fits",
    "log-mjdref.fits",
    "log-timesys.vot",
  ])("that astropy declares in %s gives the times it was made from, on the flashes' scale too", (name) => {
    const { exposures } = read({
      "exposures.csv": null,
      [`exposures.${name.split(".")[1]}`]: fixture(`declared/${name}`),
    });
    const typed = cellsOf(CLEAN["exposures.csv"]).slice(1);
    exposures.forEach(({ clock }, at) => {
      expect(secondsBetween(onScale(clock, "UTC"), parseTime(typed[at][3], "UTC"))).toBeCloseTo(0, 4);
    });
    expect(secondsBetween(exposures[1].flashes[0].clock, exposures[1].clock)).toBeCloseTo(-24, 4);
  });
});

describe("parseTime", () => {
  it.each<[unknown, unknown, unknown?]>([
    ["2020-01-03T05:00:00", "TAI"],
    ["2020-01-03T05:00:00", "utc"],
    ["2020-01-03T05:00:00", undefined],
    ["2020-01-03T05:00:00 UTC", "TT"],
    [new Date(0), "UTC"],
    ["03/04/2020 05:00:00", "UTC", { dateOrder: "MDY" }],
    ["2020-01-03T05:00:00", "UTC", { zoneMinutes: "60" }],
  ])("refuses %s on %s, which it would misread", (...given) => {
    expect(() => (parseTime as any)(...given)).toThrow(InputError);
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseAngle, parseTime } from "../../loaders/campaign/read.js";
import { from, outcome, SEEDED } from "../support/texts.js";
import { sexagesimal } from "./support.js";

describe("angles", () => {
  const CRAB = 15 * (5 + 34 / 60 + 31.9 / 3600);
  const SITE = 41 + 26 / 60 + 30 / 3600;
  const JUST_SOUTH = -(30 / 60 + 11 / 3600);

  it.each([
    "05 34 31.9",
    "5h34m31.9s",
    "05:34:31,9",
    "5h 34m 31s.9",
    "5ʰ34ᵐ31.9ˢ",
    "5H34M31.9S",
    "83°37′58.5″",
    "83d37m58.5s",
  ])("right ascension %s", (text) => expect(parseAngle(text, "right-ascension")).toBeCloseTo(CRAB, 11));

  it.each([
    "-00 30 11",
    "-00:30:11",
    "−00 30 11",
    "– 0°30'11\"",
    "0 30 11 S",
    "S0 30 11",
    "0°30′11″ ю.ш.",
    "-0d30m11s",
    "0d30m11s S",
  ])("%s keeps its sign", (text) => expect(parseAngle(text, "latitude")).toBeCloseTo(JUST_SOUTH, 12));

  it.each([
    ["41°26′30″ E", SITE],
    ["41°26′30″W", -SITE],
    ["E 41 26.5", SITE],
    ["41º26’30’’ east", SITE],
    ["41°26′30″ в.д.", SITE],
    ["2h45m46s E", SITE],
    ["289.1935", -70.8065],
    ["289 11 36.6 E", -70.8065],
    ["41,442", 41.442],
    ["41°.5", 41.5],
    ["4.15e1", 41.5],
  ])("longitude %s", (text, degrees) => expect(parseAngle(text, "longitude")).toBeCloseTo(degrees, 11));

  it.each([
    ["91", "latitude", /outside/],
    ["12 60 00", "latitude", /60 or more/],
    ["12 E", "latitude", /marked E/],
    ["-12 W", "longitude", /both/],
    ["12.5 30", "latitude", /not an angle/],
    ["12 -30 00", "latitude", /not an angle/],
    ["12 3456", "latitude", /not an angle/],
    ["25 00 00", "right-ascension", /24 hours/],
    ["-1", "right-ascension", /outside/],
    ["30d10m08S", "latitude", /seconds or in "south"/],
    ["12°30″", "latitude", /not an angle/],
    ["", "latitude", /not an angle/],
  ] as const)("%j is refused as a %s", (text, kind, why) => expect(() => parseAngle(text, kind)).toThrow(why));

  it("any declination survives every spelling", () => {
    const marks = fc.constantFrom([" ", " ", ""], [":", ":", ""], ["°", "′", "″"], ["d", "m", "s"], ["° ", "' ", '"']);
    fc.assert(
      fc.property(fc.double({ min: -90, max: 90, noNaN: true }), marks, (degrees, separators) => {
        expect(parseAngle(sexagesimal(degrees, separators), "latitude")).toBeCloseTo(degrees, 9);
      }),
      SEEDED,
    );
  });

  it("any text gives an angle in range or a clear error", () => {
    fc.assert(
      fc.property(fc.oneof(from([..."01259 .,:-°′″hdmsEW"]), fc.string({ unit: "binary" })), (text) => {
        expect(Math.abs(outcome(() => parseAngle(text, "longitude")) ?? 0)).toBeLessThanOrEqual(180);
      }),
      SEEDED,
    );
  });
});

describe("times", () => {
  // erfa.cal2jd(1970, 11, 18) is (2400000.5, 40908), and 01:17:50.98 is 4670.98 s.
  it.each([
    "1970-11-18T01:17:50.98",
    "1970-11-18 01:17:50.98Z",
    "1970-11-18 04:17:50.98+03:00",
    "1970-11-17T20:17:50.98-0500",
    "1970-11-18 06:47:50.98 UTC+5:30",
    "18.11.1970 01:17:50,98",
    "18/11/1970 1:17:50.98",
    "11/18/1970 1:17:50.98 AM",
    "1970/11/18 01:17:50.98 UT",
    "19701118T011750.98",
    "18 Nov 1970, 01:17:50.98",
    "November 18, 1970 1h17m50s.98",
    "18.XI.1970 01 17 50.98",
    "18 ноября 1970 г. 01:17:50,98",
    "1970:11:18 01:17:50.98",
    "1970-Nov-18 01:17:50.98",
    "2440908.554062268518519",
    "JD 2440908,554062268518519",
    "MJD 40908.054062268518519",
    "40908.054062268518519",
  ])("%s", (text) => {
    const { mjd, seconds } = parseTime(text, "UTC");
    expect(mjd).toBe(40908);
    expect(seconds).toBeCloseTo(4670.98, 8);
  });

  it("keeps a leap second in its own day, in any zone", () => {
    for (const text of ["1972-06-30T23:59:60.5", "1972-07-01T02:59:60.5+03:00"]) {
      expect(parseTime(text, "UTC")).toEqual({ scale: "UTC", mjd: 41498, seconds: 86400.5 });
    }
    // 1971 ended in a step of 0.107758 s.
    expect(parseTime("1971-12-31T23:59:60.1", "UTC").seconds).toBeCloseTo(86400.1, 9);
  });

  it.each([
    ["1972-06-29T23:59:60", "UTC"],
    ["1972-06-30T12:00:60", "UTC"],
    ["1972-06-30T23:59:60+03:00", "UTC"],
    ["1971-12-31T23:59:60.2", "UTC"],
    ["1972-06-30T23:59:60.5", "UT2"],
  ] as const)("%s on %s is no leap second", (text, scale) =>
    expect(() => parseTime(text, scale)).toThrow(/no leap second/),
  );

  it("reads midnight and noon", () => {
    const of = (text: string) => Object.values(parseTime(text, "TT")).slice(1);
    expect(["1970-11-18", "1970-11-17T24:00:00", "1970-11-18 12:00:00 AM"].map(of)).toEqual(Array(3).fill([40908, 0]));
    expect(of("1970-11-18 12:00 pm")).toEqual([40908, 43200]);
  });

  it("03/04/1971 needs the order of day and month", () => {
    expect(() => parseTime("03/04/1971 00:00:00", "UTC")).toThrow(/time\.date_order/);
    // erfa.cal2jd(1971, 4, 3) and (1971, 3, 4)
    expect(parseTime("03/04/1971 00:00:00", "UTC", { dateOrder: "dmy" }).mjd).toBe(41044);
    expect(parseTime("03/04/1971 00:00:00", "UTC", { dateOrder: "mdy" }).mjd).toBe(41014);
  });

  it.each([
    ["1971-02-29T00:00:00", /calendar/],
    ["1970-13-01T00:00:00", /calendar/],
    ["18.11.70 01:17:50", /four digits/],
    ["1970-11-18T25:00:00", /no clock/],
    ["1970-11-18 17:50.98", /not a date/],
    ["1970-11-18 01:17:50 MSK", /not a zone/],
    ["17:50.9", /only minutes and seconds.*xlsx/],
    ["1970-11-18 01:17:50 TT", /scale in use is UTC/],
    ["01:17:50", /no date/],
    ["1970.88", /neither/],
    ["yesterday", /not a date/],
  ])("%s is refused", (text, why) => expect(() => parseTime(text, "UTC")).toThrow(why));

  it("agrees with the language's calendar in any zone", () => {
    const moments = fc.date({ min: new Date("1900-01-01"), max: new Date("2100-01-01"), noInvalidDate: true });
    fc.assert(
      fc.property(moments, fc.integer({ min: -12, max: 14 }), (moment, hours) => {
        const local = new Date(moment.getTime() + hours * 3.6e6)
          .toISOString()
          .replace("Z", `${hours < 0 ? "" : "+"}${hours}`);
        const { mjd, seconds } = parseTime(local, "TT");
        expect(Math.round((mjd - 40587) * 86400e3 + seconds * 1e3) + 0).toBe(moment.getTime());
      }),
      SEEDED,
    );
  });

  it("any text gives a moment or a clear error", () => {
    const pieces = from(["1972-06-30", "1970", "23:59", "60", "03", "1", "Nov", "JD", "pm", ..."T -+:./,Z"]);
    fc.assert(
      fc.property(fc.oneof(pieces, fc.string({ unit: "binary" })), (text) => {
        const { mjd, seconds } = outcome(() => parseTime(text, "UTC")) ?? { mjd: 0, seconds: 0 };
        expect(Number.isInteger(mjd) && seconds >= 0 && seconds < 86401).toBe(true);
      }),
      SEEDED,
    );
  });
});

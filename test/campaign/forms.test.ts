import { describe, expect, it } from "vitest";
import { aligned, append, both, campaigns, cellsOf, column, messages, sexagesimal, swap, textOf } from "./support.js";

const { read, errors, warnings, notices, expectSame } = campaigns();

describe("1,234", () => {
  const corrections = (edits: any) => read(edits).exposures[0].clockCorrectionS;
  const lone = both(swap(/,/g, "\t"), swap("\t1.015\t", "\t1,015\t"));

  it("is refused among decimal points, naming the setting", () => {
    expect(errors({ "exposures.csv": lone })).toEqual(
      messages(/^exposures.csv:2: clock_correction_s "1,015" may be 1.015 or 1015; set decimal_mark/),
    );
    expect(corrections({ "exposures.csv": lone, "campaign.yaml": append('decimal_mark: ","') })).toBe(1.015);
  });

  it("has thousands where the column shows it, or nothing else is possible", () => {
    const radii = (values: string[]) => (text: string) =>
      textOf(cellsOf(text).map((row, at) => [...row, at ? `"${values[at % 2]}"` : "radius_km"]));
    expect(
      new Set(read({ "craters.csv": radii(["1,738", "1,736.5"]) }).craters.map(({ radiusKm }) => radiusKm)),
    ).toEqual(new Set([1738, 1736.5]));
    expect(read({ "craters.csv": radii(["1,738", "1,738"]) }).craters[0].radiusKm).toBe(1738);
  });

  it("decimal_mark does not upset a file that shows its own", () =>
    expectSame({ "campaign.yaml": append('decimal_mark: ","') }));

  it("unquoted in a comma-separated file is refused", () => {
    expect(errors({ "star-plates.csv": swap(/(\d)\.(\d)/g, "$1,$2") })).toEqual(
      messages(/^star-plates.csv:2: .*beyond the header's 5 columns; a decimal comma/),
    );
  });
});

describe("angles in tables", () => {
  const dec = column("dec_deg", (cell) => sexagesimal(Number(cell), [":", ":", ""]), "dec");
  const hours = (name: string, marks?: string[]) =>
    column("ra_deg", (cell) => sexagesimal(Number(cell) / 15, marks), name);

  it("ra and dec need no unit", () => {
    expectSame({ "stars.csv": swap(/_deg/g, "") });
    expectSame({ "stars.csv": both(hours("RA"), dec) });
    expectSame({ "stars.csv": both(hours("ra"), dec, aligned("padEnd", "  ")) });
  });

  it("marks outrank the column's name", () => expectSame({ "stars.csv": hours("ra_deg", ["h", "m", "s"]) }));

  it("unmarked fields under ra_deg are degrees if any passes 24, and otherwise hours with a warning", () => {
    expectSame({ "stars.csv": column("ra_deg", (cell) => sexagesimal(Number(cell))) });
    expectSame({ "stars.csv": hours("ra_deg") });
    expect(warnings({ "stars.csv": hours("ra_deg") })).toEqual(messages(/^stars.csv:1: .*taken as hours/));
  });

  it("decimal hours need ra_h or stars.ra_unit", () => {
    const decimal = (name: string) => column("ra_deg", (cell) => String(Number(cell) / 15), name);
    expectSame({ "stars.csv": decimal("ra_h") });
    expectSame({ "stars.csv": decimal("ra"), "campaign.yaml": swap("stars:", "stars:\n  ra_unit: hours") });
  });

  it("fields may have a column each", () => {
    const split = (name: string, divisor: number, names: string) =>
      column(name, (cell) => sexagesimal(Number(cell) / divisor, [",", ",", ""]), names);
    expectSame({
      "stars.csv": both(split("dec_deg", 1, "dec_deg,dec_min,dec_sec"), split("ra_deg", 15, "RAh,RAm,RAs")),
    });
    expectSame({ "stars.csv": split("ra_deg", 15, "ra_h,ra_min,ra_sec") });
  });

  it("longitudes may run to 360 or carry a letter", () => {
    expectSame({
      "craters.csv": column("lon_deg", (cell) => ((Number(cell) + 360) % 360).toFixed(1)),
      "campaign.yaml": both(swap("41.4417", "41°26′30.12″ E"), swap("43.6533", "43,6533"), swap("38.2", "38:12:00")),
    });
  });
});

describe("times in tables", () => {
  const times = (change: (iso: string) => string, name = "time") => ({
    "exposures.csv": column("time", change, name),
    "flashes.csv": column("time", change, name),
  });
  const dated = (pattern: string) => (iso: string) => iso.replace(/(\d+)-(\d+)-(\d+)T/, pattern);
  const mjd = (iso: string) => {
    const [h, m, s] = iso.slice(11).split(":").map(Number);
    return [Date.parse(iso.slice(0, 10)) / 864e5 + 40587, (h * 3600 + m * 60 + s) / 86400];
  };
  const local = (iso: string) =>
    new Date(Date.parse(`${iso.slice(0, 19)}Z`) + 3 * 3.6e6).toISOString().slice(0, 19) + iso.slice(19);

  it("day first with points", () =>
    expectSame(times((iso) => `"${dated("$3.$2.$1 ")(iso).replace(/\.(\d+)$/, ",$1")}"`)));
  it("with slashes, in the order that other rows show", () => {
    expectSame(times(dated("$3/$2/$1 ")));
    expectSame(times(dated("$2/$3/$1 ")));
  });
  it("in two columns", () => expectSame(times(swap("T", ","), "date,time")));
  it("as MJD", () => expectSame(times((iso) => mjd(iso)[0] + mjd(iso)[1].toFixed(14).slice(1), "mjd")));
  it("as JD", () => {
    const julian = (iso: string) => {
      const [day, fraction] = mjd(iso);
      return 2400000 + day + Math.floor(fraction + 0.5) + ((fraction + 0.5) % 1).toFixed(14).slice(1);
    };
    expectSame(times(julian, "JD"));
    expectSame(times(julian));
  });
  it("in a zone named by a setting or a column", () => {
    expectSame({ ...times(local), "campaign.yaml": swap("time:", "time:\n  zone: +03:00") });
    expectSame(times((iso) => `${local(iso)},+3`, "time,zone"));
  });
  it("a flash's time of day takes its exposure's date, across midnight too", () => {
    expectSame({ "flashes.csv": column("time", (iso) => iso.slice(11)) });
    const { flashes, clock } = read({
      "exposures.csv": swap("19:19:48.0987", "23:59:50"),
      "flashes.csv": swap(/L1,1,.*\nL1,2,.*/, "L1,1,23:59:40\nL1,2,00:00:05"),
    }).exposures[1];
    expect(flashes.map((flash) => [flash.clock.mjd - clock.mjd, flash.clock.seconds])).toEqual([
      [0, 86380],
      [1, 5],
    ]);
  });

  it("03/04/1971 is refused unless the file or a setting settles it", () => {
    const edits = times((iso) => `03/04/1971 ${iso.slice(11)}`);
    expect(errors(edits)[0]).toMatch(/^exposures.csv:2: .*time\.date_order/);
    expect(read({ ...edits, "campaign.yaml": swap("time:", "time:\n  date_order: mdy") }).exposures[0].clock.mjd).toBe(
      41014,
    );
  });

  it("both orders in one file are refused", () => {
    const mixed = both(swap("1970-11-18T", "18/11/1970 "), swap("1971-11-30T", "11/30/1971 "));
    expect(errors({ "exposures.csv": mixed })).toEqual(messages(/^exposures.csv:4: .*month first.*line 2/));
  });

  it("a time that lost its seconds draws a warning, and a bare date an error", () => {
    expect(warnings({ "exposures.csv": swap("01:17:50.9797", "01:17") })).toEqual(
      messages(/^exposures.csv:2: .*only to 60 s/),
    );
    expect(errors({ "exposures.csv": swap("T01:17:50.9797", "") })).toEqual(
      messages(/^exposures.csv:2: .*no time of day/),
    );
  });
});

describe("weather", () => {
  it("takes mmHg", () => {
    // 760 mmHg is 1013.25 hPa.
    const { weather } = read({ "exposures.csv": column("pressure_hpa", () => "600", "pressure_mmhg") }).exposures[0];
    expect(weather.pressureHpa).toBeCloseTo((600 * 1013.25) / 760, 3);
  });

  it.each([
    ["humidity", ""],
    ["humidity", " %"],
    ["Humidity (%)", ""],
    ["humidity_percent", ""],
  ])("takes per cent as %s%s", (name, sign) => {
    expectSame({ "exposures.csv": column("humidity", (cell) => `${Math.round(Number(cell) * 100)}${sign}`, name) });
  });

  it("refuses per cent among fractions", () => {
    expect(errors({ "exposures.csv": swap(",0.79", ",79") })).toEqual(
      messages(/^exposures.csv:3: humidity "79" does not fit/),
    );
  });

  it("fills gaps from the standard atmosphere, with a notice", () => {
    const edits = { "exposures.csv": swap("17.1,801.2,0.5", ",,"), "campaign.yaml": swap("2030", "2000") };
    // ISO 2533 at 2000 m: 275.15 K and 794.95 hPa.
    expect(read(edits).exposures[0].weather).toEqual({
      temperatureC: expect.closeTo(2, 6),
      pressureHpa: expect.closeTo(794.95, 1),
      humidity: 0.5,
    });
    expect(notices(edits)).toEqual(messages(/^exposures.csv:2: weather is missing for K1/));
  });

  it("doubts a pressure that does not suit the site", () => {
    expect(warnings({ "exposures.csv": swap("801.2", "601") })).toEqual(messages(/^exposures.csv:2: .*pressure_mmhg/));
    expect(warnings({ "exposures.csv": swap("801.2", "1015") })).toEqual(messages(/^exposures.csv:2: .*sea level/));
  });
});

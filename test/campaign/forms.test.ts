import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import {
  append,
  both,
  campaigns,
  cellsOf,
  CLEAN,
  column,
  everyTable,
  fixture,
  messages,
  sexagesimal,
  swap,
  TABLES,
  textOf,
} from "./support.js";

const { read, errors, warnings, notices, expectSame } = campaigns();
const withCommas = (delimiter: string) => (text: string) =>
  text.replaceAll(",", delimiter).replace(/(\d)\.(\d)/g, "$1,$2");
const quoteAll = (text: string) => textOf(cellsOf(text).map((row) => row.map((cell) => `"${cell}"`)));
const aligned = (pad: "padEnd" | "padStart", gap: string) => (text: string) => {
  const rows = cellsOf(text);
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return textOf(
    rows.map((row) => row.map((cell, at) => cell[pad](widths[at]))),
    gap,
  );
};
const tabbed = (text: string) =>
  textOf(
    cellsOf(text).map((row) => row.map((cell) => cell + "\t".repeat(4 - Math.floor(cell.length / 8)))),
    "",
  );

describe("a table as spreadsheets and editors save it", () => {
  it.each(
    Object.entries<(text: string) => string | Uint8Array>({
      "UTF-8 with a byte-order mark": (text) => `\ufeff${text}`,
      "UTF-16 with tabs": (text) => iconv.encode(text.replaceAll(",", "\t"), "utf-16le", { addBOM: true }),
      "big-endian UTF-16 with no mark": (text) => iconv.encode(text, "utf-16be"),
      "Windows-1252": (text) => iconv.encode(text, "windows-1252"),
      CRLF: (text) => text.replaceAll("\n", "\r\n"),
      "CR, and none at the end": (text) => text.trimEnd().replaceAll("\n", "\r"),
      "semicolons and decimal commas": withCommas(";"),
      "tabs and decimal commas": withCommas("\t"),
      "quoted decimal commas": both(quoteAll, swap(/(\d)\.(\d)/g, "$1,$2")),
      "spaces, aligned left": aligned("padEnd", "  "),
      "spaces, aligned right": aligned("padStart", " "),
      "spaces, with dates that hold one": both(swap(/(\d)T(\d)/g, "$1 $2"), aligned("padEnd", "  ")),
      "single spaces, with quotes where needed": (text) =>
        textOf(
          cellsOf(text).map((row) => row.map((cell) => (/^$| /.test(cell) ? `"${cell}"` : cell))),
          " ",
        ),
      "single spaces and no quotes": (text) => text.replaceAll(",", " "),
      "two spaces that do not line up": (text) => text.replaceAll(",", "  "),
      "tabs typed to line up": tabbed,
      "a title, comments and empty rows": (text) =>
        `sep=,\n"Plates of 1970, id and kind",,\n\n# a note, "unclosed\n${text.replace(/\n/g, "\n,,\n # more\n\n")}`,
      "a title that lists columns": (text) => `Columns: ${text.split("\n")[0]}\n${text}`,
      "subtitles and a closing remark": (text) =>
        `${text.replace(/\n(?=L2)/, "\nSecond night (30.11.1971),,\n")}Measured by eye\n`,
      "a header that is a comment": (text) => `# Simulated\n# ${text}`,
      "a rule and a repeated header": (text) => text.replace(/^(.*\n)(.*\n)/, "$1-----,---\n$2$1"),
      "capitals and stray spaces": (text) =>
        text.replace(/^.*|moon|crater|mark/g, (word) => word.toUpperCase()).replaceAll(",", " ,\u00a0"),
      "units in brackets": swap(/_(mm|deg|km|hpa)\b/g, " ($1)"),
      "columns and rows in another order": (text) =>
        textOf([cellsOf(text)[0], ...cellsOf(text).slice(1).reverse()].map((row) => row.reverse())),
      "extra columns": (text) =>
        textOf(cellsOf(text).map((row, at) => [at ? `${at}` : "", ...row, at ? '"a ""b"",\nc"' : "notes", ""])),
      "a Unicode minus": swap(/,-/g, ",−"),
      gzip: (text) => gzipSync(text),
    }),
  )("%s", (_, save) => expectSame(everyTable(save)));

  it("is found under another extension, letter case or a name in campaign.yaml", () => {
    const moved = { "Star_Plates.TXT": "star-plates.csv", "exposures.tsv": "exposures.csv", "list 7.dat": "stars.csv" };
    const edits = Object.entries(moved).flatMap(([to, from]) => [
      [to, CLEAN[from]],
      [from, null],
    ]);
    expectSame({ ...Object.fromEntries(edits), "campaign.yaml": append("files: {stars: .\\list 7.dat}") });
  });

  it("is not guessed from two files", () => {
    expect(errors({ "stars.tsv": CLEAN["stars.csv"] })).toEqual(messages(/stars.csv and stars.tsv .* files\.stars/));
  });

  it("may leave out the flash where single spaces part the cells", () => {
    expectSame({ "lunar-plates.csv": swap(/,+/g, " ") });
    const short = both(swap(/,+/g, " "), swap(" 19.400 ", " "));
    expect(errors({ "stars.csv": short })).toEqual(
      messages(/^stars.csv:2: expected 7 cells parted by spaces, but found 6/),
    );
  });

  it("may be one row of tabs with empty cells and no line end", () => {
    const flashes = "exposure\tflash\tnote\ttime\nL1\t1\t\t1971-10-07 19:19:24";
    const { exposures } = read({
      "flashes.csv": flashes,
      "lunar-plates.csv": swap(/L(?:[2-6],mark.*|1,mark,\d,2.*)\n/g, ""),
    });
    expect(exposures[1].flashes).toMatchObject([{ id: "1", clock: { seconds: 69564 } }]);
  });

  it("takes units from a row under the header", () => {
    expectSame({ "star-plates.csv": swap("x_mm,y_mm\n", "x,y\n,,-,mm,mm\n") });
  });

  it("takes pixels, also beside millimetres", () => {
    const settings = swap("instrument:", "instrument:\n  pixel_mm: 0.005");
    const mixed = (text: string) =>
      textOf(
        cellsOf(text).map((row, at) =>
          at === 0
            ? [...row, "x_px", "y_px"]
            : at % 2
              ? [...row, "", ""]
              : [...row.slice(0, 3), "", "", ...row.slice(3).map((mm) => `${Number(mm) * 200}`)],
        ),
      );
    const [plain, pixels] = [read({}), read({ "campaign.yaml": settings, "star-plates.csv": mixed })];
    pixels.exposures[0].starPlate.stars.forEach(({ xMm }, at) =>
      expect(xMm).toBeCloseTo(plain.exposures[0].starPlate.stars[at].xMm, 10),
    );
    expect(errors({ "star-plates.csv": swap(/_mm/g, "_px") })).toEqual(
      messages(/^star-plates.csv:1: .*needs instrument\.pixel_mm/),
    );
  });

  it("takes 1.0 for flash 1, as pandas writes it", () => {
    expectSame({ "lunar-plates.csv": column("flash", (flash) => flash && `${flash}.0`) });
  });
});

describe("a workbook", () => {
  // openpyxl keeps times to the microsecond; we keep 0.1 ms, which is all that these have.
  it("gives each table from the sheet of its name, with dates, per cent and merged cells", () => {
    expectSame(
      Object.fromEntries(
        TABLES.flatMap((name) => [
          [name, null],
          [name.replace("csv", "xlsx"), fixture("logbook.xlsx")],
        ]),
      ),
    );
  });

  it("may hold several tables, and is one input", () => {
    const edits = {
      "log.xlsx": fixture("logbook.xlsx"),
      "campaign.yaml": append("files: {exposures: log.xlsx, star_plates: log.xlsx, lunar_plates: log.xlsx}"),
    };
    expectSame(edits);
    expect(read(edits).inputs.map(({ name }) => name)).toEqual([
      "campaign.yaml",
      "craters.csv",
      "flashes.csv",
      "log.xlsx",
      "stars.csv",
    ]);
  });

  it("may count its days from 1904", () =>
    expectSame({ "exposures.csv": null, "exposures.xlsx": fixture("exposures-1904.xlsx") }));

  it("is refused when cut short, or in the old format", () => {
    expect(errors({ "stars.csv": fixture("logbook.xlsx").subarray(0, 3000) })).toEqual(
      messages(/^stars.csv: the workbook is damaged/),
    );
    expect(errors({ "stars.csv": null, "stars.xls": Buffer.from("d0cf11e0a1b11ae1", "hex") })).toEqual(
      messages(/^stars.xls: .*save it as .xlsx or .ods/),
    );
  });
});

describe("encodings", () => {
  const named = (name: string, encoding: string) => (text: string) =>
    iconv.encode(text.replace("Gyldén C", name), encoding);
  const nameRead = (edits: any) => read(edits).craters.find(({ id }) => id === "9625")!.name;

  it.each([
    ["Гюльден C", "windows-1251"],
    ["Её", "windows-1251"],
    ["Ångström", "windows-1252"],
    ["Šafařík".replace("ř", "r"), "windows-1252"],
  ])("%s is told to be %s, with a notice", (name, encoding) => {
    const edits = {
      "craters.csv": named(`${name} кратер`.slice(0, encoding.endsWith("1") ? undefined : name.length), encoding),
    };
    expect(nameRead(edits)).toContain(name);
    expect(notices(edits)).toEqual(messages(new RegExp(`^craters.csv: .*${encoding}.*"encoding:"`)));
  });

  it("encoding: overrides the guess, in campaign.yaml too", () => {
    const settings = (text: string) =>
      iconv.encode(`${text.replace("Zelenchuk", "Зеленчук")}encoding: koi8-r\n`, "koi8-r");
    const edits = { "campaign.yaml": settings, "craters.csv": named("Гюльден", "koi8-r") };
    expect([nameRead(edits), read(edits).settings.site.name]).toEqual(["Гюльден", "Зеленчук"]);
  });

  it.each(["windows-1251", "utf-16"])("campaign.yaml may be %s", (encoding) => {
    const settings = (text: string) =>
      iconv.encode(text.replace("Zelenchuk", "Зеленчук").replaceAll("\n", "\r\n"), encoding);
    expect(read({ "campaign.yaml": settings }).settings.site.name).toBe("Зеленчук");
  });

  it("a stray byte in UTF-8 is placed, not spread over the file", () => {
    const stray = (text: string) => Buffer.concat([Buffer.from(text), Buffer.from("1,Caf\xe9,0,0,1\n", "latin1")]);
    expect(errors({ "craters.csv": stray })).toEqual(messages(/^craters.csv:14: this line is not valid utf-8/));
  });
});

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

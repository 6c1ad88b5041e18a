import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import {
  aligned,
  append,
  both,
  campaigns,
  cellsOf,
  CLEAN,
  column,
  everyTable,
  fixture,
  messages,
  swap,
  TABLES,
  textOf,
} from "../../campaign/support.js";

const { read, errors, notices, expectSame } = campaigns();
const withCommas = (delimiter: string) => (text: string) =>
  text.replaceAll(",", delimiter).replace(/(\d)\.(\d)/g, "$1,$2");
const quoteAll = (text: string) => textOf(cellsOf(text).map((row) => row.map((cell) => `"${cell}"`)));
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
      "a Markdown fence": (text) => `\`\`\`csv\n${text}\`\`\`\n`,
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

  it("takes 1.0 for flash 1, as pandas and numpy write it", () => {
    expectSame({ "lunar-plates.csv": column("flash", (flash) => flash && `${flash}.0`) });
    expectSame({ "flashes.csv": column("flash", (flash) => `${flash}.000000e+00`) });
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

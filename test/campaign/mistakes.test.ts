import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../loaders/formats/limits.js";
import { inspectCampaign, readCampaign } from "../../loaders/campaign/read.js";
import { campaignPath } from "../support/paths.js";
import { append, both, campaigns, cellsOf, CLEAN, damage, damaged, type Edits, messages, swap } from "./support.js";

const { folderWith, read, errors, warnings, notices } = campaigns();
const repeatLine = (line: number) => (text: string) => `${text}${text.split("\n")[line - 1]}\n`;

describe("the example campaigns", () => {
  it.each(["exact", "archive", "single", "mixed", "limb", "noisy", "photograph"])(
    "every measurement of %s is where its file has it",
    (name) => {
      const { exposures, craters, inputs, problems, settings } = readCampaign(campaignPath(name));
      expect(problems.filter(({ severity }) => severity !== "notice")).toEqual([]);
      for (const input of inputs) {
        const bytes = readFileSync(join(campaignPath(name), input.name));
        expect(input.sha256).toBe(createHash("sha256").update(bytes).digest("hex"));
        if (!input.name.endsWith("-plates.csv")) continue;
        const scale = settings.instrument.pixelMm ?? 1;
        const typed = cellsOf(bytes.toString())
          .slice(1)
          .map((row) => [...row.slice(0, 3), ...row.slice(-2).map((cell) => Number(cell) * scale)].join());
        const found = exposures.flatMap((exposure) => {
          const plate = input.name.startsWith("star") ? exposure.starPlate : exposure.lunarPlate;
          const { craterIndex, xMm, yMm } = plate.craters;
          expect(craterIndex).toEqual(craterIndex.toSorted());
          const crater = [...craterIndex].map((index, at) => ({ id: craters[index].id, xMm: xMm[at], yMm: yMm[at] }));
          return Object.entries({ star: plate.stars, mark: plate.marks, limb: plate.limb, crater }).flatMap(
            ([kind, points]) => points.map((point) => [exposure.id, kind, point.id, point.xMm, point.yMm].join()),
          );
        });
        expect(found.sort().join("\n") === typed.sort().join("\n")).toBe(true);
      }
    },
  );

  it("an exposure has what its row says", () => {
    expect(read({}).exposures[1]).toMatchObject({
      id: "L1",
      kind: "moon",
      calibration: "K1",
      timeAsTyped: "1971-10-07T19:19:48.0987",
      // erfa.cal2jd(1971, 10, 7)
      clock: { scale: "UTC", mjd: 41231, seconds: expect.closeTo(69588.0987, 9) },
      clockCorrectionS: 0.896,
      deltaTS: null,
      centreOnSky: { raDeg: 57.78, decDeg: 24.44 },
      centreOnPlate: { xMm: 224.8532, yMm: 232.5447 },
      weather: { temperatureC: 0.5, pressureHpa: 797, humidity: 0.79 },
      source: { file: "exposures.csv", line: 3 },
    });
  });
});

describe("one mistake gives one error, with its file and line", () => {
  it.each<[string, Edits, RegExp]>([
    ["no campaign.yaml", { "campaign.yaml": null }, /^campaign.yaml: the file is missing/],
    ...["exposures", "star-plates", "lunar-plates", "flashes", "stars"].map((name): [string, Edits, RegExp] => [
      `no ${name}`,
      { [`${name}.csv`]: null },
      new RegExp(`^${name}.csv: the file is missing`),
    ]),
    ["a misspelt file", { "flashes.csv": null, "flashs.csv": "" }, /is it "flashs.csv"\?/],
    ["an empty file", { "stars.csv": "" }, /^stars.csv: the file is empty/],
    ["a header alone", { "craters.csv": swap(/\n.*/s, "") }, /^craters.csv: the list has no rows/],
    ["no header", { "stars.csv": swap(/.*\n/, "") }, /^stars.csv:1: found no header row/],
    [
      "a missing column",
      { "star-plates.csv": swap("y_mm", "height") },
      /^star-plates.csv:1: the column y_mm is missing/,
    ],
    ["a column twice", { "stars.csv": swap("mag", "RA_deg") }, /^stars.csv:1: there are two columns "RA_deg"/],
    [
      "a column with no unit",
      { "exposures.csv": swap("pressure_hpa", "pressure") },
      /^exposures.csv:1: .*no unit; expected pressure_hpa, pressure_mmhg/,
    ],
    [
      "no number",
      { "lunar-plates.csv": swap(/(\n.*\n.*,)[\d.]+/, "$12O7.5") },
      /^lunar-plates.csv:3: y_mm "2O7.5" is not a number/,
    ],
    ["an empty cell", { "lunar-plates.csv": append("L1,limb,1,,,5") }, /^lunar-plates.csv:111: x_mm is empty/],
    [
      "a line after a cell with a line break",
      { "craters.csv": both(swap("Henry P", '"Henry\nP"'), append("1,A,0,95,1")) },
      /^craters.csv:15: lat_deg "95" is outside/,
    ],
    [
      "ditto marks",
      { "craters.csv": both(swap("Vieta H", '"'), swap("Wilhelm T", '"')) },
      /^craters.csv:3: a quotation mark opens here/,
    ],
    [
      "an unknown kind",
      { "star-plates.csv": append("L1,planet,1,1,1") },
      /^star-plates.csv:86: kind "planet" is not known; expected crater/,
    ],
    [
      "an unknown star",
      { "star-plates.csv": append("L1,star,S0143,1,1") },
      /^star-plates.csv:86: unknown star "S0143": it is not in stars.csv; did you mean "S143"/,
    ],
    [
      "an unknown crater",
      { "lunar-plates.csv": append("L1,crater,Bobilier,,1,1") },
      /^lunar-plates.csv:111: unknown crater .*did you mean "Bobillier"/,
    ],
    [
      "an unknown exposure",
      { "flashes.csv": append("L77,1,1971-10-07T19:19:48") },
      /^flashes.csv:14: unknown exposure "L77"/,
    ],
    [
      "a Cyrillic letter in an id",
      { "exposures.csv": swap("moon,K1", "moon,К1") },
      /^exposures.csv:3: .*did you mean "K1"\? \(one has Cyrillic/,
    ],
    [
      "a calibration that is none",
      { "exposures.csv": swap("moon,K1", "moon,L2") },
      /^exposures.csv:3: calibration "L2" is of kind moon/,
    ],
    ["no calibration", { "exposures.csv": swap("moon,K1", "moon,") }, /^exposures.csv:3: .*no calibration/],
    [
      "half a centre",
      { "exposures.csv": swap("56.21,", ",") },
      /^exposures.csv:2: centre_ra_deg and centre_dec_deg go together/,
    ],
    ["no leap second", { "exposures.csv": swap("01:17:50.9797", "23:59:60") }, /^exposures.csv:2: .*no leap second/],
    [
      "a duplicate exposure",
      { "exposures.csv": repeatLine(3) },
      /^exposures.csv:9: duplicate exposure "L1": it is also on line 3/,
    ],
    ["a duplicate star", { "stars.csv": repeatLine(2) }, /^stars.csv:62: duplicate star .*line 2/],
    ["a duplicate crater", { "craters.csv": repeatLine(2) }, /^craters.csv:14: duplicate crater .*line 2/],
    ["a duplicate flash", { "flashes.csv": repeatLine(2) }, /^flashes.csv:14: duplicate flash .*line 2/],
    ["a star measured twice", { "star-plates.csv": repeatLine(2) }, /^star-plates.csv:86: duplicate star .*line 2/],
    [
      "a mark measured twice",
      { "lunar-plates.csv": repeatLine(14) },
      /^lunar-plates.csv:111: duplicate mark "5" at flash "1" .*line 14/,
    ],
    [
      "a crater measured twice",
      { "lunar-plates.csv": repeatLine(23) },
      /^lunar-plates.csv:111: duplicate crater .*line 23/,
    ],
    [
      "a flash an hour out",
      { "flashes.csv": swap("T19:19", "T20:19") },
      /^flashes.csv:2: flash "1" of exposure "L1" is 59.6 minutes from/,
    ],
    [
      "a flash with no time",
      { "flashes.csv": swap(/L1,1,.*\n/, "") },
      /^lunar-plates.csv:14: flash "1" of exposure "L1" has no time/,
    ],
    [
      "a mark with no flash",
      { "lunar-plates.csv": swap("L1,mark,5,1", "L1,mark,5,") },
      /^lunar-plates.csv:14: .*mark with no flash/,
    ],
    [
      "a flash on a calibration",
      { "lunar-plates.csv": swap("K1,mark,5,", "K1,mark,5,1") },
      /^lunar-plates.csv:10: .*belong to no flash/,
    ],
    [
      "a crater on a calibration",
      { "lunar-plates.csv": append("K1,crater,786,,1,1") },
      /^lunar-plates.csv:111: .*only stars and marks/,
    ],
    [
      "the Moon on both plates",
      { "star-plates.csv": append("L1,limb,1,1,1") },
      /^lunar-plates.csv:22: .*on both of its plates/,
    ],
    [
      "stars on a photograph",
      {
        "exposures.csv": append("P,photograph,,1971-10-07T19:19:48,0,,,,,,,"),
        "star-plates.csv": append("P,star,S143,1,1"),
      },
      /^star-plates.csv:86: .*is a photograph/,
    ],
  ])("%s", (_, edits, message) => expect(errors(edits)).toEqual(messages(message)));

  it.each(["L1 limb 1 85.7 34.6", "L1 limb 1 85 34", "L1;limb;1;;85;34"])("%j does not pass for a remark", (row) => {
    expect(errors({ "lunar-plates.csv": append(row) })[0]).toMatch(/^lunar-plates.csv:111: /);
  });

  it("all are thrown together", () => {
    const folder = folderWith({
      "stars.csv": repeatLine(2),
      "flashes.csv": repeatLine(2),
      "campaign.yaml": append("colour: red"),
    });
    expect(() => readCampaign(folder)).toThrow(/^campaign.yaml:29: .*\nflashes.csv:14: .*\nstars.csv:62: .*$/);
  });

  it("too few stars or marks are no fault of the input", () => {
    expect(errors({ "star-plates.csv": swap(/L1,.*\n/g, ""), "lunar-plates.csv": swap(/L2,mark.*\n/g, "") })).toEqual(
      [],
    );
  });
});

describe("what could change the result unseen is said", () => {
  it.each<[Edits, RegExp]>([
    [
      { "exposures.csv": swap("clock_correction_s", "clock_corection_s") },
      /^exposures.csv:1: .*ignored; did you mean "clock_correction_s"/,
    ],
    [{ "exposures.csv": swap("pressure_hpa", "pressure_psi") }, /"pressure_psi" is ignored/],
    [{ "exposures.csv": swap(",0.896,", ",,") }, /^exposures.csv:3: L1: no clock correction/],
    [{ "stars.csv": swap(",19.400", "") }, /^stars.csv:2: this row has fewer cells/],
    [{ "star-plates.csv": swap("L1,mark,1", "L1,mark,9") }, /mark "9" is not on this plate of calibration "K1"/],
    [{ "campaign.yaml": swap(/ {2}epoch.*\n/, "") }, /stated nowhere, so 2000 is assumed/],
    [{ "flashes.csv": append("Clouds came over") }, /^flashes.csv:14: this line is skipped as a remark/],
    [{ "craters.csv": null, "crater.csv": "" }, /"crater.csv" is not read/],
    [{ "exposures.csv": swap(/(:\d\d)\.\d+/g, "$1") }, /^exposures.csv:2: no time here is finer than/],
    [{ "flashes.csv": swap(/(:\d\d)\.\d+/g, "$1") }, /^flashes.csv:2: no time here is finer than/],
    [{ "exposures.csv": swap("clock_correction_s", "Clock offset") }, /"Clock offset" is ignored.*clock_correction_s/],
    [
      { "exposures.csv": swap(",time,", ",Time (TT),") },
      /^flashes.csv:1: .*read as UTC, though exposures.csv is on TT/,
    ],
    [
      { "campaign.yaml": swap("UTC", "TT"), "exposures.csv": swap("48.0987", "48.0987Z") },
      /^exposures.csv:3: .* is marked as Z, but is read as TT/,
    ],
  ])("warning %#", (edits, message) => expect(warnings(edits)).toEqual(messages(message)));

  it("but not one time on a whole second, nor a zone on a clock that follows the Earth", () => {
    expect(warnings({ "campaign.yaml": swap("UTC", "UT2"), "exposures.csv": swap("48.0987", "48Z") })).toEqual([]);
  });

  it("a row that is commented out", () => {
    expect(notices({ "star-plates.csv": swap("L1,star", "#L1,star") })).toEqual(
      messages(/^star-plates.csv: line 14: .*skipped/),
    );
  });
});

describe("limits", () => {
  it("a file that is too large is refused unread", () => {
    const folder = folderWith({});
    truncateSync(join(folder, "stars.csv"), LIMITS.tableBytes + 1);
    expect(() => readCampaign(folder)).toThrow(/^stars.csv: .*the limit is 400 MiB/);
  });

  it("so are too many rows or columns", () => {
    expect(errors({ "craters.csv": append("1\n".repeat(LIMITS.rows)) })).toEqual(
      messages(/beyond the limit of 7000000 rows/),
    );
    expect(errors({ "exposures.csv": append("1\n".repeat(LIMITS.exposures)) })).toEqual(
      messages(/limit of 100000 exposures/),
    );
    expect(errors({ "craters.csv": swap("\n", `${",a".repeat(LIMITS.columns)}\n`) })).toEqual(
      messages(/more than 2000 columns/),
    );
  });

  it("one cause gives one message, with a count", () => {
    const rows = Array.from({ length: 300 }, (_, at) => `L1,limb,${at},,${at}x,1`);
    expect(errors({ "lunar-plates.csv": append(rows.join("\n")) })).toEqual(
      messages(/^lunar-plates.csv:111: x_mm "0x" is not a number \(300 rows .* lines 112, 113, /),
    );
  });

  it("a YAML syntax error does not hide the tables' errors, nor invent any", () => {
    const edits = { "campaign.yaml": swap("  height_m", "\theight_m"), "stars.csv": repeatLine(2) };
    expect(errors(edits)).toEqual(messages(/^campaign.yaml:8: not valid YAML/, /^stars.csv:62: duplicate star/));
  });

  it("YAML may not nest deeply, nor multiply through aliases", () => {
    expect(errors({ "campaign.yaml": append(`credit: ${"[".repeat(200_000)}`) })).toEqual(
      messages(/^campaign.yaml:29: nested more than 20/),
    );
    const laughs = Array.from({ length: 30 }, (_, at) => `- &a${at + 1} [*a${at}, *a${at}, *a${at}]`).join("\n");
    expect(errors({ "campaign.yaml": append(`credit:\n- &a0 x\n${laughs}`) })).toEqual(
      messages(/credit should be one value/),
    );
  });

  it("a folder in a file's place is named", () => {
    const folder = folderWith({ "stars.csv": null });
    mkdirSync(join(folder, "stars.csv"));
    expect(() => readCampaign(folder)).toThrow(/^stars.csv: this is not a regular file/);
  });
});

describe("damaged files give a result or a clear error", () => {
  it("in a campaign", () => {
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(CLEAN)), damage, (name, edits) => {
        const { campaign, problems } = inspectCampaign(folderWith({ [name]: damaged(CLEAN[name], edits) }));
        expect(campaign === null).toBe(problems.some(({ severity }) => severity === "error"));
        JSON.stringify([campaign, [...(campaign?.stars ?? [])]], (key, value) => {
          if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
          return value;
        });
      }),
      { seed: 1970, numRuns: 150 },
    );
  });
});

import { describe, expect, test } from "vitest";
import { type Basis, basisOf, basisStatement } from "../../loaders/campaign/basis.js";
import { measuredBy } from "../../loaders/campaign/measured-by.js";
import { meanDiameter } from "../../loaders/tables/crater-sizes.js";
import { reduced } from "../support/campaigns.js";
import { append, campaigns, cellsOf, type Edits, messages, textOf } from "./support.js";

const { read, errors, warnings } = campaigns();

/** Adds columns to a table. `cells` is given each row's own. */
const withColumns = (names: string, cells: (row: string[]) => string) => (text: string) =>
  textOf(cellsOf(text).map((row, line) => [...row, line === 0 ? names : cells(row)]));
const onCraters = (names: string, cells: (exposure: string, id: string) => string): Edits => ({
  "lunar-plates.csv": withColumns(names, ([exposure, kind, id]) =>
    kind === "crater" ? cells(exposure, id) : names.replace(/[^,]/g, ""),
  ),
});
const methodOf = (edits: Edits) => {
  const campaign = read(edits);
  const methods = measuredBy(campaign);
  return Object.fromEntries(campaign.craters.map(({ id }, at) => [id, methods[at]]));
};
const jointRow = (edits: Edits, id: string) =>
  reduced(read(edits)).catalogue.find((row) => row.solution === "joint" && row.id === id)!;

describe("measured_by", () => {
  test("a campaign of tables says table, and nothing of pixels or diameters", () => {
    const none = { resolved: null, measured_diameter_km: null, sigma_diameter_km: null };
    expect(jointRow({}, "786")).toMatchObject({ measured_by: "table", ...none });
  });

  test("each crater has its own, and one measured by rim and by terrain is warned of", () => {
    const edits = onCraters("measured_by", (exposure, id) =>
      id === "786" ? "Rim" : id === "9625" ? "" : id === "10952" && exposure === "L1" ? "rim" : "terrain",
    );
    expect(methodOf(edits)).toMatchObject({ 786: "rim", 9625: "table", 10952: "mixed" });
    expect(Object.values(methodOf(edits))).toContain("terrain");
    expect(warnings(edits)).toEqual(messages(/^Lubbock K: measured by the rim on some pictures/));
  });

  test("a slip is an error with its line, but a column of people's names is passed over", () => {
    const slip = onCraters("measured_by", (exposure, id) => (exposure === "L1" && id === "786" ? "rims" : ""));
    expect(errors(slip)).toEqual(messages(/lunar-plates.csv:\d+.*"rims" is not known/));
    const names = onCraters("measured_by", () => "N.V.");
    expect(warnings(names)).toEqual(messages(/"measured_by" is not read/));
    expect(methodOf(names)[786]).toBe("table");
  });

  test("what release 0.2.0 measured is known by its record or by its first line", () => {
    const record = (version: string) => JSON.stringify({ version, pictures: [{ exposure: "L1" }] });
    const methods = (edits: Edits) => basisOf(read(edits), true).methods;
    expect(methods({ "measured.json": record("0.2.0") })).toEqual(["table", "terrain"]);
    expect(methods({ "measured.json": record("0.3.0") })).toEqual(["table"]);
    expect(methods({ "measured.json": "{" })).toEqual(["table"]);
    expect(methods({ "exposures.csv": withColumns("patch_radius_px", () => "20") })).toEqual(["terrain"]);
    const written: Edits = {
      "campaign.yaml": (text) => `# Written by selenet measure. Edit it freely.\n${text}`,
      "exposures.csv": withColumns("image", ([id]) => `${id}.png`),
    };
    expect(basisOf(read(written), true)).toMatchObject({
      methods: ["terrain"],
      craters: ["the IAU gazetteer"],
      terrain: ["LROC WAC GLD100"],
    });
    expect(methods({ ...written, ...onCraters("measured_by", () => "") })).toEqual(["table"]);
  });
});

describe("sizes", () => {
  const COLUMNS = "measured_by,diameter_km,sigma_diameter_km";

  test("the rims' diameters are combined, and 3 pixels across is resolved", () => {
    // At the template's focal length a pixel of 0.02 mm is about 1 km.
    const edits: Edits = {
      ...onCraters(COLUMNS, (_, id) => (id === "786" ? "rim,4,0.2" : "rim,2,0.2")),
      "campaign.yaml": (text) => text.replace(/^( +)focal_length_mm.*/m, "$&\n$1pixel_mm: 0.02"),
    };
    const [large, small] = ["786", "9625"].map((id) => jointRow(edits, id));
    expect([large.resolved, small.resolved]).toEqual([true, false]);
    expect(large.measured_diameter_km).toBeCloseTo(4, 9);
    expect(large.sigma_diameter_km).toBeCloseTo(0.2 * Math.sqrt(0.5 + 0.5 / large.n_exposures), 9);
  });

  test("many pictures do not remove the error that they share, and disagreement widens it", () => {
    expect(meanDiameter([{ km: 9, sigmaKm: 0.3 }]).sigmaKm).toBeCloseTo(0.3, 12);
    expect(meanDiameter(Array(1000).fill({ km: 9, sigmaKm: 0.3 })).sigmaKm).toBeGreaterThan(0.7 * 0.3);
    const apart = meanDiameter([8, 10].map((km) => ({ km, sigmaKm: 0.1 })));
    expect(apart.km).toBeCloseTo(9, 12);
    expect(apart.sigmaKm).toBeCloseTo(1, 2);
  });

  test("a diameter needs its sigma", () => {
    const edits = onCraters(COLUMNS, (exposure, id) => (exposure === "L1" && id === "786" ? "rim,4," : "rim,,"));
    expect(errors(edits)).toEqual(messages(/lunar-plates.csv:\d+.*go together/));
  });
});

describe("what a catalogue rests on", () => {
  const names = { craters: ["my-peaks.csv"], terrain: ["copernicus.tif"] };
  const METHODS = [["table"], ["terrain"], ["rim"], ["table", "rim"], ["table", "terrain"], ["terrain", "rim"]];
  const bases = METHODS.flatMap((methods) =>
    [true, false].flatMap((tied) => [null, "listed", "broad"].map((control) => ({ methods, tied, control, ...names }))),
  ) as Basis[];

  test("every combination names its sources, and claims no more than they give", () => {
    for (const basis of bases) {
      const words = basisStatement(basis);
      const isAbsolute = basis.tied && !basis.control;
      expect(words).toContain("my-peaks.csv");
      expect(words.includes("copernicus.tif"), words).toBe(basis.methods.join() !== "table");
      expect(words.includes("centre of mass"), words).toBe(isAbsolute);
      expect(words.includes("independent"), words).toBe(isAbsolute && !basis.methods.includes("terrain"));
      expect(words.includes("crest"), words).toBe(basis.methods.includes("rim"));
    }
  });

  test("the names come from measured_with, else from the list that was read", () => {
    const given = append('measured_with: { craters: [a.csv, "b, c.csv"], terrain: d.tif }');
    expect(basisOf(read({ "campaign.yaml": given }), true)).toMatchObject({
      craters: ["a.csv", "b, c.csv"],
      terrain: ["d.tif"],
    });
    expect(basisOf(read({}), true).craters).toEqual(["craters.csv"]);
    expect(basisOf(read({ "craters.csv": null }), true).craters).toEqual(["the IAU gazetteer"]);
    expect(errors({ "campaign.yaml": append("measured_with: { craters: [[a]] }") })).toEqual(
      messages(/campaign.yaml:\d+.*measured_with.craters should list names/),
    );
  });
});

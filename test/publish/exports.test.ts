import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { transliterate } from "../../loaders/formats/write/ascii.js";
import { fixedWidthOf } from "../../loaders/formats/write/fixed-width.js";
import { tableFiles } from "../../loaders/publish/output-files.js";
import { votableHeaderOf } from "../../loaders/publish/votable.js";
import { text } from "../../loaders/schema/declare.js";
import { CATALOGUE } from "../../loaders/schema/catalogue.js";
import { SCHEMA } from "../../loaders/schema/index.js";
import { tableOf } from "../../loaders/schema/table.js";
import { scratchFolders } from "../support/cli.js";
import { ROOT } from "../support/paths.js";
import { findAstropy, findStilts, testWith } from "../support/tools.js";
import { PROVENANCE } from "./sample.js";

const start = { measured_by: "table", solution: "joint", approximate_lon_deg: -5, approximate_lat_deg: -3 };
const catalogue = tableOf(CATALOGUE, [
  { ...start, id: "6917528997577384321", name: "Mösting A", status: "solved", n_exposures: 120, xi_km: -156.1234564, lon_deg: -5.212345678 }, // prettier-ignore
  { ...start, id: "Щ-2", name: '<b>"R&D"</b>, d’Arrest', status: "seen once", n_exposures: 1 },
  { ...start, id: "3", status: "solved", n_exposures: 7, xi_km: 1700, lon_deg: 79 },
]);
const basis =
  "The craters are named by the crater list (my-peaks.csv), and were matched with the terrain model (dem.tif).";
const provenance = {
  ...PROVENANCE,
  basis,
  credit: `Plates 1 to 9 by\nthe observatory: ${"https://example.org/".repeat(6)}`,
};
const files = tableFiles({ catalogue }, provenance, { csv: true, votable: true, mrt: true });
const textOf = (name: string) => Buffer.from(files.get(name)!).toString();
const declarations = Object.entries(SCHEMA);

const folder = scratchFolders()();
beforeAll(() => {
  for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
  // What each Parquet file carries in its metadata, which puts every declared unit before the checkers.
  for (const [name, declaration] of declarations) {
    writeFileSync(join(folder, `${name}.xml`), votableHeaderOf(tableOf(declaration, []), name, provenance));
  }
});

test.each(["catalogue.parquet", "catalogue.csv", "catalogue.vot", "catalogue.mrt", "ReadMe"])(
  "%s states frame, ephemeris, longitude direction, radius and simulation",
  (name) => {
    for (const fact of [
      "principal axes",
      "mean-Earth",
      "DE405",
      "east positive",
      "1737.4",
      "IAU_2015:30100",
      "simulated",
    ]) {
      expect(textOf(name)).toContain(fact);
    }
  },
);

test.each(["catalogue.parquet", "catalogue.vot", "catalogue.mrt", "ReadMe"])(
  "%s says what the catalogue rests on, and what the paper's sigmas leave out",
  (name) => {
    for (const words of [basis, "leave out the errors that its exposures share"])
      expect(textOf(name).replace(/\s+/g, " ")).toContain(words);
  },
);

test("real measurements are not called simulated", () => {
  const real = tableFiles({ catalogue }, { ...provenance, simulated: false }, { csv: true, votable: true, mrt: true });
  for (const bytes of real.values()) expect(Buffer.from(bytes).toString()).not.toContain("SIMULATED");
  expect(Buffer.from(real.get("catalogue.csv")!).toString()).toMatch(/,false\n$/);
  expect(textOf("ReadMe")).toContain("SIMULATED DATA");
});

test("the ReadMe is ASCII within 80 columns, and gives the data's true length", () => {
  expect(textOf("ReadMe")).toMatch(/^([ -~]{0,80}\n)+$/);
  const [, length, records] = /^catalogue.dat +(\d+) +(\d+)/m.exec(textOf("ReadMe"))!;
  expect(textOf("catalogue.dat")).toMatch(new RegExp(`^([ -~]{${length}}\n){${records}}$`));
});

test("names are transliterated, but never so that two become one", () => {
  expect(
    ["Mösting A", "Mo\u0308sting", "Žukovskij", "Ångström", "Størmer", "Цингер", "α Tau", "月"].map(transliterate),
  ).toEqual(
    ["Mosting A", "Mosting", "Zukovskij", "Angstrom", "Stormer", "Tsinger", "alpha Tau", "<U+6708>"], // prettier-ignore
  );
  const alike = tableOf({ description: "", columns: { id: text("") } }, [{ id: "ö" }, { id: "o" }]);
  expect(fixedWidthOf(alike).lines).toEqual(["<U+00F6>", "o       "]);
});

testWith("python3-astropy", findAstropy(), "astropy reads every export, with units and descriptions", (python) => {
  const script = join(ROOT, "test", "publish", "read-with-astropy.py");
  const { csv, vot, cds, mrt, params, headers } = JSON.parse(
    execFileSync(python, [script, folder], { encoding: "utf8" }),
  );
  for (const table of [csv, vot]) {
    expect(table.id.values).toEqual(catalogue.columns.id);
    expect(table.name.values.slice(0, 2)).toEqual(["Mösting A", '<b>"R&D"</b>, d’Arrest']);
    expect(table.xi_km.values).toEqual([-156.1234564, null, 1700]);
  }
  for (const table of [cds, mrt]) {
    expect(table.id.values).toEqual(["6917528997577384321", "Shch-2", "3"]);
    expect(table.name.values.slice(0, 2)).toEqual(["Mosting A", `<b>"R&D"</b>, d'Arrest`]);
    expect(table.xi_km.values).toEqual([-156.123456, null, 1700]);
    expect(table.lon_deg.values).toEqual([-5.21234568, null, 79]);
    expect([table.n_exposures.values, table.simulated.values]).toEqual([[120, 1, 7], [1, 1, 1]]); // prettier-ignore
  }
  for (const table of [vot, cds, mrt]) {
    for (const [name, { unit, description }] of Object.entries(CATALOGUE.columns)) {
      const unbroken = (text: string) => text.replace(/\s/g, "");
      expect([table[name].unit, unbroken(table[name].description)]).toEqual([unit, unbroken(description)]);
    }
  }
  expect(params).toMatchObject({ title: provenance.title, simulated: true, reference_radius_km: 1737.4 });
  expect(headers).toEqual(
    Object.fromEntries(declarations.map(([name, { columns }]) => [name, Object.keys(columns).length])),
  );
});

testWith("stilts", findStilts(), "stilts votlint finds nothing to say about the VOTable", (stilts) => {
  expect(execFileSync(stilts, ["votlint", join(folder, "catalogue.vot")], { encoding: "utf8" })).toBe("");
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gridHeightKm } from "../../loaders/reference/elevation-grid.js";
import { loadReferences } from "../../loaders/figure/load-references.js";
import { scratchFolders } from "../support/cli.js";

const scratch = scratchFolders();

/** Writes the files and loads the first. */
function load(files: Record<string, string | Uint8Array>, setting: object): any {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const path = join(folder, Object.keys(files)[0]);
  return loadReferences({ references: [{ name: "r", path, ...setting } as any] }).references[0];
}

describe("a reference catalogue", () => {
  const points = (text: string, frame = "mean-earth") =>
    load({ "other.csv": text }, { kind: "catalogue", frame }).points;
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));

  test("longitude and latitude come with a radius, a height or neither", () => {
    expect(points("Name;Lon;Lat;Height_m\nA;270;0;-1500,5\nB;0;90;\n")).toEqual([
      { id: null, name: "A", direction: near([0, -1, 0]), radiusKm: expect.closeTo(1735.8995, 9) },
      { id: null, name: "B", direction: near([0, 0, 1]), radiusKm: null },
    ]);
    expect(points("id,lon_deg,lat_deg,radius_km\n7,0,0,1738\n")[0].radiusKm).toBe(1738);
  });

  test("selenet's own catalogue gives its solved joint rows, in the form that suits the frame", () => {
    const text =
      "id,solution,xi_km,eta_km,zeta_km,lon_deg,lat_deg,radius_km\n" +
      "1,independent,0,0,1730,0,0,1730\n1,joint,1737,0,0,0,90,1736\n2,joint,,,,,,\n";
    expect(points(text, "principal-axis")).toMatchObject([{ direction: [0, 1, 0], radiusKm: 1737 }]);
    expect(points(text, "mean-earth")).toMatchObject([{ direction: near([0, 0, 1]), radiusKm: 1736 }]);
  });

  test.each([
    ["id,xi,eta,zeta\n1,0.1,0.2,0.97\n", /other.csv:1: .*states no unit/],
    ["id,xi_km,eta_km,zeta_km\n1,0,0,1\n", /other.csv:2: .*1.0 km from the Moon's centre/],
    ["id,lon_deg,lat_deg,radius_km\n1,0,0,12\n", /other.csv:2: .*outside 1700 to 1780/],
    ["id,lon_deg,lat_deg\n1,0,0\n1,2,2\n", /other.csv:3: duplicate crater "1"/],
    ["id,lon_deg,lat_deg\n1,0,\n", /other.csv:2: lat_deg is empty/],
    ["id,lon_deg\n1,0\n", /expected the columns lon_deg and lat_deg/],
  ])("%j is refused", (text, message) => {
    expect(() => points(text)).toThrow(message);
  });
});

describe("a LOLA grid", () => {
  const grid = (files: Record<string, string | Uint8Array>) => load(files, { kind: "lola" }).grid;
  /** One pixel a degree: 10 units a column and 1 a row. */
  const units = Int16Array.from({ length: 360 * 180 }, (_, i) => 10 * (i % 360) + Math.floor(i / 360));
  const image = new Uint8Array(units.buffer);
  const label = (lines: string) =>
    `PDS_VERSION_ID = "PDS3"\r\nLINES = 180\r\nLINE_SAMPLES = 360\r\n${lines}\r\nEND\r\n`;

  test("pixels are centred, blended, and wrapped at 0° E", () => {
    const raw = grid({ "ldem_1.img": image });
    expect(gridHeightKm(raw, 10.5, 89.5)).toBeCloseTo(0.05, 12);
    expect(gridHeightKm(raw, 11, 0)).toBeCloseTo((105 + 89.5) * 0.0005, 12);
    expect(gridHeightKm(raw, 0, 90)).toBeCloseTo((3590 / 2) * 0.0005, 12);
    expect(gridHeightKm(raw, -0.5, -90)).toBeCloseTo((3590 + 179) * 0.0005, 12);
  });

  test("a label gives the type, scale, datum and western edge, whichever of the two files is named", () => {
    const floats = new Uint8Array(Float32Array.from(units, (value) => value / 1024).buffer);
    const text = label(
      "SAMPLE_TYPE = PC_REAL\r\nSAMPLE_BITS = 32\r\nUNIT = KILOMETER\r\nSCALING_FACTOR = 1\r\nOFFSET = 1738.\r\n" +
        "WESTERNMOST_LONGITUDE = -180 <deg>\r\nEASTERNMOST_LONGITUDE = 180 <deg>",
    );
    for (const files of [
      { "g.lbl": text, "g.img": floats },
      { "g.img": floats, "g.lbl": text },
    ]) {
      expect(gridHeightKm(grid(files), -169.5, 89.5)).toBeCloseTo(0.6 + 100 / 1024, 9);
    }
  });

  test.each([
    [{ "g.img": image.subarray(0, 10000) }, /g.img: its 10000 bytes are not/],
    [{ "g.img": new Uint8Array() }, /its 0 bytes are not/],
    [{ "g.img": image.subarray(0, 32400), "g.lbl": label("") }, /its label gives 360 by 180/],
    [{ "g.img": image, "g.lbl": label("MAXIMUM_LATITUDE = 60 <deg>") }, /a tile or a polar map/],
    [{ "g.img": Buffer.from(image).swap16() }, /another byte order/],
    [{ "g.lbl": label("") }, /not beside it/],
  ])("a bad grid is refused (%#)", (files, message) => {
    expect(() => grid(files as any)).toThrow(message);
  });
});

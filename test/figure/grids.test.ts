import { expect, test } from "vitest";
import { compareReferences } from "../../loaders/figure/compare.js";
import { loadReferences } from "../../loaders/figure/load-references.js";
import { fromSpherical, type Vec3 } from "../../loaders/maths/vector.js";
import { gridHeightKm } from "../../loaders/reference/elevation-grid.js";
import { parseLola } from "../../loaders/reference/lola.js";
import { parsePdsLabel } from "../../loaders/reference/pds-label.js";
import { terrainPath } from "../../loaders/reference/terrain.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { byParameter, networkOf, NO_TURN } from "./support.js";

/** One pixel a degree, rising by 10 m a degree to the east or to the south. */
function ramp(along: "east" | "south", label: string | null, file = "a.img") {
  const samples = Int16Array.from(
    { length: 360 * 180 },
    (_, i) => 20 * (along === "east" ? i % 360 : Math.floor(i / 360)),
  );
  return parseLola(new Uint8Array(samples.buffer), label === null ? null : parsePdsLabel(label), file);
}

test("a grid on the principal axes is turned to the mean-Earth frame", () => {
  const label =
    'DESCRIPTION = "Heights, where\n OFFSET = 9"\n/* OFFSET = 8 */\nCOORDINATE_SYSTEM_NAME = "PRINCIPAL AXIS\n   OF DE440"\n';
  // Apollo 15's reflector, in metres, on DE440's principal axes and in the mean-Earth frame (Park and others 2021).
  const anglesOf = ([x, y, z]: number[]) =>
    [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map((rad) => (rad * 180) / Math.PI);
  const [paLonDeg, paLatDeg] = anglesOf([1554678.104, 98094.498, 765005.863]);
  const [lonDeg, latDeg] = anglesOf([1554937.504, 98604.886, 764412.81]);
  expect(gridHeightKm(ramp("east", label), lonDeg, latDeg) / 0.01 + 0.5).toBeCloseTo(paLonDeg, 4);
  expect(89.5 - gridHeightKm(ramp("south", label), lonDeg, latDeg) / 0.01).toBeCloseTo(paLatDeg, 4);
  expect(ramp("east", 'COORDINATE_SYSTEM_NAME = "MEAN EARTH/POLAR AXIS OF DE421"').meanEarthFromGrid).toBeUndefined();
});

test("unknown principal axes, and longitudes to the west, are refused", () => {
  expect(() => ramp("east", 'COORDINATE_SYSTEM_NAME = "PRINCIPAL AXIS OF DE403"')).toThrow(/principal axes other than/);
  expect(() => ramp("east", null, "ldem_1_pa.img")).toThrow(/its name puts it on the principal axes/);
  expect(() => ramp("east", 'POSITIVE_LONGITUDE_DIRECTION = "WEST"')).toThrow(/to the west/);
});

test("the shipped terrain gives the landing sites' heights, leaves out the far side, and says what it cannot prove", () => {
  // The laser reflectors of Apollo 11, 14 and 15 and Lunokhod 1 and 2: longitude, latitude and radius.
  const sites = [
    [23.4731, 0.6734, 1735.472],
    [-17.4786, -3.6442, 1736.336],
    [3.6285, 26.1334, 1735.477],
    [-35.008, 38.3152, 1734.929],
    [30.9221, 25.8323, 1734.639],
  ];
  const points = [[180, 0, 1740], ...sites, ...sites].map(([lon, lat, km]): Vec3 =>
    fromSpherical((lon * Math.PI) / 180, (lat * Math.PI) / 180, km),
  );
  const { references, inputs } = loadReferences({
    references: [{ kind: "lola", name: "Terrain", path: terrainPath(32) }],
  });
  const { tables, problems } = compareReferences(networkOf(points), references, NO_TURN);
  const differences = rowsOf(tables.comparison_differences);
  expect(differences.map(({ id }) => id)).toEqual(points.map((_, i) => `c${i}`).slice(1));
  for (const { height_difference_km } of differences) expect(Math.abs(height_difference_km!)).toBeLessThan(0.1);
  expect(byParameter(tables.comparisons).mean_difference).toMatchObject({ kind: "terrain", n_craters: 10 });
  expect(problems).toMatchObject([{ severity: "notice", message: expect.stringContaining("does not prove them") }]);
  expect(inputs.map(({ name }) => name)).toEqual(["terrain-32.bin"]);
});

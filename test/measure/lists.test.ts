// The user's own features and terrain.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { measure, type Problem, readCampaign } from "../../loaders/index.js";
import { craterRows } from "../../loaders/measure/campaign/tables.js";
import { cratersOnTerrain } from "../../loaders/measure/gazetteer.js";
import { placeFeatures } from "../../loaders/measure/lists/place.js";
import { readSelection } from "../../loaders/measure/lists/read.js";
import { scratchFolders, selenet } from "../support/cli.js";
import { ROOT } from "../support/paths.js";
import { fill, smallMoon, TAKEN } from "./small-pictures.js";

const scratch = scratchFolders();
const SLOPE = join(ROOT, "test", "fixtures", "terrain", "degrees.tif");
const said = (problems: Problem[]) => problems.map(({ message }) => message).join("\n");

async function selected(lists: Record<string, string>, others: string[], match: "terrain" | "rims" = "terrain") {
  const [folder, problems] = [await fill(scratch(), lists), [] as Problem[]];
  const { selection } = readSelection(
    [...others, ...Object.keys(lists).map((name) => join(folder, name))],
    [],
    problems,
  );
  const craters = placeFeatures(selection, match, undefined, problems);
  return {
    selection,
    craters,
    named: (name: string) => craters.filter((crater) => crater.name === name),
    said: said(problems),
  };
}

test("a user's row replaces the gazetteer's, and their ids stand", async () => {
  const list =
    "id,name,lon,lat,sigma_km\nB,bessel,17.9,22.0,0.5\n10,Mons Piton,-0.92,40.72,free\nT,Tycho,11.2,-43.3,\n";
  const { craters, named, said } = await selected({ "mine.csv": list }, ["gazetteer"]);
  expect(craters).toHaveLength(cratersOnTerrain().length + 2);
  expect(new Set(craters.map(({ id }) => id)).size).toBe(craters.length);
  expect([...named("Bessel"), ...named("bessel")]).toMatchObject([
    { id: "B", latDeg: 22, diameterKm: 15.56, sigmaKm: 0.5 },
  ]);
  expect([...named("Mons Piton"), ...named("Abbot")]).toMatchObject([
    { id: "10", sigmaKm: Infinity },
    { id: "iau-10" },
  ]);
  expect(said).toMatch(/replace the gazetteer's for: bessel.*\n.*lie far from.*: Tycho.*\n.*Abbot is "iau-10"/);
});

test("of two lists that both count from 1, each feature is kept once under an id of its own", async () => {
  const { craters, selection, said } = await selected(
    {
      "a.csv": "id,name,lon,lat\n1,Piton,-0.92,40.72\n",
      "b.csv": "name;id;lon;lat\nPico;1;-8,87;45,82\nPiton;2;-1;41\nRidge;=3;5;5\n",
    },
    [],
  );
  expect(craters.map(({ id, name }) => `${id} ${name}`)).toEqual(["1 Piton", "b-1 Pico", "b-=3 Ridge"]);
  expect(selection.names).toEqual(["a.csv", "b.csv"]);
  expect(said).toContain("an earlier list has these too, and its rows are used: Piton");
});

test("rims lie at the height of their crest, keep the digits typed, and need a diameter", async () => {
  const list =
    "name,lon,lat,diameter_km,radius_km\nCopernicus,-20.08,9.62,96,1750\nTycho,-11.0,-43.0,85,\nPiton,-0.92,40.72,,\nFar,170,0,20,\n";
  const [rims, floors] = [await selected({ "mine.csv": list }, [], "rims"), await selected({ "mine.csv": list }, [])];
  // Copernicus is 3.8 km deep.
  expect(Math.abs(rims.craters[0].radiusKm - floors.craters[0].radiusKm - 3.8)).toBeLessThan(0.5);
  expect(rims.said).toMatch(/radii or heights are not used.*\n.*no diameter.*: Piton.*\n.*far side.*: Far/);
  const typed = ({ craters, selection }: typeof rims, match: "rims" | "terrain") =>
    craterRows(craters, { match, selection })[1].lon_deg;
  expect([typed(rims, "rims"), typed(floors, "terrain")]).toEqual(["-11.0", "-11.0000"]);
  const shipped = cratersOnTerrain("rims").find(({ name }) => name === "Copernicus")!;
  expect(shipped.radiusKm).toBeCloseTo(rims.craters[0].radiusKm, 1);
});

test("a list and a terrain beside the pictures are measured with, named, and not taken for pictures", async () => {
  const list = "name,lon_deg,lat_deg\nMy floor,-20.5,9.5\nIn the night,60,0\n";
  const [folder, out] = [await fill(scratch(), { "moon.jpg": smallMoon(), "craters.csv": list }), scratch()];
  copyFileSync(SLOPE, join(folder, "dem.tif"));
  const { problems, basis } = await measure(folder, { ...TAKEN, out, terrain: join(folder, "dem.tif") });
  const { craters, settings, exposures } = readCampaign(out);
  expect(craters.length).toBeGreaterThan(1000);
  // The slope's height there is −2400 m.
  expect(craters.find(({ id }) => id === "My floor")!.radiusKm).toBeCloseTo(1735, 1);
  expect(settings.measuredWith).toEqual({
    craters: ["craters.csv", "the IAU gazetteer"],
    terrain: ["dem.tif", "LROC WAC GLD100"],
  });
  expect(exposures).toMatchObject([{ patchRadiusPx: 20 }]);
  expect(basis).toContain("dem.tif");
  expect(said(problems)).toMatch(/added to the IAU gazetteer[^]*measured on no picture.*: In the night/);
  expect(problems.filter(({ topic }) => topic.startsWith("picture-")).map(({ source }) => source?.file)).toEqual([
    "moon.jpg",
  ]);
  expect(readFileSync(join(out, "measured.json"), "utf8")).not.toContain(folder);

  const tables = scratch();
  expect(selenet(["reduce", out, "--out", tables]).status).toBe(0);
  expect(selenet(["verify", out, tables, "--images", folder]).stdout).toContain("those of its 1 picture");
});

test("one peak is measured, and told that a starless picture needs more", async () => {
  const folder = await fill(scratch(), {
    "moon.jpg": smallMoon(),
    "peak.csv": "name,lon,lat\nMons Pico,-8.87,45.82\n",
  });
  const { pictures, problems } = await measure(folder, { ...TAKEN, out: scratch(), craters: join(folder, "peak.csv") });
  expect(pictures).toMatchObject([{ craters: 1 }]);
  expect(said(problems)).toMatch(/needs 3 features.*--craters gazetteer/);
});

test("a list or terrain that cannot be read stops all before a picture is measured", async () => {
  const folder = await fill(scratch(), { "moon.jpg": smallMoon(), "bad.csv": "name,lon,lat\nPico,-8.87,145\n" });
  const onProgress = () => expect.unreachable();
  for (const [options, error] of [
    [{ craters: ["gazetteer", join(folder, "bad.csv")] }, /^bad.csv:2: /],
    [{ craters: join(folder, "absent.csv") }, /absent.csv: there is no such file/],
    [{ terrain: join(folder, "bad.csv") }, /bad.csv: expected a GeoTIFF/],
    [{ match: "rim" as any }, /expected terrain or rims/],
  ] as const) {
    await expect(measure(folder, { ...TAKEN, out: scratch(), cache: false, onProgress, ...options })).rejects.toThrow(
      error,
    );
  }
  expect(selenet(["reduce", folder, "--out", scratch(), "--match", "edges"]).status).toBe(2);
});

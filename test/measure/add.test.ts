import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { type Campaign, measure, type MeasureOptions, readCampaign } from "../../loaders/index.js";
import { additionOf } from "../../loaders/measure/add/addition.js";
import { Base } from "../../loaders/measure/add/base.js";
import { existingIn } from "../../loaders/measure/add/equipment.js";
import { mergedFiles } from "../../loaders/measure/add/merge.js";
import { proved } from "../../loaders/measure/add/proof.js";
import { measurePictures } from "../../loaders/measure/measure.js";
import { Shelf } from "../../loaders/measure/shelf.js";
import { scratchFolders, selenet } from "../support/cli.js";
import { campaignPath, ROOT } from "../support/paths.js";
import { filesIn, fill, smallMoon, TAKEN } from "./small-pictures.js";

const scratch = scratchFolders();
const LATER = { ...TAKEN, time: "2020-07-11T04:20:51Z" };
let [nights, first, sameCamera, otherCamera] = ["", "", "", ""];

beforeAll(async () => {
  [nights, first] = [scratch(), scratch()];
  const night = (name: string, picture: Promise<Buffer>) =>
    fill(mkdirSync(join(nights, name), { recursive: true })!, { "moon.jpg": picture });
  await measure(await night("1", smallMoon()), { ...TAKEN, out: first });
  [sameCamera, otherCamera] = [await night("2", smallMoon(340, 90)), await night("3", smallMoon(320))];
});

function edited(edits: Record<string, (text: string) => string>, encoding: BufferEncoding = "utf8") {
  const out = scratch();
  cpSync(first, out, { recursive: true });
  for (const [name, edit] of Object.entries(edits))
    writeFileSync(join(out, name), edit(readFileSync(join(out, name), "utf8")), encoding);
  return out;
}

const add = (paths: string | string[], out: string, options: Partial<MeasureOptions> = {}) =>
  measure(paths, { ...LATER, out, add: true, ...options });
const equipmentOf = ({ exposures }: Campaign) =>
  exposures.map(({ id, site, instrument }) => `${id} ${site} ${instrument}`);
const renamed = (text: string) => text.replace("11.0S-37.1W", "home").replace(/"camera"|(?<=,)camera/, "C8");
const asSpreadsheet = (text: string) =>
  `\ufeff${text
    .replaceAll(",", ";")
    .replace(/(?<=;-?\d+)\.(?=\d+[;\n])/g, ",")
    .replaceAll("\n", "\r\n")}`;

test("two more nights keep every edit, and the campaign then reduces and verifies", async () => {
  const out = edited(
    {
      "campaign.yaml": (text) =>
        `\ufeff${renamed(text).replace("clock_s: 10", "clock_s: 2 # by GPS").replace("-37.1,", "-37.12,")}`,
      "exposures.csv": (text) => asSpreadsheet(renamed(text).replace("\n", ",seeing\n").replace(/\n$/, ",très bon\n")),
      "craters.csv": (text) => asSpreadsheet(text.replace(/Copernicus,[^,]*/, "Kopernik,-20.1234")),
      "lunar-plates.csv": (text) => asSpreadsheet(text.replace(/\n.*/, "")),
    },
    "utf16le",
  );
  const [before, old] = [filesIn(out), readCampaign(out)];
  const { pictures, problems } = await add([join(nights, "1"), sameCamera], out);
  expect(pictures.map(({ exposure }) => exposure)).toEqual(["moon-2"]);
  expect(problems.map(({ message }) => message).join()).toMatch(
    /passed over.*1\/moon.jpg.*"home" as you have corrected it/,
  );
  await add(otherCamera, out, { time: "2020-07-11T04:21:51Z" });

  const [after, campaign] = [filesIn(out), readCampaign(out)];
  for (const name of ["exposures.csv", "craters.csv", "lunar-plates.csv"])
    expect(after[name].startsWith(before[name])).toBe(true);
  expect(readFileSync(join(out, "campaign.yaml"), "utf16le")).toContain("clock_s: 2 # by GPS");
  expect(equipmentOf(campaign)).toEqual(["moon home C8", "moon-2 home C8", "moon-3 home camera"]);
  expect(campaign.settings).toMatchObject({
    title: expect.stringContaining("3 photographs"),
    sigma: old.settings.sigma,
    control: old.settings.control,
  });
  expect(campaign.exposures[0].lunarPlate.craters.xMm).toEqual(old.exposures[0].lunarPlate.craters.xMm);
  expect(campaign.craters.filter(({ name }) => /^(Kopernik|Copernicus)$/.test(name!))).toMatchObject([
    { lonDeg: -20.1234 },
  ]);

  expect((await add(sameCamera, out)).pictures).toEqual([]);
  await expect(measure(sameCamera, { ...LATER, out })).rejects.toThrow("will not be overwritten");
  expect(filesIn(out)).toEqual(after);
  const tables = scratch();
  expect(selenet(["reduce", out, "--out", tables]).status).toBe(0);
  expect(selenet(["verify", out, tables, "--images", nights]).stdout).toContain("those of its 3 pictures");
});

test("the same kind of camera elsewhere is another instrument", async () => {
  const out = edited({});
  await add(sameCamera, out, { site: { ...TAKEN.site, longitudeDeg: -38 } });
  expect(equipmentOf(readCampaign(out))).toEqual(["moon 11.0S-37.1W camera", "moon-2 11.0S-38.0W camera-2"]);
});

test("the rows of release 0.2.0 stay terrain matches, and a row that the user added stays theirs", async () => {
  const withoutLastColumn = (text: string) => text.replace(/,[^,\n]*$/gm, "");
  const out = edited({
    "campaign.yaml": (text) => text.replace(/measured_with:\n.*\n.*\n/, ""),
    "exposures.csv": withoutLastColumn,
    "lunar-plates.csv": (text) => withoutLastColumn(text).replace(/,[\d.]+\n$/, ",\n"),
    "measured.json": (text) => {
      const { pictures, ...record } = JSON.parse(text);
      const old = pictures.map((picture: object) => ({ ...picture, siteSha256: undefined, instrument: undefined }));
      return JSON.stringify({ ...record, version: "0.2.0", options: TAKEN, pictures: old });
    },
  });
  await add(sameCamera, out);
  const methods = readFileSync(join(out, "lunar-plates.csv"), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(",")[6]);
  expect(methods.filter((method) => method !== "terrain")).toEqual(["measured_by", ""]);
  const campaign = readCampaign(out);
  expect(equipmentOf(campaign)).toEqual(["moon 11.0S-37.1W camera", "moon-2 11.0S-37.1W camera"]);
  expect(campaign.settings.measuredWith).toEqual({ craters: ["the IAU gazetteer"], terrain: ["LROC WAC GLD100"] });
});

test("a new list takes none of the campaign's ids, moves none of its points, and is inherited with its terrain", async () => {
  const { id, lonDeg } = readCampaign(first).craters.find(({ name }) => name === "Copernicus")!;
  const own = await fill(scratch(), {
    "peaks.csv": `id,name,lon,lat\n${id},Mons Pico,-8.87,45.82\nC,Copernicus,-20,10\n`,
    "dem.tif": readFileSync(join(ROOT, "test", "fixtures", "terrain", "degrees.tif")),
  });
  const out = edited({});
  const { problems } = await add(sameCamera, out, { craters: join(own, "peaks.csv"), terrain: join(own, "dem.tif") });
  expect(problems.map(({ message }) => message).join()).toContain("another terrain");
  rmSync(join(own, "peaks.csv"));
  const lacking = scratch();
  cpSync(out, join(lacking, "moved"), { recursive: true });
  await expect(add(otherCamera, join(lacking, "moved"))).rejects.toThrow(/dem.tif: .*Name it with --terrain/);
  expect((await add(otherCamera, out)).pictures).toMatchObject([{ craters: 2 }]);

  const { craters, settings } = readCampaign(out);
  const both = craters.filter(({ name }) => name === "Copernicus" || name === "Mons Pico");
  expect(both).toMatchObject([
    { id, lonDeg },
    { id: `own-${id}`, name: "Mons Pico" },
  ]);
  expect(settings.measuredWith).toEqual({
    craters: ["the IAU gazetteer", "peaks.csv"],
    terrain: ["LROC WAC GLD100", "dem.tif"],
  });
});

test.each([
  ["stars.csv", "id,ra_deg,dec_deg,epoch\n1,10,10,2000\n2,20,20,2000\n", "stars.csv"],
  ["stars.txt", "id RAJ2000 DEJ2000\n1 10 10\n2 20 20\n", "stars-joined-2.csv"],
])("new stars join those of %s, each once, and take no other star's id", async (name, list, joined) => {
  const out = await fill(edited({}), { [name]: list });
  const stars = join(
    await fill(scratch(), { "new.csv": "id,ra_deg,dec_deg,epoch\n1,10,10,2000\n2,30,30,2000\n3,20,20,2000\n" }),
    "new.csv",
  );
  const [base, shelf] = [new Base(out, null), new Shelf()];
  const run = await measurePictures([sameCamera], LATER, shelf, { existing: existingIn(base) });
  shelf.close();
  run.starList = { path: stars, bytes: readFileSync(stars) };
  run.entries[0].measured.stars = ["1", "2", "3"].map((id) => ({ id, xPx: +id, yPx: 5, sigmaPx: 0.1 }));
  const addition = additionOf(base, run);
  const files = mergedFiles(base, addition);
  expect([...files.keys()]).toContain(joined);
  const found = [...proved(base, addition, files).stars.values()].map(({ id, raDeg }) => `${id} ${raDeg}`);
  expect(found.sort()).toEqual(["1 10", "2 20", "added-2 30"]);
});

test.each([
  [
    "a table aligned with spaces",
    { "lunar-plates.csv": (text: string) => text.replaceAll(",", "  ") },
    /lunar-plates.csv: rows can be added only/,
  ],
  [
    "a column that would hide the new rows' radii",
    { "craters.csv": (text: string) => text.replace("radius_km", "radius_m").replace(/(?<=,17\d\d)\./g, "") },
    /cannot be added.*crater/,
  ],
  [
    "a campaign that cannot be read",
    { "craters.csv": (text: string) => text.replace(/Copernicus,[^,]*/, "Copernicus,west") },
    /craters.csv:\d+: /,
  ],
  ["a damaged record", { "measured.json": (text: string) => text.slice(9) }, /measured.json: /],
])("%s is refused before measuring, and nothing changes", async (_, edits, error) => {
  const out = edited(edits);
  const before = filesIn(out);
  await expect(add(sameCamera, out, { cache: false, onProgress: () => expect.unreachable() })).rejects.toThrow(error);
  expect(filesIn(out)).toEqual(before);
});

test("a campaign of the user's own tables keeps its lone site and instrument, and its measurements stay theirs", async () => {
  const out = scratch();
  cpSync(campaignPath("photograph"), out, { recursive: true });
  const old = readCampaign(out);
  await add(sameCamera, out);
  const campaign = readCampaign(out);
  expect(equipmentOf(campaign)).toEqual(["P1 Princeton telescope", "moon 11.0S-37.1W camera"]);
  expect(campaign.settings).toMatchObject({ site: old.settings.site, instrument: old.settings.instrument });
  expect(campaign.exposures.map(({ lunarPlate }) => lunarPlate.craters.method?.[0])).toEqual([undefined, 1]);
});

test("there must be a campaign to add to, and simulated pictures do not join real ones", async () => {
  await expect(add(sameCamera, scratch())).rejects.toThrow("there is no campaign here");
  const simulated = await fill(scratch(), { "moon.jpg": smallMoon(340, 90), "about.yaml": "simulated: true" });
  await expect(add(simulated, edited({}))).rejects.toThrow("the new pictures are simulated");
});

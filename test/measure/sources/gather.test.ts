import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { isPictureFolder } from "../../../loaders/measure/sources/folder.js";
import { fitsOf } from "../../formats/pictures/write.js";
import { fitsWith, gatherPaths, GPS, JPEG, jpegWith, pictureFolders, SITE, TAG } from "./support.js";

const { folderOf, gather } = pictureFolders();
let made = 0;
/** Each differs from the last. */
const zoned = () =>
  jpegWith({ [TAG.taken]: "2020:03:09 20:00:00", [TAG.zone]: "-03:00", [TAG.owner]: `${made++}` }, GPS);
const zoneless = () => jpegWith({ [TAG.taken]: "2020:03:09 20:00:00", [TAG.owner]: `${made++}` }, GPS);
const bare = () => jpegWith({ [TAG.owner]: `${made++}` }, GPS);

test("images.csv outranks the flags, and they the header", async () => {
  const list =
    "file,time,longitude_deg,latitude_deg,height_m,instrument\na.jpg,2021-01-01 01:00:00Z,1,2,3,Newton\nc.jpg,,,,7,\n";
  const { sources, times, listPaths } = await gather(
    { "a.jpg": zoned(), "b.jpg": zoned(), "c.jpg": zoned(), "images.csv": list },
    { site: SITE, time: "2022-02-02T02:00:00", zone: "+01:00" },
  );
  expect(times).toEqual({
    "a.jpg": "2021-01-01T01:00:00.000Z",
    "b.jpg": "2022-02-02T01:00:00.000Z",
    "c.jpg": "2022-02-02T01:00:00.000Z",
  });
  expect(sources).toMatchObject([
    { timeFrom: "images.csv", site: { longitudeDeg: 1, latitudeDeg: 2, heightM: 3 }, instrument: "Newton" },
    { timeFrom: "--time", site: SITE },
    { site: { ...SITE, heightM: 7 } },
  ]);
  expect(listPaths.map((path) => basename(path))).toEqual(["images.csv"]);
});

test("a zone serves only times that name none, and the row's comes before the flag's", async () => {
  const files = { "a.jpg": zoned(), "b.jpg": zoneless(), "c.jpg": zoneless(), "d.jpg": bare() };
  const { times } = await gather(
    { ...files, "images.csv": "file,time,zone\nc.jpg,,5:30:00\nd.jpg,2020-03-09,\n" },
    { zone: "+01:00" },
  );
  expect(Object.values(times)).toEqual([
    "2020-03-09T23:00:00.000Z",
    "2020-03-09T19:00:00.000Z",
    "2020-03-09T14:30:00.000Z",
    "2020-03-09 3600",
  ]);
});

test("a listed time is mid-exposure already, and a listed duration corrects the header's", async () => {
  const frame = (seed: number) => fitsWith({ "DATE-OBS": "2020-03-09T22:00:00", EXPTIME: 4, SEED: seed });
  const list = "file,time,exposure_s\na.fits,2020-03-09 10:00:00,60\nb.fits,,60\nc.fits,,1/2\n";
  const { times } = await gather(
    { "a.fits": frame(1), "b.fits": frame(2), "c.fits": frame(3), "images.csv": list },
    { site: SITE },
  );
  expect(Object.values(times)).toEqual([
    "2020-03-09T10:00:00.000Z",
    "2020-03-09T22:00:30.000Z",
    "2020-03-09T22:00:00.250Z",
  ]);
});

test("the list may come from a Russian spreadsheet, and name its files loosely", async () => {
  const list =
    "File;Date;UTC;Lon;Lat;Elevation;Temperature;Pressure_mmHg;Humidity\r\nлуна.jpg;09.03.2020;21:30:15,5;49°07′ в.д.;55,79;80;-5,5;750;65%\r\nIMG_2;10.03.2020;;;;;;;\r\n";
  const { sources, times, warnings } = await gather({
    "Луна.JPG": bare(),
    "IMG_2.jfif": bare(),
    "Images.TXT": Buffer.from(`\ufeff${list}`, "utf16le"),
  });
  expect(warnings).toEqual([]);
  expect(times).toEqual({ "IMG_2.jfif": "2020-03-10 null", "Луна.JPG": "2020-03-09T21:30:15.500Z" });
  expect(sources[1]).toMatchObject({
    site: { longitudeDeg: expect.closeTo(49.1167, 3), latitudeDeg: 55.79, heightM: 80 },
    weather: { temperatureC: -5.5, pressureHpa: expect.closeTo(999.9, 1), humidity: 0.65 },
  });
});

test.each([
  ["file,DATE-OBS,EXPTIME\na.jpg,2020-03-09T22:00:00Z,10", "2020-03-09T22:00:05.000Z"],
  ["file,date,ut_start,ut_end\na.jpg,2020-03-09,23:59:00,00:03:00", "2020-03-10T00:01:00.000Z"],
  ["file,time_tai\na.jpg,2020-03-09T22:00:37", "2020-03-09T22:00:00.000Z"],
  ["file,time,zone,exposure_s\na.jpg,2020-03-09 22:00:00,5.5,10", "2020-03-09T16:30:00.000Z"],
  ["file,local_time\na.jpg,2020-03-09 22:00:00", "2020-03-09T22:00:00.000"],
  ["file,time,zone\na.jpg,2020-03-09,+09:00", "2020-03-09 32400"],
  ["file,time\na.jpg,2020-03-09 22:00Z", "2020-03-09T22:00:00.000Z ±30"],
])("the list %j gives %s", async (list, expected) => {
  const { times, warnings } = await gather({ "a.jpg": bare(), "images.csv": list });
  expect([times["a.jpg"], warnings]).toEqual([expected, []]);
});

test("a WinJUPOS name is the last resort, with a notice", async () => {
  const { times, notices, first } = await gather(
    { "2020-03-09-2142_3-Moon.jpg": bare(), "2020-03-09-2143_0.jpg": zoned() },
    { zone: "+01:00" },
  );
  expect(Object.values(times)).toEqual(["2020-03-09T21:42:18.000Z ±30", "2020-03-09T23:00:00.000Z"]);
  expect(first.timeFrom).toBe("the file's name");
  expect(notices).toContain("WinJUPOS");
});

test("clutter is skipped in silence, and each unusable file draws one warning", async () => {
  const good = zoned();
  const { times, warnings, notices } = await gather({
    ...{ "._good.JPG": "x", "Thumbs.db": "x", ".DS_Store": "x", "notes.txt": "x", "good.xmp": "x" },
    ...{ "good.JPG": good, "good (1).JPG": good, "raw.NEF": "x", "clip.mov": "x", "cut.jpg": JPEG.subarray(0, -9) },
    ...{ "phone.jpg": "\0\0\0\x18ftypheic", "row.jpg": zoned(), "twice.jpg": zoned() },
    "images.csv": "file,time,latitude_deg\nrow.jpg,yesterday,5\ngod.JPG,,\ntwice.jpg,,\ntwice.jpg,,\n",
  });
  expect([Object.keys(times), notices]).toEqual([["good.JPG"], ""]);
  expect(warnings).toEqual(
    [
      /^images.csv:3: there is no file "god.JPG".*did you mean "good.JPG"/,
      /^clip.mov: .*video/,
      /^cut.jpg: .*cut short/,
      /^good \(1\).JPG: .*copy of good.JPG/,
      /^phone.jpg: .*HEIC/,
      /^raw.NEF: .*raw file/,
      /^images.csv:2: row.jpg is not measured.*"yesterday".*go together/,
      /^images.csv:5: twice.jpg .*line 4/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("files of one name are told apart by their folders, and a file named twice counts once", async () => {
  const folder = folderOf({
    "one/a.jpg": zoned(),
    "one/b.jpg": zoned(),
    "two/a.jpg": bare(),
    "two/c.jpg": zoned(),
    "two/images.csv": "file,time\na.jpg,2020-01-01\nc.jpg,\n",
  });
  const { times, warnings } = await gatherPaths(
    ["two/a.jpg", "one", "one/b.jpg", "two/images.csv", "none"].map((name) => join(folder, name)),
  );
  expect(Object.keys(times)).toEqual(["b.jpg", "one/a.jpg", "two/a.jpg"]);
  expect(times["two/a.jpg"]).toBe("2020-01-01 null");
  expect(warnings).toEqual([expect.stringMatching(/none: there is no such file/)]);
  expect((await gatherPaths([folder])).warnings).toEqual([
    expect.stringMatching(/no pictures; folders inside.*"one", "two"/),
  ]);
});

test("a row may reach into a folder below, but not above", async () => {
  const folder = folderOf({
    "up.jpg": zoned(),
    "set/night/a.jpg": zoned(),
    "set/images.csv": "file,zone\nnight\\a.jpg,Z\n../up.jpg,Z\n",
  });
  const { times, warnings } = await gatherPaths([join(folder, "set")]);
  expect(Object.keys(times)).toEqual(["night/a.jpg"]);
  expect(warnings).toEqual([expect.stringMatching(/^images.csv:3: there is no file/)]);
});

test("the star list is the one named, else the one among the pictures", async () => {
  const listOf = async (...names: string[]) => {
    const { starListPath, warnings } = await gather({
      "a.jpg": zoned(),
      ...Object.fromEntries(names.map((name) => [name, ""])),
    });
    expect(warnings).toEqual([]);
    return starListPath && basename(starListPath);
  };
  expect(await listOf("notes.csv")).toBeNull();
  expect(await listOf("gaia.csv", "Stars.fits")).toBe("Stars.fits");
  expect(await listOf("1700000000000O-result.vot.gz")).toBe("1700000000000O-result.vot.gz");
  const table = Buffer.concat([fitsOf(8, [], []), fitsOf(8, [0, 0], [], { XTENSION: "BINTABLE" })]);
  const mixed = await gather(
    { "gaia.fits": table, "moon-and-stars.fits": fitsWith({ JD: 2458918.4 }) },
    { site: SITE },
  );
  expect([basename(mixed.starListPath!), mixed.first.name, mixed.warnings]).toEqual([
    "gaia.fits",
    "moon-and-stars.fits",
    [],
  ]);
  const folder = folderOf({ "a.jpg": zoned(), "stars.csv": "", "mine.fits": "" });
  expect(await gatherPaths([folder], { stars: join(folder, "mine.fits") })).toMatchObject({
    starListPath: join(folder, "mine.fits"),
    warnings: [],
  });
});

test.each([
  [{ time: "noon" }, /^--time "noon"/],
  [{ zone: "CET" }, /^--zone "CET"/],
  [{ site: { ...SITE, latitudeDeg: 91 } }, /^--site/],
  [{ site: { ...SITE, heightM: NaN } }, /^--site/],
  [{ stars: "none.csv" }, /--stars names no file/],
])("the option %j stops everything", async (options, cause) => {
  await expect(gather({ "a.jpg": zoned() }, options)).rejects.toThrow(cause);
});

test("so does a list that cannot be read, since it may correct the headers", async () => {
  await expect(gather({ "a.jpg": zoned(), "images.csv": "time,zone\n2020-01-01,Z\n" })).rejects.toThrow(
    /^images.csv.*file/,
  );
});

test("a folder of pictures is told from a campaign", () => {
  const folder = folderOf({
    "raw/a.CR2": "",
    "campaign/campaign.yaml": "",
    "campaign/a.jpg": "",
    "clutter/._a.jpg": "",
    "clutter/stars.fits": "",
  });
  const names = ["raw", "raw/a.CR2", "campaign", "campaign/campaign.yaml", "clutter", "none"];
  expect(names.filter((name) => isPictureFolder(join(folder, name)))).toEqual(["raw", "raw/a.CR2"]);
});

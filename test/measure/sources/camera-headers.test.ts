import { deflateSync } from "node:zlib";
import sharp from "sharp";
import { afterEach, expect, test, vi } from "vitest";
import { pngChunk, pngOf, tiffOf, tiffPage, withSegment } from "../../formats/pictures/write.js";
import { describeWithPublic, publicPath } from "../../support/paths.js";
import { exifOf, gatherPaths, GPS, JPEG, jpegWith, pictureFolders, SITE, TAG } from "./support.js";

const { gather } = pictureFolders();
const TAKEN = { [TAG.taken]: "2021:03:28 02:30:00" };
const ZONED = { ...TAKEN, [TAG.zone]: "-03:00", [TAG.fraction]: "045", [TAG.exposure]: { rational: [0.5] } };
const pngWith = (...after: Buffer[]) => pngOf(1, 1, 8, [0], { after });
afterEach(() => void vi.unstubAllEnvs());

// Berlin's clocks skipped that half hour.
test.each(["UTC", "Europe/Berlin", "Pacific/Chatham"])(
  "EXIF's offset and fraction are kept on a computer in %s",
  async (zone) => {
    vi.stubEnv("TZ", zone);
    const { times } = await gather({ "a.jpg": jpegWith(ZONED, GPS), "b.jpg": jpegWith(TAKEN, GPS) });
    expect(times).toEqual({ "a.jpg": "2021-03-28T05:30:00.295Z", "b.jpg": "2021-03-28T02:30:00.000" });
  },
);

test("the tags are found wherever a format keeps them", async () => {
  const block = tiffOf([exifOf(ZONED, GPS)], false);
  const hex = `\nexif\n  ${block.length + 6}\n${Buffer.concat([Buffer.from("Exif\0\0"), block])
    .toString("hex")
    .replace(/.{72}/g, "$&\n")}`;
  const xmp = `<x:xmpmeta><rdf:Description exif:DateTimeOriginal="2021-03-28T02:30:00.045-03:00" exif:ExposureTime='1/2' exif:GPSLatitude="11,30.0S">
    <exif:GPSLongitude>37,6,0W</exif:GPSLongitude><exif:GPSAltitude>120/10</exif:GPSAltitude><exif:GPSAltitudeRef>1</exif:GPSAltitudeRef></rdf:Description></x:xmpmeta>`;
  const copied = {
    DateTimeOriginal: "2021:03:28 02:30:00",
    OffsetTimeOriginal: "-03:00",
    SubSecTimeOriginal: "045",
    ExposureTime: "1/2",
    GPSLatitude: "11/1, 30/1, 0/1",
    GPSLatitudeRef: "S",
    GPSLongitude: "37/1, 6/1, 0/1",
    GPSLongitudeRef: "W",
    GPSAltitude: "12/1",
    GPSAltitudeRef: "1",
  };
  const { sources, problems, times } = await gather({
    "a.webp": await sharp(jpegWith(ZONED, GPS)).keepExif().webp().toBuffer(),
    "after-the-pixels.tif": tiffOf([exifOf(ZONED, GPS, tiffPage(400, 400, "Uint8", new Uint8Array(160000)))]),
    "after-the-pixels.png": pngWith(pngChunk("eXIf", block)),
    "profile.png": pngWith(
      pngChunk("zTXt", Buffer.concat([Buffer.from("Raw profile type exif\0\0"), deflateSync(hex)])),
    ),
    "texts.png": pngWith(...Object.entries(copied).map(([name, value]) => pngChunk("tEXt", `exif:${name}\0${value}`))),
    "xmp.png": pngWith(pngChunk("iTXt", `XML:com.adobe.xmp\0\0\0\0\0${xmp}`)),
    "xmp.jpg": withSegment(JPEG, "http://ns.adobe.com/xap/1.0/\0", xmp),
  });
  expect(problems).toEqual([]);
  expect(Object.values(times)).toEqual(new Array(7).fill("2021-03-28T05:30:00.295Z"));
  for (const { site } of sources) expect(site).toEqual({ longitudeDeg: -37.1, latitudeDeg: -11.5, heightM: -12 });
});

test("the zone of the last edit is not the exposure's, but the GPS time shows that", async () => {
  const fix = (...clock: number[]) => ({ ...GPS, 7: { rational: clock }, 29: "2021:03:27" });
  const { times, notices } = await gather({
    "edited.jpg": jpegWith({ ...TAKEN, [TAG.savedZone]: "+09:00" }, GPS),
    "fresh.jpg": jpegWith(TAKEN, fix(20, 44, 51)),
    "stale.jpg": jpegWith(TAKEN, fix(20, 10, 0)),
  });
  expect(times).toEqual({
    "edited.jpg": "2021-03-28T02:30:00.000",
    "fresh.jpg": "2021-03-27T20:45:00.000Z",
    "stale.jpg": "2021-03-28T02:30:00.000",
  });
  expect(notices).toMatch(/^fresh.jpg: .*GPS time shows \+05:45$/);
});

test("a long exposure's time is as doubtful as half its length", async () => {
  const { times, notices } = await gather(
    { "a.jpg": jpegWith({ ...TAKEN, [TAG.exposure]: { rational: [10] } }, GPS) },
    { zone: "Z" },
  );
  expect(times["a.jpg"]).toBe("2021-03-28T02:30:05.000Z ±5");
  expect(notices).toContain("some cameras note its end");
});

test.each([
  ["a blank date", jpegWith({ [TAG.taken]: "    :  :     :  :  " }, GPS), /no time.*--time/],
  ["a date of zeros", jpegWith({ [TAG.taken]: "0000:00:00 00:00:00" }, GPS), /no time/],
  ["a date that never was", jpegWith({ [TAG.taken]: "2021:02:30 01:00:00" }, GPS), /2021:02:30.*cannot be read/],
  [
    "an editor's times",
    jpegWith({ [TAG.created]: "2021:03:28 02:30:00" }, GPS, { [TAG.saved]: "2021:03:28 03:00:00" }),
    /saved, not the time of the exposure.*--time/,
  ],
  ["no position", jpegWith(ZONED), /no site.*--site/],
  [
    "a position of 0, 0",
    jpegWith(ZONED, { ...GPS, 2: { rational: [0, 0, 0] }, 4: { rational: [0, 0, 0] } }),
    /0, 0.*--site/,
  ],
  ["a position without hemispheres", jpegWith(ZONED, { 2: GPS[2], 4: GPS[4] }), /north or south.*--site/],
  ["a void fix", jpegWith(ZONED, { ...GPS, 9: "V" }), /no fix.*--site/],
  ["neither time nor site", JPEG, /--time.*--site/],
])("%s gives one warning, and the other picture goes on", async (_, bytes, cause) => {
  const { times, problems } = await gather({ "bad.jpg": bytes, "good.jpg": jpegWith(ZONED, GPS) });
  expect(Object.keys(times)).toEqual(["good.jpg"]);
  expect(problems).toMatchObject([
    { severity: "warning", source: { file: "bad.jpg" }, message: expect.stringMatching(cause) },
  ]);
});

test("the camera is named, but not its owner or its number", async () => {
  const optics = {
    37386: { rational: [200] },
    41486: { rational: [2000] },
    41488: [3],
    [TAG.owner]: "Secret",
    [TAG.serial]: "Secret",
  };
  const gathered = await gather({
    "a.jpg": jpegWith({ ...ZONED, ...optics }, GPS, {
      [TAG.make]: "NIKON CORPORATION",
      [TAG.model]: "NIKON D750",
      315: "Secret",
    }),
  });
  expect(gathered.first).toMatchObject({
    instrument: "NIKON D750",
    focalLengthMm: 200,
    pixelMm: 0.005,
    width: 8,
    height: 6,
    timeFrom: "the header",
  });
  expect(JSON.stringify(gathered)).not.toContain("Secret");
});

describeWithPublic("real cameras' headers", () => {
  test("give the times that the files hold", async () => {
    const { times, warnings } = await gatherPaths(
      ["phone/2024-10-17.jpg", "eclipse-2019", "stony-brook/2020-06-06.jpg", "awkward/undated.jpg"].map((name) =>
        publicPath("photographs", name),
      ),
      { site: SITE },
    );
    expect(times).toEqual({
      "2019-01-21.jpg": "2019-01-21T04:57:24.560",
      "2020-06-06.jpg": "2020-06-06 -14400",
      "2024-10-17.jpg": "2024-10-18T00:34:32.363Z",
    });
    expect(warnings).toEqual([expect.stringMatching(/^undated.jpg: its header gives no time/)]);
  });
});

// Real photographs, from file to campaign.
import { appendFileSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { beforeAll, describe, expect, test } from "vitest";
import { measured, readRows, type Row } from "../../bench/pictures/measured.js";
import { scatterOfFirst } from "../../bench/pictures/scatter.js";
import { waveResponse } from "../../bench/pictures/wave.js";
import { InputError, measure, readCampaign, starPlace, loadAlmanac, moonEphemeris } from "../../loaders/index.js";
import { cratersOnTerrain } from "../../loaders/measure/gazetteer.js";
import { fitAffine, mapped } from "../../loaders/plates/affine.js";
import { directionOfEquatorial, standardOf, tangentPlaneAt } from "../../loaders/sky/tangent-plane.js";
import { fitsOf } from "../formats/pictures/write.js";
import { scratchFolders, selenet } from "../support/cli.js";
import { ARACAJU, planeOf, randoms, SITE } from "./support.js";

const scratch = scratchFolders();
const HALF_MOON = join(ARACAJU, "2020-07-11.png");
const TAKEN = { site: SITE, time: "2020-07-11T04:19:51Z" };
const minutesOut = (timeUtc: string) => (Date.parse(timeUtc) - Date.parse(TAKEN.time)) / 60_000;

/** The half Moon, cut close and 303 pixels across. */
const SIDE = 340;
let small: Buffer;
let ofSmall: Row[];
const smallPicture = () => sharp(small, { raw: { width: SIDE, height: SIDE, channels: 1 } });

async function folderWith(files: Record<string, string | Uint8Array | Promise<Uint8Array>>) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), await content);
  return folder;
}

/** The median distance between two measurements of the same craters, after `moved` has taken the second's pixels back. */
function shiftFromSmall(rows: Row[], moved = (x: number, y: number) => [x, y]) {
  const first = new Map(ofSmall.map((row) => [row.id, row]));
  const shifts = rows.flatMap(({ id, x_px, y_px }) => {
    const [x, y] = moved(+x_px, +y_px);
    return first.has(id) ? Math.hypot(x - +first.get(id)!.x_px, y - +first.get(id)!.y_px) : [];
  });
  expect(shifts.length).toBeGreaterThan(0.2 * ofSmall.length);
  return shifts.sort((a, b) => a - b)[shifts.length >> 1];
}

beforeAll(async () => {
  const cut = sharp(HALF_MOON).extract({ left: 288, top: 23, width: 810, height: 810 });
  // Through a JPEG, so that every format below can hold the very same pixels.
  const jpeg = await cut.resize(SIDE).toColourspace("b-w").jpeg({ quality: 95 }).toBuffer();
  small = await sharp(jpeg).toColourspace("b-w").raw().toBuffer();
  ofSmall = (await measured(await folderWith({ "moon.jpg": jpeg }), TAKEN)).rows("crater");
});

describe("a mirrored half Moon", () => {
  let result: Awaited<ReturnType<typeof measured>>;
  beforeAll(async () => void (result = await measured(HALF_MOON)));

  test("gives more craters than a plain script's 2,755, with less than its 0.15 px of scatter", () => {
    const { count, scatterPx } = scatterOfFirst(result.out, result.rows("crater"));
    expect(count).toBeGreaterThan(2755);
    expect(scatterPx).toBeLessThan(0.15);
    expect(result.pictures[0]).toMatchObject({ mirrored: true, stars: 0, timeSigmaS: null, timeFrom: "images.csv" });
    expect(result.pictures[0].kmPerPx).toBeCloseTo(4.8, 1);
  });

  test("becomes an ordinary campaign, with its credit, control and a notice that it is starless", () => {
    const { settings, exposures, craters } = readCampaign(result.out);
    expect(settings).toMatchObject({ control: { heights: "broad" }, instrument: { distortion: "auto" }, site: SITE });
    expect(settings.credit).toContain("Fernando Schuindt");
    expect(exposures).toMatchObject([{ id: "2020-07-11", kind: "photograph", image: "2020-07-11.png" }]);
    // Copernicus's floor lies some 3.5 km below the mean sphere.
    expect(craters.find(({ name }) => name === "Copernicus")!.radiusKm).toBeCloseTo(1734, 0);
    expect(result.problems.map(({ severity, topic }) => `${severity} ${topic}`)).toEqual([
      "notice picture-starless",
      "notice shipped-stars",
    ]);
    expect(readdirSync(join(result.out, "overlays"))).toEqual(["2020-07-11.jpg"]);
  });

  test("gives back a wave of one pixel", async () => {
    expect(await waveResponse(HALF_MOON, result.rows("crater"), 150, TAKEN)).toBeGreaterThan(0.9);
  });

  test("tells its own time from a date, within the error that it states", async () => {
    const folder = await folderWith({ "moon.png": readFileSync(HALF_MOON) });
    const { pictures, problems } = await measured(folder, { site: SITE, time: "2020-07-11" });
    expect(pictures[0].timeSigmaS).toBeLessThan(1800);
    expect(Math.abs(60 * minutesOut(pictures[0].timeUtc))).toBeLessThan(2 * pictures[0].timeSigmaS!);
    expect(problems[0]).toMatchObject({ severity: "warning", message: expect.stringContaining("only its date") });
  });
});

describe("a disc of 300 pixels", () => {
  test("gives the same craters as 16-bit PNG, TIFF and FITS, and whatever its EXIF orientation", async () => {
    const folder = await folderWith({
      "a.png": smallPicture().toColourspace("grey16").png().toBuffer(),
      "b.tif": smallPicture().withMetadata({ orientation: 6 }).tiff({ compression: "lzw" }).toBuffer(),
      "c.fits": fitsOf(
        16,
        [SIDE, SIDE],
        Array.from(small, (value) => 40 * value + 500),
      ),
    });
    const rows = (await measured(folder, TAKEN)).rows("crater");
    expect(ofSmall.length).toBeGreaterThan(3000);
    for (const name of ["a", "b", "c"]) {
      const own = rows.filter(({ exposure }) => exposure === name);
      expect(own.map(({ id }) => id)).toEqual(ofSmall.map(({ id }) => id));
      expect(shiftFromSmall(own)).toBeLessThan(0.002);
    }
  });

  test("is found turned, cut by the frame, in haze and beside a brighter lamp", async () => {
    const { normal } = randoms(3);
    const { values } = planeOf(700, 230, (x, y) => {
      const moon = x < SIDE ? small[x * SIDE + y] : 0;
      return Math.hypot(x - 520, y - 110) < 90 ? 255 : 0.5 * moon + 60 + x / 10 + 0.5 * normal();
    });
    const png = sharp(Uint8ClampedArray.from(values), { raw: { width: 700, height: 230, channels: 1 } }).png();
    const { rows, pictures } = await measured(await folderWith({ "moon.png": png.toBuffer() }), TAKEN);
    expect(pictures[0].mirrored).toBe(false);
    expect(shiftFromSmall(rows("crater"), (x, y) => [y, x])).toBeLessThan(0.05);
  });

  test("has the zone of its EXIF time found", async () => {
    const jpeg = smallPicture().withExif({
      IFD0: { Artist: "A. Nobody" },
      IFD2: { DateTimeOriginal: "2020:07:11 01:19:51" },
    });
    const { pictures, problems, out } = await measured(
      await folderWith({ "moon.jpg": jpeg.jpeg({ quality: 98 }).toBuffer() }),
      { site: SITE },
    );
    expect(Math.abs(minutesOut(pictures[0].timeUtc))).toBeLessThan(0.1);
    expect(problems[0].message).toContain("zone -03:00");
    expect(Number(readRows(join(out, "exposures.csv"))[0].time_sigma_s)).toBeGreaterThan(60);
    for (const entry of readdirSync(out, { recursive: true, withFileTypes: true }).filter((each) => each.isFile())) {
      expect(readFileSync(join(entry.parentPath, entry.name), "latin1")).not.toContain("Nobody");
    }
  });

  test("is tied to stars drawn round it, with a clock three minutes slow", async () => {
    // Stars are drawn where the library's places put them, through a map from the sky that the measured craters give.
    const [almanac, { uniform, normal }] = [loadAlmanac(), randoms(9)];
    const from = { time: { scale: "UTC", mjd: 59041, seconds: 4 * 3600 + 19 * 60 + 51 }, site: SITE } as const;
    const moon = moonEphemeris(almanac, from);
    const onSky = ({ raDeg, decDeg }: typeof moon | ReturnType<typeof starPlace>) =>
      standardOf(tangentPlaneAt(directionOfEquatorial(moon)), directionOfEquatorial({ raDeg, decDeg }));
    const some = ofSmall.filter((_, k) => k % 50 === 0);
    const places = some.map(({ id }) =>
      onSky(moonEphemeris(almanac, { ...from, point: cratersOnTerrain().find((crater) => crater.id === id) })),
    );
    const { map } = fitAffine(
      places,
      some.map(({ x_px, y_px }) => [+x_px + 180, +y_px + 180]),
    )!;
    const stars = Array.from({ length: 16 }, (_, k) => {
      const [angle, reachDeg] = [0.39 * k, 0.3 + 0.17 * uniform()];
      // Precession since 2000 has moved this field by some 0.26° and 0.11°.
      const [raDeg, decDeg] = [
        moon.raDeg - 0.26 + reachDeg * Math.cos(angle),
        moon.decDeg - 0.11 + reachDeg * Math.sin(angle),
      ];
      const star = {
        id: `T${k}`,
        frame: "ICRS",
        epochYear: 2000,
        raDeg,
        decDeg,
        properMotion: null,
        parallaxMas: 0,
        sigmaMas: 0,
        mag: 9,
      } as const;
      return { ...star, pixel: mapped(map, onSky(starPlace(star, almanac, from))) };
    });
    const { values } = planeOf(700, 700, (x, y) => {
      const inside = Math.min(x, y) >= 180 && Math.max(x, y) < 180 + SIDE;
      const light = stars.reduce(
        (sum, { pixel }) => sum + 120 * Math.exp(-((x - pixel[0]) ** 2 + (y - pixel[1]) ** 2) / 3),
        0,
      );
      return (inside ? small[(y - 180) * SIDE + x - 180] : small[0]) + light + normal();
    });
    const folder = await folderWith({
      "moon.fits": fitsOf(-32, [700, 700], values),
      "stars.csv": `id,ra_deg,dec_deg,epoch\n${stars.map(({ id, raDeg, decDeg }) => `${id},${raDeg},${decDeg},2000`).join("\n")}`,
    });
    const { rows, pictures, problems, absolute } = await measured(folder, { site: SITE, time: "2020-07-11T04:16:51Z" });
    expect(rows("star").length).toBe(16);
    for (const { id, x_px } of rows("star"))
      expect(Math.abs(+x_px - stars[Number(id.slice(1))].pixel[0])).toBeLessThan(0.06);
    expect(Math.abs(60 * minutesOut(pictures[0].timeUtc))).toBeLessThan(3);
    expect([absolute, problems[0].message]).toEqual([false, expect.stringContaining("clock is 3.0 min slow")]);
  });
});

describe("pictures that cannot be measured", () => {
  test("each draw one warning with the cause, and the others go on", async () => {
    const png = (side: number) => smallPicture().resize(side).png().toBuffer();
    const ball = planeOf(400, 400, (x, y) =>
      Math.hypot(x - 200, y - 200) < 170 ? 150 + 40 * Math.sin(x / 5) * Math.sin(y / 7) : 0,
    );
    const rows = {
      "good.png": TAKEN.time,
      "day-late.png": "2020-07-12T04:19:51Z",
      "down.png": "2020-07-11T20:00:00Z",
      "small.png": TAKEN.time,
      "dark.png": TAKEN.time,
      "ball.png": TAKEN.time,
    };
    const folder = await folderWith({
      "images.csv": `file,time\n${Object.entries(rows).join("\n")}\n`,
      "good.png": png(SIDE),
      "day-late.png": png(SIDE + 1),
      "down.png": png(SIDE + 2),
      "small.png": png(150),
      "dark.png": sharp({ create: { width: 500, height: 400, channels: 3, background: "#080808" } })
        .png()
        .toBuffer(),
      "ball.png": sharp(Uint8ClampedArray.from(ball.values), { raw: { width: 400, height: 400, channels: 1 } })
        .png()
        .toBuffer(),
    });
    const { pictures, problems } = await measured(folder, { site: SITE });
    expect(pictures.map(({ image }) => image)).toEqual(["good.png"]);
    expect(
      problems
        .filter(({ severity }) => severity === "warning")
        .map(({ source, message }) => `${source!.file}: ${message}`),
    ).toEqual([
      expect.stringMatching(/^ball.png: no Moon was recognised/),
      expect.stringMatching(/^dark.png: no Moon was found/),
      expect.stringMatching(/^day-late.png: .*does not fit its date.*best near 2020-07-11 0[34]:/),
      expect.stringMatching(/^down.png: .*below the horizon/),
      expect.stringMatching(/^small.png: .*about 13\d pixels across, too small/),
    ]);
  });

  test("leave no campaign if there is nothing else", async () => {
    const [folder, out] = [await folderWith({ "moon.png": smallPicture().png().toBuffer() }), scratch()];
    await expect(measure(folder, { out, time: TAKEN.time })).rejects.toThrow(/--site/);
    await expect(measure(scratch(), { out })).rejects.toThrow(InputError);
    expect(readdirSync(out)).toEqual([]);
  });
});

describe("the commands", () => {
  const flags = ["--site=-37.1,-11,10", "--time", TAKEN.time];

  test("measure only what is new, write nothing among the pictures, and spare an edited campaign", async () => {
    const [folder, out] = [await folderWith({ "=one 1.png": smallPicture().flop().png().toBuffer() }), scratch()];
    const first = selenet(["measure", folder, "--out", out, ...flags]);
    expect(first.stdout).toMatch(
      /^=one 1.png: 2020-07-11 04:19:51 UTC \(--time\), 11.\d\d km a pixel, [\d,]+ craters, 0 stars, scatter 0.0\d px/,
    );
    expect(readRows(join(out, "exposures.csv"))[0]).toMatchObject({ exposure: "one_1", image: "./=one 1.png" });

    writeFileSync(join(folder, "two.png"), await smallPicture().rotate(90).png().toBuffer());
    const second = selenet(["measure", folder, "--out", out, ...flags]);
    expect(second.stderr).toMatch(/^Measuring 1 picture\n\[1\/1\] two.png\n/);
    expect(readdirSync(folder).sort()).toEqual(["=one 1.png", "two.png"]);

    // Afresh, on two threads, and in another zone, the bytes are the same.
    const [again, zone] = [scratch(), process.env.TZ];
    process.env.TZ = "Pacific/Chatham";
    expect(selenet(["measure", folder, "--out", again, "--no-cache", ...flags]).stderr).toContain(
      "Measuring 2 pictures",
    );
    if (zone === undefined) delete process.env.TZ;
    else process.env.TZ = zone;
    expect(readFileSync(join(again, "measured.json"), "utf8")).toBe(readFileSync(join(out, "measured.json"), "utf8"));

    appendFileSync(join(out, "campaign.yaml"), "# mine\n");
    const refused = selenet(["measure", folder, "--out", out, ...flags]);
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/campaign.yaml: this has been edited/)]);
    const foreign = scratch();
    copyFileSync(join(out, "campaign.yaml"), join(foreign, "campaign.yaml"));
    expect(selenet(["measure", folder, "--out", foreign, ...flags]).stderr).toContain("not written by selenet measure");
  });

  test("reduce takes a folder of pictures", async () => {
    const [folder, out] = [await folderWith({ "one.png": smallPicture().flop().png().toBuffer() }), scratch()];
    const { status, stdout } = selenet(["reduce", folder, "--out", out, "--csv", ...flags]);
    expect([status, stdout]).toEqual([0, expect.stringContaining("one.png: 2020-07-11")]);
    const solved = readRows(join(out, "catalogue.csv")).filter(({ status }) => status === "solved");
    expect(solved.length).toBeGreaterThan(3000);
  });
});

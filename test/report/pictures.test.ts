import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { unzipSync } from "fflate";
import puppeteer from "puppeteer-core";
import sharp from "sharp";
import { expect, it } from "vitest";
import { readCampaign } from "../../loaders/campaign/read.js";
import { campaignArchive } from "../../loaders/publish/archive.js";
import { sha256Of } from "../../loaders/reference/read-file.js";
import { verifyPictures } from "../../loaders/verify/pictures.js";
import { findPublications } from "../../loaders/verify/read-manifest.js";
import { findFirefox, PAGES } from "../support/browser.js";
import { scratchFolders } from "../support/cli.js";
import { ROOT } from "../support/paths.js";
import { testWith } from "../support/tools.js";
import { drawnReport } from "./drawn.js";
import {
  captionOf,
  csvOf,
  describeInBrowser,
  download,
  exhibit,
  pickCrater,
  runSelenet,
  soon,
  useReport,
} from "./support.js";

const scratch = scratchFolders();
const EXAMPLE = join(ROOT, "data", "pictures", "aracaju");
const PHONE = { viewport: { width: 390, height: 800 } };

describeInBrowser("the report of a folder of pictures", () => {
  const [pictures, cache, site] = [scratch(), scratch(), scratch()];
  const env = { ...process.env, XDG_CACHE_HOME: cache };

  /** A real picture, made small and mirrored, with a tag that must not be published. */
  async function folderOfPictures() {
    const small = sharp(join(EXAMPLE, "2020-11-25.jpg")).resize(620).flop();
    await small
      .withExif({ IFD0: { Artist: "A Private Name" } })
      .jpeg({ quality: 95 })
      .toFile(join(pictures, "2020-11-25.jpg"));
    const list = readFileSync(join(EXAMPLE, "images.csv"), "utf8").split("\n");
    writeFileSync(
      join(pictures, "images.csv"),
      list.filter((line, i) => !i || line.includes("2020-11-25.jpg")).join("\n"),
    );
    return pictures;
  }
  const report = useReport(folderOfPictures, site, env);

  /** A copy of the campaign that the report carries. */
  function unpacked() {
    const folder = scratch();
    for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(site, "data", "campaign.zip"))))) {
      mkdirSync(join(folder, name, ".."), { recursive: true });
      writeFileSync(join(folder, name), bytes);
    }
    return folder;
  }

  it("shows each match on its picture, north up and the right way round, and any crater's cut-out", async () => {
    const page = await report.open("photographs.html", PHONE);
    const used = (await csvOf(page, "matches")).filter((row) => row.used === "true");
    const path = await exhibit(page, "matches").locator('svg svg path[stroke="#38d9ff"]').getAttribute("d");
    const dots = Array.from(path!.matchAll(/M([\d.]+),([\d.]+)/g), (found) =>
      found.slice(1).map((px) => (Number(px) - 180) / 171),
    );
    expect(dots).toHaveLength(used.length);

    // The gazetteer's places, seen orthographically from the night's libration: 3.0° east and 6.0° north.
    const catalogue = await report.table("catalogue");
    const [l, b] = [3.0, 6.0].map((degrees) => (degrees * Math.PI) / 180);
    used.forEach(({ id }, index) => {
      const { approximate_lon_deg, approximate_lat_deg } = catalogue.find((row) => row.id === id);
      const [lon, lat] = [approximate_lon_deg, approximate_lat_deg].map((degrees) => (degrees * Math.PI) / 180);
      const up = Math.sin(lat) * Math.cos(b) - Math.cos(lat) * Math.cos(lon - l) * Math.sin(b);
      expect(Math.hypot(dots[index][0] - Math.cos(lat) * Math.sin(lon - l), dots[index][1] + up)).toBeLessThan(0.015);
    });

    const crater = catalogue.find(({ name, status }) => name === "Plinius" && status === "solved");
    await pickCrater(page, "Plinius");
    await soon(() => captionOf(page, "cut-outs")).toContain("Plinius");
    await soon(async () => Number((await csvOf(page, "parallax"))[0].height_km)).toBe(crater.height_km);
    const [{ sine, outward_km, sigma_km }] = await csvOf(page, "parallax");
    expect(Math.abs(Number(outward_km) - Number(sine) * crater.height_km)).toBeLessThan(4 * Number(sigma_km));
    expect((await download(page, "cut-outs", "SVG")).match(/href="data:image\/jpeg/g)).toHaveLength(2);
  });

  it("says what was matched, and that a feature too small for the picture was not seen", async () => {
    const [{ basis }] = await report.table("summary");
    expect(basis).toMatch(/LROC WAC GLD100.*IAU gazetteer/);
    expect(readFileSync(join(site, "index.html"), "utf8").replaceAll("&#39;", "'")).toContain(basis);
    const small = (await report.table("catalogue")).find((row) => row.status === "solved" && row.diameter_km < 5);
    expect(small).toMatchObject({ measured_by: "terrain", resolved: false });
    const page = await report.open(`craters.html?crater=${small.id}`, PHONE);
    await soon(() => captionOf(page, "crater")).toContain("only the ground around it was matched");
  });

  it("publishes the picture's hash, and copies without its metadata", async () => {
    const { manifest } = findPublications(site)[0];
    expect(manifest.pictures).toEqual([
      { name: "2020-11-25.jpg", sha256: sha256Of(readFileSync(join(pictures, "2020-11-25.jpg"))) },
    ]);
    const copies = readdirSync(join(site, "pictures")).map((name) => readFileSync(join(site, "pictures", name)));
    expect(copies).toHaveLength(3);
    for (const copy of copies) expect((await sharp(copy).metadata()).exif).toBeUndefined();
    expect(readdirSync(pictures).sort()).toEqual(["2020-11-25.jpg", "images.csv"]);
  });

  it("leaves every picture out if the campaign says so, or if a copy is not the one that was written", async () => {
    const folder = unpacked();
    const jpegsOf = (zip: Uint8Array) => Object.keys(unzipSync(zip)).filter((name) => name.endsWith(".jpg"));
    const swapped = unpacked();
    cpSync(join(pictures, "2020-11-25.jpg"), join(swapped, "views", "2020-11-25.moon.jpg"));
    const campaign = readCampaign(swapped);
    expect(jpegsOf(campaignArchive({ folder: swapped, campaign, inputs: campaign.inputs }))).toEqual([]);

    appendFileSync(join(folder, "campaign.yaml"), "report:\n  pictures: false\n");
    const { files, text, problems } = await drawnReport(folder);
    expect(problems.filter(({ topic }) => topic === "report")).toEqual([]);
    expect(
      [...files.keys(), ...jpegsOf(files.get("data/campaign.zip")!)].filter((name) =>
        /\.jpg$|^figures\/photo/.test(name),
      ),
    ).toEqual([]);
    expect(text("photographs")).toContain("leave its pictures out");
    expect(text("photographs", "pictures")).toContain("2020-11-25.jpg");
  });

  it("is verified from its pictures, but for the figures that were changed, even with a manifest to match", async () => {
    const copy = scratch();
    cpSync(site, copy, { recursive: true });
    const edit = (name: string, from: string | RegExp, to: string) => {
      const text = readFileSync(join(copy, name), "utf8");
      expect(text.replace(from, to)).not.toBe(text);
      writeFileSync(join(copy, name), text.replace(from, to));
      return [text, text.replace(from, to)].map((each) => sha256Of(Buffer.from(each)));
    };
    const [before, after] = edit("figures/overview-errors.svg", "Standard error (m)", "Standard error (mm)");
    edit("data/manifest.json", before, after);
    edit("figures/overview-map.csv", /\n/, "$&\n");
    edit("figure.html", "Height (km)", "Height (m)");
    edit("index.html", "Craters solved</dt><dd>", "$&9");

    const { status, stdout } = await runSelenet(["verify", "--images", pictures, copy], { env });
    expect(stdout.split("\n").flatMap((line) => /^error: (.*?):/.exec(line)?.[1] ?? [])).toEqual([
      "figures/overview-errors.svg",
      "figures/overview-map.csv",
      "index.html",
      "figure.html",
    ]);
    expect(status).toBe(1);
  });

  it("does not verify a measurement that the picture does not give, nor another picture", () => {
    const [measured, edited, { manifest }] = [unpacked(), unpacked(), findPublications(site)[0]];
    const messages = (published = manifest) =>
      verifyPictures(readCampaign(edited), edited, measured, published).map(({ message }) => message);
    expect(messages()).toEqual([]);
    const plates = readFileSync(join(edited, "lunar-plates.csv"), "utf8");
    const [{ id, x_px }] = csvParse(plates);
    writeFileSync(join(edited, "lunar-plates.csv"), plates.replace(x_px, (Number(x_px) + 0.25).toFixed(3)));
    expect(messages()).toEqual([
      `the picture does not give 1 of the campaign's measurements: crater ${id} is 0.250 px off.`,
    ]);
    expect(messages({ ...manifest, pictures: [{ name: "2020-11-25.jpg", sha256: "0" }] })).toEqual([
      "this is not the picture that the manifest lists.",
    ]);
  });

  testWith(
    "Firefox",
    findFirefox(),
    "comes alive in Firefox, every page at a phone's width",
    async (executablePath) => {
      const firefox = await puppeteer.launch({
        browser: "firefox",
        executablePath,
        timeout: 120_000,
        protocolTimeout: 240_000,
      });
      try {
        const page = await firefox.newPage();
        await page.setViewport(PHONE.viewport);
        const faults: unknown[] = [];
        page.on("pageerror", (error) => faults.push(error));
        for (const name of [...PAGES, "print"]) {
          await page.goto(report.address(`${name}.html`), { timeout: 120_000 });
          await soon(() => page.evaluate(`document.querySelectorAll('[aria-busy="true"], [inert]').length`)).toBe(0);
          const state = `[document.querySelector(".failure, .observablehq--error")?.textContent ?? "",
          document.documentElement.scrollWidth > innerWidth, document.querySelector(".exhibit :is(svg, table)") !== null]`;
          expect([name, await page.evaluate(state)]).toEqual([name, ["", false, true]]);
        }
        expect(faults).toEqual([]);
      } finally {
        await firefox.close();
      }
    },
  );
});

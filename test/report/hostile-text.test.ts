import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvFormat, csvParse } from "d3-dsv";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { parse, stringify } from "yaml";
import { PAGES } from "../support/browser.js";
import { scratchFolders } from "../support/cli.js";
import { campaignPath } from "../support/paths.js";
import {
  captionOf,
  cellsOf,
  csvOf,
  describeInBrowser,
  download,
  pickCrater,
  recordOf,
  soon,
  sqlOf,
  useReport,
} from "./support.js";

const scratch = scratchFolders();

const TEXT = `</title></script><script>alert(1)</script> \${alert(2)} {{credit}} $& *it's* "\`x\`" \\ <img src=x onerror=alert(3)>`;
const NAME = `=1+1 O'Neil'); DROP VIEW catalogue; -- ${TEXT}`;
const EXPOSURE = `L'1 <b>"$&`;
const REFERENCE = `Truth's <i>\${list}`;
/** Neighbours that a double cannot tell apart. */
const longId = (id: string) => `40000000000000${id.replace(/\D/g, "").padStart(5, "0")}`;

function hostileCampaign(folder: string) {
  cpSync(campaignPath("single"), folder, { recursive: true });
  const edit = (file: string, change: (row: any, index: number) => void) => {
    const rows = csvParse(readFileSync(join(folder, file), "utf8"));
    rows.forEach((row, index) => {
      if (row.id) row.id = longId(row.id);
      if (row.exposure === "L001") row.exposure = EXPOSURE;
      change(row, index);
    });
    writeFileSync(join(folder, file), csvFormat(rows));
  };
  for (const file of ["exposures.csv", "star-plates.csv", "stars.csv", "truth/craters.csv"]) edit(file, () => {});
  edit("craters.csv", (row, index) => (row.name = index === 0 ? NAME : row.name));
  const settings = parse(readFileSync(join(folder, "campaign.yaml"), "utf8"));
  Object.assign(settings, {
    title: TEXT,
    credit: TEXT,
    site: { ...settings.site, name: TEXT },
    references: [{ name: REFERENCE, catalogue: "truth/craters.csv", frame: "mean-earth" }],
  });
  writeFileSync(join(folder, "campaign.yaml"), stringify(settings));
  return folder;
}

describeInBrowser("a report whose campaign is full of markup, quotes and long ids", () => {
  const site = scratch();
  const report = useReport(() => hostileCampaign(join(scratch(), "a campaign's folder")), site);

  const checks: Record<string, (page: Awaited<ReturnType<typeof report.open>>) => Promise<void>> = {
    async index(page) {
      expect(await page.locator("h1").innerText()).toBe(TEXT);
      expect(await page.locator(".credit").innerText()).toBe(TEXT);
      const rows = await csvOf(page, "map");
      expect(new Set(rows.map(({ id }) => id)).size).toBe(100);
      expect(rows.find(({ id }) => id === longId("3267"))!.crater).toBe(`'${NAME}`);
    },
    async method(page) {
      expect(await captionOf(page, "time")).toContain(EXPOSURE);
      expect((await recordOf(page, "star")).Star).toMatch(/^4\d{18}$/);
    },
    async photographs(page) {
      expect(await page.locator("main").innerText()).toContain("no pictures to show");
    },
    async librations(page) {
      await pickCrater(page, longId("3267"));
      await soon(() => captionOf(page, "own")).toContain(NAME);
    },
    async plates(page) {
      expect(await sqlOf(page, "field")).toContain(`'L''1 <b>"$&'`);
      const stars = (await report.table("star_residuals")).filter(({ exposure }) => exposure === EXPOSURE);
      expect((await csvOf(page, "field")).map(({ id }) => id)).toEqual(stars.map(({ id }) => id).sort());
    },
    async residuals(page) {
      expect((await csvOf(page, "exposures"))[0].exposure).toBe(EXPOSURE);
    },
    async craters(page) {
      await page.getByLabel("Find a crater").fill("o'neil'); drop");
      await soon(async () => (await cellsOf(page, "catalogue")).map(([name]) => name)).toEqual([NAME]);
      await soon(async () => (await recordOf(page, "crater")).Id).toBe(longId("3267"));
      expect(await download(page, "map", "SVG")).not.toContain("<script");
    },
    async figure(page) {
      expect(await captionOf(page, "comparison")).toContain(REFERENCE);
      expect((await cellsOf(page, "comparison")).length).toBe(7);
      expect((await csvOf(page, "agreement")).length).toBe(100);
    },
    async reproduce(page) {
      expect(await page.locator("cite").innerText()).toBe(TEXT);
    },
  };

  it.each(PAGES)("%s keeps them as text", async (name) => {
    const page = await report.open(`${name}.html`);
    expect(await page.title()).toContain(TEXT);
    await checks[name](page);
    expect(await page.locator(":is(main, footer) :is(script, img, b)").count()).toBe(0);
  });

  it("print.html and the figures' files keep them as text", async () => {
    const page = await report.open("print.html");
    expect(await page.locator("h1").innerText()).toBe(TEXT);
    expect(await page.locator("main :is(script, img, b)").count()).toBe(0);
    for (const name of readdirSync(join(site, "figures")).filter((each) => each.endsWith(".svg"))) {
      const [tags, texts]: string[][] = [[], []];
      const parser = new SaxesParser({ xmlns: true });
      parser.on("opentag", ({ local }) => tags.push(local));
      parser.on("text", (text) => texts.push(text));
      parser.write(readFileSync(join(site, "figures", name), "utf8")).close();
      expect(tags.filter((tag) => /^(script|img|b|i)$/.test(tag))).toEqual([]);
      expect(texts).toContain(TEXT);
    }
  });
});

import type { Page } from "playwright-core";
import sharp from "sharp";
import { expect, it } from "vitest";
import { serveFolder } from "../support/browser.js";
import {
  captionOf,
  cellsOf,
  choicesOf,
  csvOf,
  describeInBrowser,
  exhibit,
  numberOf,
  pickCrater,
  recordOf,
  settle,
  soon,
  sqlOf,
  textOf,
  useSharedReport,
} from "./support.js";

const PHONE = { viewport: { width: 380, height: 760 }, hasTouch: true, isMobile: true };

const refusalsOf = async (page: Page) => (await page.locator(".refusal").allInnerTexts()).join("\n");
const entriesOf = (page: Page) => page.evaluate(() => history.length);
const count = (rows: unknown[]) => rows.length.toLocaleString("en");

describeInBrowser("the choices on the pages of the full-size campaign", () => {
  const report = useSharedReport("noisy");

  it("Plates: follows Back, hides old rows, scales a rejected exposure, gives reasons and ranks", async () => {
    const page = await report.open("plates.html?exposure=L999&magnify=lots");
    expect(await refusalsOf(page)).toMatch(/“exposure=L999”.*is shown instead\.\n.*“magnify=lots”/);
    const menu = page.getByLabel("Exposure", { exact: true });

    // At no painting may a frame be fresh whose caption names an exposure that its query does not.
    await page.evaluate(() => {
      const frame = document.getElementById("exhibit-plate")!;
      const look = () => {
        const [caption, query] = ["figcaption", "pre"].map((part) => frame.querySelector(part)!.textContent!);
        if (caption.includes("L104") && !query.includes("L104")) frame.dataset[frame.ariaBusy!] = "seen";
      };
      new MutationObserver(() => setTimeout(look)).observe(frame, { childList: true, subtree: true });
    });
    await menu.selectOption("L104");
    await soon(() => sqlOf(page, "moon")).toContain("'L104'");
    await settle(page);
    expect(await exhibit(page, "plate").evaluate(({ dataset }) => [dataset.true, dataset.false])).toEqual([
      "seen",
      undefined,
    ]);
    expect(await refusalsOf(page)).not.toContain("exposure=");

    // The planted clock error of a minute moves the Moon by 26″. Read the lines against the bar, as a reader would.
    const drawn = await exhibit(page, "moon").evaluate((frame) => {
      const label = Array.from(frame.querySelectorAll("text")).find((text) => /^Residual of/.test(text.textContent!))!;
      const bar = label.parentElement!.querySelector("path")!.getBBox().width;
      const line = frame.querySelector('.sheet > svg > path[stroke="#e07014"]')!.getAttribute("d")!;
      const [, dx, dy] = /^M[^l]+l([-\d.]+),([-\d.]+)M/.exec(line)!.map(Number);
      return (Math.hypot(dx, dy) / bar) * parseFloat(label.textContent!.slice("Residual of".length));
    });
    expect(Math.abs(drawn - 26)).toBeLessThan(1);

    const rejection = (await report.table("rejections")).find((row) => row.kind === "crater");
    await menu.selectOption(rejection.exposure);
    await soon(() => sqlOf(page, "moon")).toContain(`'${rejection.exposure}'`);
    const point = (await csvOf(page, "moon")).find(({ id }) => id === rejection.id)!;
    expect(point.reason).toBe(rejection.reason);
    expect(await textOf(page, "moon")).toContain(point.name);

    const before = await entriesOf(page);
    for (let step = 0; step < 5; step++) await page.getByLabel("Length of the residuals").press("ArrowRight");
    expect(await entriesOf(page)).toBe(before + 1);
    await page.goBack();
    await page.goBack();
    await soon(() => sqlOf(page, "plate")).toContain("'L104'");
    expect([await menu.inputValue(), choicesOf(page).exposure]).toEqual(["L104", "L104"]);
    await page.goForward();
    await soon(() => sqlOf(page, "plate")).toContain(`'${rejection.exposure}'`);

    const heading = exhibit(page, "exposures").getByRole("button", { name: "Rms residual of craters" });
    await heading.click();
    await heading.click();
    const [worst] = (await report.table("exposures")).sort((a, b) => b.crater_rms_arcsec - a.crater_rms_arcsec);
    expect((await cellsOf(page, "exposures"))[0][0]).toBe(worst.exposure);
    await exhibit(page, "exposures").getByRole("link", { name: worst.exposure }).click();
    await soon(() => menu.inputValue()).toBe(worst.exposure);
  });

  it("Method: keeps its crater when the exposure changes, and takes both to other pages and back", async () => {
    const residuals = await report.table("residuals");
    const page = await report.open("method.html");
    const field = page.getByRole("combobox", { name: "Crater", exact: true });
    const name = await field.inputValue();
    const { id } = (await report.table("catalogue")).find((row) => row.name === name);
    const seen = new Set(residuals.filter((row) => row.id === id).map((row) => row.exposure));
    const { exposure } = residuals.find((row) => !seen.has(row.exposure));

    await page.getByLabel("Exposure", { exact: true }).selectOption(exposure);
    await soon(() => textOf(page, "crater")).toBe(`${name} was not measured on exposure ${exposure}.`);
    expect([await field.inputValue(), choicesOf(page)]).toEqual([name, { exposure, crater: id }]);
    await soon(() => page.getByRole("link", { name: "in the catalogue" }).getAttribute("href")).toBe(
      `craters.html?crater=${id}#one-crater`,
    );

    await exhibit(page, "turner").getByRole("link", { name: "Plates" }).click();
    await soon(() => captionOf(page, "plate")).toContain(exposure);
    await page.goBack();
    await soon(() => textOf(page, "crater")).toContain(`${name} was not measured on exposure ${exposure}`);
    expect(await page.getByLabel("Exposure", { exact: true }).inputValue()).toBe(exposure);
  });

  it("Residuals, on a phone: orders a range, filters by date, names its filters, and searches rejections", async () => {
    const page = await report.open("residuals.html?sun=40,10&xi=east", PHONE);
    expect(await refusalsOf(page)).toMatch(/“sun=40,10”, whose ends are reversed.*\n.*“xi=east”.*not applied/);
    expect(await page.locator("main").innerText()).not.toMatch(/drag/i);

    await page.getByLabel("Date (TT), from").fill("1970-01-19");
    await page.getByLabel("Date (TT), to").fill("1970-02-16");
    const exposures = (await report.table("exposures")).filter(({ tt }) => tt > "1970-01-19" && tt < "1970-02-17");
    const joint = (await report.table("residuals")).filter((row) => row.solution === "joint");
    const chosen = joint
      .filter((row) => row.used && row.sun_altitude_deg >= 10 && row.sun_altitude_deg <= 40)
      .filter((row) => exposures.some(({ exposure }) => exposure === row.exposure));
    await soon(() => captionOf(page, "normal")).toContain(`The ${count(chosen)} measurements`);
    expect(await captionOf(page, "normal")).toContain(
      `${count(joint)} measurements of solved craters, with ${count(joint.filter((row) => !row.used))} rejected`,
    );
    await soon(() => captionOf(page, "offsets")).toMatch(
      new RegExp(`on ${exposures.filter((row) => row.kind === "moon").length} of .*from 1970-01-19 to 1970-02-16`),
    );

    const rejections = exhibit(page, "rejections");
    await rejections.getByLabel("Search the table").fill("the star is");
    await rejections.getByRole("button", { name: "Statistic" }).tap();
    const stars = (await report.table("rejections")).filter((row) => row.kind === "star");
    const [least] = stars.sort((a, b) => a.statistic - b.statistic);
    expect((await cellsOf(page, "rejections"))[0].at(-1)).toBe(least.reason);
    expect(await cellsOf(page, "rejections")).toHaveLength(stars.length);
    const reason = (await rejections.locator("td.prose").first().boundingBox())!;
    expect(reason.x + reason.width).toBeLessThanOrEqual(PHONE.viewport.width);

    const source = exhibit(page, "components").locator("td").first();
    const { x } = (await source.boundingBox())!;
    await exhibit(page, "components")
      .locator(".scroll")
      .evaluate((box) => box.scrollTo(999, 0));
    expect((await source.boundingBox())!.x).toBe(x);
  });
});

describeInBrowser("the choices on the pages of real pictures", () => {
  const report = useSharedReport("aracaju");

  it("Photographs: shows the crater asked for, names and zooms, and has a gallery for the keyboard", async () => {
    const page = await report.open("photographs.html?crater=byrd+c&exposure=2020-11-25");
    const catalogue = await report.table("catalogue");
    const named = (name: string) => catalogue.find((row) => row.name === name);
    expect(await textOf(page, "cut-outs")).toContain("Byrd C was not solved");
    expect(await page.locator("main").innerText()).not.toContain("Agatharchides");

    const rejected = (await report.table("rejections")).filter((row) => row.exposure === "2020-11-25");
    const { n_craters } = (await report.table("exposures")).find((row) => row.exposure === "2020-11-25");
    const tally = `${n_craters.toLocaleString("en")} used and ${rejected.length} rejected`;
    expect(await captionOf(page, "matches")).toContain(tally);
    expect((await cellsOf(page, "pictures"))[2].slice(1, 3).map(numberOf)).toEqual([n_craters, rejected.length]);
    const rings = await exhibit(page, "matches").locator('svg svg path[stroke="#ff8a2b"][d*="a"]').getAttribute("d");
    expect(rings!.match(/M/g)).toHaveLength(rejected.length);
    // The gazetteer's place, seen orthographically from the night's libration: 3.0° east and 6.0° north.
    const { approximate_lon_deg, approximate_lat_deg } = named("Byrd C");
    const [lon, lat, b] = [approximate_lon_deg - 3, approximate_lat_deg, 6].map((deg) => (deg * Math.PI) / 180);
    const up = Math.sin(lat) * Math.cos(b) - Math.cos(lat) * Math.cos(lon) * Math.sin(b);
    const ring = exhibit(page, "matches").locator('svg svg > path[stroke="#fff"]');
    const [x, y] = await ring.evaluate((path: SVGPathElement) => {
      const { x, y, width, height } = path.getBBox();
      return [x + width / 2, y + height / 2].map((px) => (px - 360) / 342);
    });
    expect(Math.hypot(x - Math.cos(lat) * Math.sin(lon), y + up)).toBeLessThan(0.005);

    await pickCrater(page, "tycho");
    await page.getByLabel("Zoom").fill("6");
    await soon(() => textOf(page, "matches")).toMatch(/Tycho.*Pictet/s);
    const picture = exhibit(page, "matches").locator(".sheet > svg").last();
    await picture.hover();
    await soon(() => picture.locator('[aria-label="tip"]').textContent()).toMatch(/Tycho.*Residual in x/);
    const label = (await picture.getByText("Pictet", { exact: true }).boundingBox())!;
    await page.mouse.click(label.x - 6, label.y + label.height / 2);
    await soon(() => choicesOf(page).crater).toBe(named("Pictet").id);
    await page.goBack();
    await soon(() => captionOf(page, "cut-outs")).toContain("Tycho");
    await settle(page);

    // Under a low Sun, Tycho's lit wall is among the brightest things on the picture.
    const tile = sharp(await exhibit(page, "cut-outs").locator(".sheet > svg:last-child").screenshot());
    const levels = await tile.extract({ left: 10, top: 5, width: 160, height: 160 }).greyscale().raw().toBuffer();
    expect(Math.max(...levels)).toBeGreaterThan(180);
    expect(levels.filter((level) => level > 250)).toHaveLength(0);

    await page.locator("#the-pictures a").focus();
    // Past the caption's own link and the first picture.
    for (let step = 0; step < 3; step++) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await soon(() => captionOf(page, "matches")).toContain("2020-07-11");
    expect((await page.locator("#one-picture").boundingBox())!.y).toBeLessThan(100);

    await page.getByRole("link", { name: "this picture’s plate" }).click();
    await soon(async () => (await recordOf(page, "plate")).Picture).toBe("2020-07-11.png");
    expect(
      await page.locator("main").getByRole("link", { name: "Photographs", exact: true }).getAttribute("href"),
    ).toBe("photographs.html?exposure=2020-07-11#one-picture");
  });

  it("says why a crater cannot be followed, and shows no old rows where a table cannot be had", async () => {
    const page = await report.open("method.html?crater=Byrd+C");
    expect(await refusalsOf(page)).toContain("Byrd C was not solved (every measurement is rejected");

    const host = await serveFolder(report.folder, { missing: /residuals(?!\.html)/ });
    try {
      const broken = await report.blank();
      await broken.goto(`${host.url}plates.html?exposure=2020-07-11`);
      await soon(() => exhibit(broken, "moon").innerText()).toMatch(/This cannot be shown.*404/);
      expect(await exhibit(broken, "moon").locator(".sheet:visible").count()).toBe(0);
    } finally {
      host.close();
    }
  });
});

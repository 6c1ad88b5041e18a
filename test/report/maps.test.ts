import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { openDuckDb } from "../support/duckdb.js";
import { campaignPath } from "../support/paths.js";
import {
  captionOf,
  cellsOf,
  choicesOf,
  csvOf,
  describeInBrowser,
  download,
  exhibit,
  numberOf,
  pickCrater,
  recordOf,
  runSelenet,
  settle,
  soon,
  sqlOf,
  textOf,
  useSharedReport,
} from "./support.js";

const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
const rad = (deg: number) => (deg * Math.PI) / 180;
const endsOf = (text: string) => text.split(",").map(Number);

/** Where a place is in the window, by the orthographic projection and the page's address. Null on the far side. */
async function locator(page: Page) {
  const map = exhibit(page, "map").locator("svg.map");
  await map.evaluate((svg) => svg.scrollIntoView({ block: "center" }));
  const box = (await map.boundingBox())!;
  const { l = "0", b = "0", zoom = "1", centre = "0,0" } = choicesOf(page);
  const drawnPx = Number((await map.getAttribute("viewBox"))!.split(" ")[2]);
  const radius = Number(zoom) * (box.height / 2 - (18 * box.width) / drawnPx);
  const [east, north] = endsOf(centre);
  const middle = [box.x + box.width / 2, box.y + box.height / 2];
  const place = ({ lon_deg, lat_deg }: any) => {
    const [lon, lat, tilt] = [lon_deg - Number(l), lat_deg, Number(b)].map(rad);
    if (Math.sin(tilt) * Math.sin(lat) + Math.cos(tilt) * Math.cos(lat) * Math.cos(lon) < 0) return null;
    const up = Math.cos(tilt) * Math.sin(lat) - Math.sin(tilt) * Math.cos(lat) * Math.cos(lon);
    return [middle[0] + radius * (Math.cos(lat) * Math.sin(lon) - east), middle[1] - radius * (up - north)];
  };
  return { place, middle, radius, box };
}

/** Each finger goes from one place in the window to another, slowly enough for the map to be redrawn under it. */
async function touch(page: Page, ...fingers: number[][][]) {
  const session = await page.context().newCDPSession(page);
  for (let step = 0; step <= 6; step++) {
    const touchPoints = fingers.map(([from, to], id) => {
      const [x, y] = from.map((start, axis) => start + ((to[axis] - start) * step) / 6);
      return { x, y, id };
    });
    await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

let database: ReturnType<typeof openDuckDb> | undefined;

/** Runs each query under these figures and tables outside the page, and compares its rows with the CSV's. */
async function expectSqlToGiveCsv(page: Page, site: string, names: string[]) {
  const query = await (database ??= openDuckDb());
  for (const file of readdirSync(join(site, "data")).filter((name) => name.endsWith(".parquet")))
    query(readFileSync(join(site, "data", file)), `CREATE OR REPLACE VIEW ${file.split(".")[0]} AS FROM $file`);
  for (const name of names) {
    const queries = await exhibit(page, name).locator("pre code").allTextContents();
    const labels = await exhibit(page, name).locator(".downloads").getByText(/^CSV/).allTextContents();
    expect(labels, name).toHaveLength(queries.length);
    for (const [index, sql] of queries.entries()) {
      const rows = await csvOf(page, name, labels[index]);
      const columns = rows.columns.filter((column) => column !== "simulated");
      const answer = query(Uint8Array.of(), sql);
      expect(Object.keys(answer[0]), name).toEqual(columns);
      const lines = (all: any[]) => all.map((row) => columns.map((column) => row[column] ?? "").join());
      expect(lines(rows), name).toEqual(lines(answer));
    }
  }
}

/** The texts of a figure's ticks that touch a neighbour. */
const overprinted = (page: Page) =>
  page.locator('.sheet:visible [aria-label$="axis tick label"]').evaluateAll((axes) =>
    axes.flatMap((axis) => {
      const boxes = Array.from(axis.children, (label) => label.getBoundingClientRect());
      const touches = (a: DOMRect, b?: DOMRect) =>
        b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      return boxes.flatMap((box, i) => (touches(box, boxes[i + 1]) ? [axis.children[i].textContent] : []));
    }),
  );

const ticksOf = (page: Page, name: string, axis: string) =>
  exhibit(page, name).locator(`[aria-label="${axis}-axis tick label"] text`).allTextContents();

describeInBrowser("the maps of real pictures", () => {
  const report = useSharedReport("aracaju");
  const joint = async () => (await report.table("catalogue")).filter((row) => row.solution === "joint");

  async function expectRegionListed(page: Page, from: number[], to: number[]) {
    await soon(() => choicesOf(page).lat).toBeDefined();
    await soon(() => sqlOf(page, "catalogue")).toContain(
      `lat_deg BETWEEN ${choicesOf(page).lat.replace(",", " AND ")}`,
    );
    const [[west, east], [south, north]] = [choicesOf(page).lon, choicesOf(page).lat].map(endsOf);
    const solved = (await joint()).filter(({ status }) => status === "solved");
    const listed = (await csvOf(page, "catalogue")).map(({ id }) => id).sort();
    const within = solved.filter(
      (r) => r.lon_deg >= west && r.lon_deg <= east && r.lat_deg >= south && r.lat_deg <= north,
    );
    expect(listed).toEqual(within.map(({ id }) => id).sort());
    // The corners are counted from the middle of the map.
    const { place, middle } = await locator(page);
    const boxed = solved.filter((row) =>
      place(row)?.every((px, i) => px - middle[i] > from[i] && px - middle[i] < to[i]),
    );
    expect(boxed.length).toBeGreaterThan(20);
    expect(listed).toEqual(expect.arrayContaining(boxed.map(({ id }) => id)));
    expect(listed.length).toBeLessThan(1.6 * boxed.length);
  }

  it("Craters: singles out a crater, lists a region, and gives the rows of its SQL", async () => {
    const page = await report.open("craters.html?search=tycho");
    const craters = await joint();
    const map = exhibit(page, "map");
    expect(await map.locator("text", { hasText: "Tycho" }).allTextContents()).toEqual(["Tycho"]);
    const named = craters.filter(({ name }) => /tycho/i.test(name));
    expect((await csvOf(page, "catalogue")).length).toBe(named.length);
    expect((await cellsOf(page, "catalogue"))[0][0]).toBe("Tycho");
    await expectSqlToGiveCsv(page, report.folder, ["map", "crater", "residuals", "measurements", "catalogue"]);

    for (const zoom of ["1.50", "2.25", "3.38", "5.07"]) {
      const before = await map.locator("image").getAttribute("href");
      await page.getByRole("group", { name: "Crater map" }).press("+");
      await soon(() => choicesOf(page).zoom).toBe(zoom);
      await soon(async () => (await map.locator("image").getAttribute("href")) === before).toBe(false);
    }
    const ring = (await map.locator('[stroke="#e0bc1c"] circle').boundingBox())!;
    const frame = (await map.locator("svg.map").boundingBox())!;
    expect(Math.abs(ring.y + ring.height / 2 - frame.y - frame.height / 2)).toBeLessThan(1);
    const { id } = named.find(({ name }) => name === "Tycho");
    for (const name of ["the photographs", "the librations", "the method"])
      expect(await page.getByRole("link", { name, exact: true }).getAttribute("href")).toContain(`crater=${id}`);

    await page.getByLabel("Find a crater").fill("MÖSTING a");
    await soon(async () => (await cellsOf(page, "catalogue"))[0][0]).toBe("Mösting A");
    await page.getByLabel("Find a crater").fill("");
    await soon(() => captionOf(page, "catalogue")).toContain("5,968 craters, of which 2 could not be solved");
    expect(await captionOf(page, "map")).toContain("5,966 craters");
    await page.getByLabel("Colour by").selectOption("n_exposures");
    const scale = map.locator('[aria-label="Colour scale: Exposures"] g text');
    await soon(() => scale.allTextContents()).toEqual(["1", "2", "3"]);

    await page.getByLabel("Libration in longitude").fill("7");
    await page.getByLabel("Libration in latitude").fill("-6");
    await page.getByLabel("Chooses a region").check();
    await settle(page);
    const { middle } = await locator(page);
    await page.mouse.move(middle[0] + 250, middle[1] + 200);
    await page.mouse.down();
    await page.mouse.move(middle[0] - 100, middle[1] - 50, { steps: 2 });
    await page.mouse.up();
    await expectRegionListed(page, [-100, -50], [250, 200]);
    expect(await map.locator('[aria-label="region"]').count()).toBe(1);
    await expectSqlToGiveCsv(page, report.folder, ["catalogue"]);

    await page.getByLabel("Region’s latitudes (°), from").fill("20");
    await page.getByLabel("Region’s latitudes (°), to").fill("-30");
    await soon(() => sqlOf(page, "catalogue")).toContain("lat_deg BETWEEN -30 AND 20");
  });

  it("Craters on a phone: fingers zoom, move and choose, and the address is answered", async () => {
    const page = await report.open("craters.html?crater=Nowhere&sort=colour", PHONE);
    expect(await page.locator(".refusal").allInnerTexts()).toEqual([
      expect.stringContaining("no crater of that name or id"),
      expect.stringContaining("no such column"),
    ]);
    for (const name of ["catalogue", "measurements"]) {
      const third = (await exhibit(page, name).locator("th").nth(2).boundingBox())!;
      expect(third.x + third.width).toBeLessThan(390);
    }

    const { middle } = await locator(page);
    const at = (x: number, y: number) => [middle[0] + x, middle[1] + y];
    await touch(page, [at(-30, 0), at(-90, 0)], [at(30, 0), at(90, 0)]);
    await soon(() => choicesOf(page).zoom).toBe("3.00");
    expect(await page.evaluate(() => visualViewport!.scale)).toBe(1);
    await page.waitForSelector(".explorer.held");

    const { radius } = await locator(page);
    await touch(page, [at(0, 60), at(0, -90)]);
    await soon(() => endsOf(choicesOf(page).centre)[1]).toBeCloseTo(-150 / radius, 2);

    await page.getByLabel("Chooses a region").tap();
    await page.waitForSelector(".explorer.choosing");
    const now = (await locator(page)).middle;
    await touch(page, [now.map((px) => px - 60), now.map((px) => px + 70)]);
    await expectRegionListed(page, [-60, -60], [70, 70]);

    const crater = (await joint()).find(({ name }) => name === "Albategnius");
    const [x, y] = (await locator(page)).place(crater)!;
    await page.touchscreen.tap(x, y);
    await soon(() => choicesOf(page).crater).toBe(crater.id);
    await page.goBack();
    await soon(() => choicesOf(page).crater).toBe("Nowhere");

    await page.evaluate(() => (history.pushState(null, "", "?crater=Byrd+C"), dispatchEvent(new Event("popstate"))));
    await soon(() => page.locator(".status").first().innerText()).toContain("Byrd C is chosen, but was not solved");
  });

  it("Librations on a phone: a tap keeps the box, and an unsolved crater is named", async () => {
    const page = await report.open("librations.html?lon=4,1&crater=8028&from=2030-02-30", PHONE);
    expect(await page.locator(".refusal").allInnerTexts()).toEqual([
      expect.stringContaining("reversed"),
      expect.stringContaining("Byrd C was not solved"),
      expect.stringContaining("no date"),
    ]);
    const out = (await report.table("exposures")).filter((row) => row.libration_lon_deg >= 1).length;
    expect(await captionOf(page, "coverage")).toContain(`${out} left out`);
    await exhibit(page, "coverage")
      .locator(".brush .overlay")
      .tap({ position: { x: 20, y: 20 } });
    await pickCrater(page, "tycho");
    await soon(() => captionOf(page, "own")).toContain("Tycho");
    expect(choicesOf(page).lon).toBe("4,1");
    const link = page.getByRole("link", { name: "measurements of Tycho" });
    expect(await link.getAttribute("href")).toContain(`crater=${choicesOf(page).crater}`);

    expect(await overprinted(page)).toEqual([]);
    expect(await ticksOf(page, "spread", "y")).toEqual(["0", "1", "0", "1", "0", "1"]);
    expect(await exhibit(page, "spread").locator('[aria-label="y-axis tick"] > *').count()).toBe(6);
    expect(await page.locator("main").innerText()).not.toContain("stars in the field");
    expect(await textOf(page, "plan")).not.toContain("Stars");
  });

  it("Figure: gives the rms against the terrain with its caveat, and keeps to the near side", async () => {
    const page = await report.open("figure.html?against=lon");
    const differences = await report.table("comparison_differences");
    const squares = differences.reduce((sum, row) => sum + row.height_difference_km ** 2, 0);
    const note = await page.locator("#scatter-note").innerText();
    expect(note).toContain(`by ${Math.round(1000 * Math.sqrt(squares / differences.length))}\u00a0m rms before`);
    expect(note).toContain("All of them were matched against this same terrain");
    expect((await ticksOf(page, "profile", "x")).map(numberOf)).toEqual([-90, -60, -30, 0, 30, 60, 90]);
    expect(await overprinted(page)).toEqual([]);
    const names = ["profile", "shape", "comparison", "scatter", "agreement", "differences", "disagreements"];
    await expectSqlToGiveCsv(page, report.folder, names);
    const labels = exhibit(page, "shape").locator("tbody tr").first().locator(".numeric");
    expect(await labels.evaluateAll((cells) => cells.map((cell) => cell.dataset.heading))).toContain("σ, whole Moon");
  });
});

describeInBrowser("the librations of a simulated campaign", () => {
  const report = useSharedReport("noisy");

  it("plans from the reader's today or a chosen date, as selenet plan does", async () => {
    const command = runSelenet(["plan", campaignPath("noisy"), "--from", "2031-03-15", "--count", "1", "--csv"]);
    const page = await report.blank({ timezoneId: "Asia/Tokyo" });
    await page.clock.setFixedTime("2029-06-30T20:00Z");
    await page.goto(report.address("librations.html"));
    await soon(() => sqlOf(page, "plan")).toContain("2029-07-01");
    await settle(page);
    expect(await page.getByLabel("Nights from").inputValue()).toBe("2029-07-01");
    expect(choicesOf(page)).toEqual({});
    const nights = await report.table("plan_nights");
    const best = (from: string, to: string) =>
      nights.filter(({ utc }) => utc > from && utc < to).sort((a, b) => b.gain_percent - a.gain_percent);
    const shown = best("2029-07-01", "2030-07-01").slice(0, 20);
    expect((await cellsOf(page, "plan")).map(([utc, rank]) => [utc, rank])).toEqual(
      shown.map(({ utc }, i) => [utc.slice(0, 16).replace("T", " "), String(i + 1)]),
    );
    const marked = await csvOf(page, "coverage", "CSV: plan");
    expect(marked.map((row) => Number(row.libration_lon_deg))).toEqual(
      shown.slice(0, 5).map((row) => row.libration_lon_deg),
    );
    expect(await captionOf(page, "coverage")).toContain("could not use 1 more");

    await page.getByLabel("Leave out longitudes (°), from").fill("-5");
    await page.getByLabel("Nights from").fill("2031-03-15");
    await soon(() => sqlOf(page, "plan")).toContain("2031-03-15");
    await settle(page);
    expect(choicesOf(page).from).toBe("2031-03-15");
    const [[first], [planned]] = [await csvOf(page, "plan"), csvParse((await command).stdout)];
    expect(Math.abs(Date.parse(`${first.utc}Z`) - Date.parse(planned.utc))).toBeLessThan(12 * 3600e3);
    expect(Number(first.gain_percent) / Number(planned.gain_percent)).toBeCloseTo(1, 1);
    await expectSqlToGiveCsv(page, report.folder, ["coverage", "spread", "own", "height-error", "plan"]);
    expect(await download(page, "shifts", "SQL")).toMatch(/^-- This gives the sums of equation 20, not the rows/);
    const largest = (await cellsOf(page, "again")).at(-1)!.at(-1);
    expect(largest).toMatch(/^\d+,\d{3}$/);
    expect(await captionOf(page, "again")).toContain("The craters are fewer here");
    expect(numberOf((await recordOf(page, "again")).Craters)).toBe(1162);

    await page.getByLabel("Nights from").fill("2040-01-01");
    await soon(() => textOf(page, "plan")).toContain("Its nights end on 2036-11-30");
  });

  it("says without scripts that its date is not today's, and prints no empty figure", () => {
    const [page, paper] = ["librations", "print"].map((name) =>
      readFileSync(join(report.folder, `${name}.html`), "utf8"),
    );
    for (const html of [page, paper]) expect(html).toContain("is not today’s date");
    expect([page, paper].map((html) => html.includes("exhibit-shifts"))).toEqual([true, false]);
  });
});

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "d3";
import { expect, it } from "vitest";
import { POLICY } from "../../loaders/site/surround.js";
import { type HostFaults, PAGES, serveFolder } from "../support/browser.js";
import { ROOT } from "../support/paths.js";
import {
  brush,
  captionOf,
  cellsOf,
  choicesOf,
  csvOf,
  describeInBrowser,
  download,
  exhibit,
  numberOf,
  pickCrater,
  pictureOf,
  pickCrater,
  recordOf,
  settle,
  soon,
  sqlOf,
  textOf,
  useSharedReport,
} from "./support.js";

describeInBrowser("the report of the full-size campaign", () => {
  const report = useSharedReport("noisy");
  const site = report.folder;
  const solved = async (solution: string) =>
    (await report.table("catalogue")).filter((row) => row.solution === solution && row.status === "solved");

  it("Overview: states the tables' numbers, and redraws for another solution", async () => {
    const page = await report.open("");
    const joint = await solved("joint");
    const abstract = await page.locator(".abstract").innerText();
    expect(abstract).toContain(`${joint.length.toLocaleString("en")} craters`);
    expect(abstract).toContain(`${Math.round(1000 * median(joint, (row) => row.sigma_zeta_km)!)}\u00a0m towards Earth`);
    expect(await page.locator("main").innerText()).toMatch(/Calibration errors do not average out/);
    expect(page.tablesLoaded().sort()).toEqual(["catalogue", "error_budget"]);

    const before = await pictureOf(page, "map");
    await page.getByLabel("Independent").check();
    await soon(() => sqlOf(page, "map")).toContain("solution = 'independent'");
    expect(await pictureOf(page, "map")).not.toBe(before);
    await soon(() => choicesOf(page)).toEqual({ solution: "independent" });

    const [first] = await csvOf(page, "map");
    expect(Number(first.height_km)).toBe((await solved("independent")).find(({ id }) => id === first.id).height_km);
    expect(first.simulated).toBe("true");
  });

  it("draws dense marks as a few paths, and exports them in black on white", async () => {
    const page = await report.open("index.html", { colorScheme: "dark" });
    expect(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)).toBe(
      "rgb(21, 23, 27)",
    );
    const svg = await download(page, "map", "SVG");
    expect(svg).toBe(readFileSync(join(site, "figures", "overview-map.svg"), "utf8"));
    // Each crater is a dot and its outline.
    expect(svg.match(/h\.01/g)!.length).toBe(2 * (await solved("joint")).length);
    expect(svg).not.toMatch(/foreignObject|currentColor|var\(|href="[^d]/);
    for (const text of ["Figure 1.1", "Height (km)", "Simulated data"]) expect(svg).toContain(text);
    const decoded = page.evaluate(async (source) => {
      const image = Object.assign(new Image(), {
        src: URL.createObjectURL(new Blob([source], { type: "image/svg+xml" })),
      });
      await image.decode();
      return image.width;
    }, svg);
    expect(await decoded).toBe(680);

    await page.emulateMedia({ media: "print" });
    expect(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)).toBe(
      "rgb(255, 255, 255)",
    );
    expect(await page.locator(".tools:visible, nav:visible").count()).toBe(0);
    expect(await page.locator(".simulated").isVisible()).toBe(true);
  });

  it("Method: typesets the equations that it needs, and its worked example adds up", async () => {
    const page = await report.open("method.html");
    const numbers = await page.locator(".equation:has(.katex) .number").allInnerTexts();
    // Its clock keeps UTC and its stars are in the ICRS, so it needs neither UT2 and UT0 nor FK4's equinox.
    const needed = Array.from({ length: 22 }, (_, i) => i + 1).filter((n) => ![13, 15, 16, 18].includes(n));
    expect(numbers.sort()).toEqual(needed.map((n) => `(${n})`).sort());
    expect(await exhibit(page, "lamps").locator('[aria-label*="telescope"] circle[r="4.5"]').count()).toBe(8);

    expect(await page.locator('[rel~="prev"]').innerText()).toBe("Overview");
    await page.getByLabel("Exposure", { exact: true }).selectOption("L007");
    const exposure = (await report.table("exposures")).find((row) => row.exposure === "L007");
    await soon(async () => (await recordOf(page, "time")).TT).toBe(exposure.tt);
    await soon(() => sqlOf(page, "crater")).toContain("'L007'");
    const { id } = (await report.table("residuals")).filter((row) => row.exposure === "L007" && row.used)[5];
    await pickCrater(page, id);
    await soon(() => sqlOf(page, "crater")).toContain(`id = '${id}'`);
    const [{ crater, ...texts }] = await csvOf(page, "crater");
    const row = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Number(text)]));
    expect(row.a_arcsec_mm * row.x_mm + row.b_arcsec_mm * row.y_mm + row.c_arcsec).toBeCloseTo(
      row.standard_x_arcsec,
      2,
    );
    expect(row.d_arcsec_mm * row.x_mm + row.e_arcsec_mm * row.y_mm + row.f_arcsec).toBeCloseTo(
      row.standard_y_arcsec,
      2,
    );
    const entry = (await solved("independent")).find((each) => each.id === id);
    expect(crater).toBe(entry.name);
    await soon(async () => numberOf((await recordOf(page, "solution"))["ζ (km)"])).toBeCloseTo(entry.zeta_km, 3);
  });

  it("Librations: solves equation 20 again, to 1 cm of the loader with nothing brushed out", async () => {
    const page = await report.open("librations.html");
    const published = new Map((await solved("independent")).map((row) => [row.id, row]));
    const own = await csvOf(page, "shifts");
    expect(own.length).toBe(published.size);
    for (const row of own) {
      const entry = published.get(row.id);
      expect(Number(row.n_exposures)).toBe(entry.n_exposures);
      for (const axis of ["xi", "eta", "zeta"]) {
        expect(Math.abs(Number(row[`${axis}_km`]) - entry[`${axis}_km`])).toBeLessThan(1e-5);
        expect(Number(row[`sigma_${axis}_m`]) / 1000 / entry[`sigma_${axis}_km`]).toBeCloseTo(1, 4);
      }
    }

    const sigmas = async () => (await cellsOf(page, "again"))[3].slice(1).map(numberOf);
    await brush(page, "coverage", [0.5, 0.02], [0.98, 0.98]);
    await soon(async () => (await sigmas())[1]).toBeGreaterThan(1.2 * (await sigmas())[0]);
    const [low, high] = choicesOf(page).lon.split(",").map(Number);
    const used = (await report.table("exposures")).filter((row) => row.kind === "moon" && row.status === "used");
    const out = used.filter((row) => row.libration_lon_deg >= low && row.libration_lon_deg <= high).length;
    expect(await captionOf(page, "coverage")).toContain(`${used.length - out} kept and ${out} left out`);

    const linked = await report.open(page.url());
    expect(await cellsOf(linked, "again")).toEqual(await cellsOf(page, "again"));
    await linked.getByLabel("Leave out longitudes (°), from").fill("-20");
    await soon(() => textOf(linked, "shifts")).toContain("cannot fix any crater");
    await linked.getByRole("button", { name: "Restore all" }).click();
    await soon(() => captionOf(linked, "coverage")).toContain("0 left out");

    const crater = published.get("594");
    await pickCrater(linked, crater.id);
    await soon(() => sqlOf(linked, "own")).toContain("'594'");
    expect((await csvOf(linked, "own")).filter((row) => row.used === "true").length).toBe(crater.n_exposures);
  });

  it("Plates: shows any exposure, with what was rejected on it", async () => {
    const page = await report.open("plates.html");
    const { exposure } = (await report.table("rejections")).findLast((row) => row.kind === "crater");
    await page.getByLabel("Exposure", { exact: true }).selectOption(exposure);
    for (const name of ["moon", "rejected", "turner"]) await soon(() => sqlOf(page, name)).toContain(`'${exposure}'`);
    const count = async (table: string, wanted: (row: any) => boolean = () => true) =>
      (await report.table(table)).filter((row) => row.exposure === exposure && wanted(row)).length;
    expect((await csvOf(page, "moon")).length).toBe(await count("residuals", (row) => row.solution === "joint"));
    expect((await csvOf(page, "field")).length).toBe((await count("star_residuals")) + (await count("mark_residuals")));
    expect((await cellsOf(page, "turner")).length).toBe(await count("turner_iterations"));
    expect((await cellsOf(page, "rejected")).length).toBe(await count("rejections"));

    const before = await pictureOf(page, "moon");
    await page.getByLabel("Length of the residuals").press("End");
    await soon(() => pictureOf(page, "moon")).not.toBe(before);

    // The campaign's truth plants a wrong clock on this one.
    await page.getByLabel("Exposure", { exact: true }).selectOption("L104");
    await soon(() => page.locator(".status").innerText()).toContain("L104 was not used");
    await soon(() => textOf(page, "rejected")).toContain("clock");
    await page.getByLabel("Exposure", { exact: true }).selectOption("K1");
    await soon(() => textOf(page, "moon")).toContain("A calibration does not show the Moon");
  });

  it("Residuals: a filter set in one figure reaches the others", async () => {
    const page = await report.open("residuals.html");
    const residuals = (await report.table("residuals")).filter((row) => row.solution === "joint");
    const shown = (rows: unknown[]) => `The ${rows.length.toLocaleString("en")} measurements`;
    const used = residuals.filter((row) => row.used);
    expect(await captionOf(page, "normal")).toContain(shown(used));

    await brush(page, "sun", [0.1, 0.5], [0.4, 0.5]);
    const [low, high] = choicesOf(page).sun.split(",").map(Number);
    const lit = used.filter((row) => row.sun_altitude_deg >= low && row.sun_altitude_deg <= high);
    await soon(() => captionOf(page, "normal")).toContain(shown(lit));

    await page.getByLabel("Zenith distance (°), to").fill("40");
    const highUp = new Set(
      (await report.table("exposures")).filter((row) => row.zenith_distance_deg <= 40).map((row) => row.exposure),
    );
    const both = lit.filter((row) => highUp.has(row.exposure));
    await soon(() => captionOf(page, "normal")).toContain(shown(both));
    await soon(() => sqlOf(page, "disc")).toContain("zenith_distance_deg <= 40");
    expect((await csvOf(page, "disc")).reduce((sum, row) => sum + Number(row.measurements), 0)).toBe(both.length);

    await brush(page, "exposures", [0.05, 0.5], [0.5, 0.5]);
    await soon(() => sqlOf(page, "normal")).toMatch(/tt_mjd BETWEEN 4\d{4}/);
    await brush(page, "disc", [0.5, 0.1], [0.9, 0.5]);
    await soon(() => sqlOf(page, "sun")).toContain("eta_km BETWEEN");

    await page.getByRole("button", { name: "Clear the filters" }).click();
    await page.getByLabel("Include rejected measurements").check();
    await soon(() => captionOf(page, "normal")).toContain(shown(residuals));
    await page.getByLabel("Kind of item").selectOption("exposure");
    await soon(async () => (await cellsOf(page, "rejections")).map(([exposure]) => exposure)).toEqual(["L104"]);
    expect(await textOf(page, "components")).toContain("craters");
  });

  it("Residuals: a drag survives an answer that arrives in the middle of it", async () => {
    const page = await report.open("residuals.html");
    await brush(page, "sun", [0.5, 0.5], [0.9, 0.5], 0, async () => {
      await page.getByLabel("Include rejected measurements").evaluate((box: HTMLElement) => box.click());
      await soon(() => sqlOf(page, "sun")).not.toContain("used");
    });
    // The axis runs from 0° to 90°.
    const [low, high] = choicesOf(page).sun.split(",").map(Number);
    expect(Math.abs(low - 45)).toBeLessThan(0.5);
    expect(Math.abs(high - 81)).toBeLessThan(0.5);
  });

  it("Craters: turns, zooms, picks and sorts", async () => {
    const page = await report.open("craters.html");
    const joint = await solved("joint");

    // An orthographic view from longitude 0, latitude 0, with east to the right.
    const crater = joint.find(({ name }) => name === "Bancroft");
    const [lon, lat] = [crater.lon_deg, crater.lat_deg].map((degrees) => (degrees * Math.PI) / 180);
    const map = exhibit(page, "map").locator("svg.map");
    const { width, height } = (await map.boundingBox())!;
    const radius = height / 2 - 18;
    const position = { x: width / 2 + radius * Math.cos(lat) * Math.sin(lon), y: height / 2 - radius * Math.sin(lat) };
    await map.hover({ position });
    await soon(() => map.locator('[aria-label="tip"]').textContent()).toMatch(/Bancroft.*Longitude: −6\./);
    await map.click({ position });
    await soon(() => captionOf(page, "measurements")).toContain("Bancroft");
    await soon(() => sqlOf(page, "measurements")).toContain(`'${crater.id}'`);
    expect((await csvOf(page, "measurements")).filter((row) => row.used === "true").length).toBe(crater.n_exposures);

    for (const change of [
      () => page.getByLabel("Libration in longitude").fill("7"),
      () => page.getByLabel("Libration in latitude").fill("-5"),
      () => page.getByLabel("Colour by").selectOption("correction_m"),
      () => page.getByLabel("Error ellipses").check(),
      () => page.getByLabel("Independent").check(),
      () => page.getByLabel("Zoom", { exact: true }).fill("3"),
      () => page.getByRole("group", { name: "Crater map" }).press("ArrowDown"),
      () => map.dragTo(map, { sourcePosition: { x: 300, y: 300 }, targetPosition: { x: 200, y: 300 } }),
    ]) {
      const before = await pictureOf(page, "map");
      await change();
      await soon(() => pictureOf(page, "map")).not.toBe(before);
    }
    await soon(() => choicesOf(page)).toMatchObject({
      crater: crater.id,
      l: "7",
      b: "-5",
      ellipses: "yes",
      zoom: "3.00",
    });
    const linked = await report.open(page.url());
    expect(await download(linked, "map", "SVG")).toBe(await download(page, "map", "SVG"));

    const heading = exhibit(page, "catalogue").getByRole("button", { name: /^Height/ });
    const byHeight = (await solved("independent")).sort((a, b) => a.height_km - b.height_km);
    await heading.press("Enter");
    await soon(async () => (await cellsOf(page, "catalogue"))[0][0]).toBe(byHeight[0].name);
    await page.keyboard.press("Enter");
    await soon(async () => (await cellsOf(page, "catalogue"))[0][0]).toBe(byHeight.at(-1).name);
    await exhibit(page, "catalogue").getByRole("button", { name: "Next" }).click();
    expect((await cellsOf(page, "catalogue"))[0][0]).toBe(byHeight.at(-16).name);
  });

  it("Figure: lists each shape, and says what cannot be determined", async () => {
    const page = await report.open("figure.html");
    expect(await page.locator("main").innerText()).toContain("A near-side network cannot determine");
    await page.getByLabel("Ellipsoid").check();
    const ellipsoid = (await report.table("figure")).filter(({ model }) => model === "ellipsoid");
    await soon(async () => (await cellsOf(page, "shape")).map((row) => row.at(-1))).toEqual(
      ellipsoid.map(({ determined }) => (determined ? "yes" : "no")),
    );
    await page.getByLabel("Latitude").check();
    await soon(() => exhibit(page, "profile").locator(".exhibit").textContent()).toContain("Latitude (°)");
  });

  it("Reproduce: offers every file, and answers SQL over every table", async () => {
    const page = await report.open("reproduce.html", { timezoneId: "America/Los_Angeles" });
    const manifest = JSON.parse(readFileSync(join(site, "data", "manifest.json"), "utf8"));
    const text = await page.locator("main").innerText();
    for (const { sha256 } of [...manifest.inputs, ...manifest.reference]) expect(text).toContain(sha256);
    const links = await page.locator("a[download]").evaluateAll((all) => all.map((link) => link.getAttribute("href")!));
    for (const { name } of [...manifest.outputs, { name: "campaign.zip" }]) expect(links).toContain(`data/${name}`);
    expect(links.filter((link) => !existsSync(join(site, link)))).toEqual([]);

    const ask = async (query: string) => {
      await page.getByLabel("Query").fill(query);
      await page.getByLabel("Query").press("Control+Enter");
      await soon(() => sqlOf(page, "answer")).toBe(query);
    };
    const tables = Object.entries<{ rows: number }>(manifest.tables);
    await ask(`select ${tables.map(([name]) => `(select count(*) from ${name}) as ${name}_rows`).join(", ")}`);
    expect(await cellsOf(page, "answer")).toEqual([tables.map(([, { rows }]) => String(rows))]);
    await ask("select no_such_column from catalogue");
    expect(await textOf(page, "answer")).toContain("no_such_column");
    await ask("select 1 as x_3, 2 as x, 3 as x, [date '1965-12-22'] as days, -1.5 as d");
    expect(await cellsOf(page, "answer")).toEqual([["1", "2", "3", "[1965-12-22]", "-1.5"]]);
    expect(await download(page, "answer", "CSV")).toBe("x_3,x,x,days,d,simulated\n1,2,3,[1965-12-22],-1.5,true\n");
  });

  it("shows its figures without scripts, and DuckDB then changes nothing in the layout", async () => {
    const plain = await report.blank({ javaScriptEnabled: false });
    let figures = 0;
    for (const name of PAGES) {
      await plain.goto(report.address(`${name}.html`));
      figures += await plain.locator(".figure .sheet:visible").count();
      expect(await plain.locator(".failure:visible, .exhibit:empty, .control:visible").count()).toBe(0);
    }
    expect(figures).toBeGreaterThanOrEqual(15);
    expect(readdirSync(join(site, "figures")).filter((name) => name.endsWith(".svg"))).toHaveLength(figures);

    const page = await report.blank({ viewport: { width: 390, height: 800 } });
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    await page.route("**/duckdb-eh.wasm.gz", async (route) => (await held, route.continue()));
    await page.goto(report.address("craters.html"));
    await page.evaluate(() => document.fonts.ready);
    const layout = () =>
      page
        .locator("figure, h2")
        .evaluateAll((all) => all.map((each) => Math.round(each.getBoundingClientRect().bottom)));
    const before = await layout();
    release();
    await settle(page);
    expect(await layout()).toEqual(before);
  });

  it("prints as one paper, with every figure under its own number and no dead link", async () => {
    const page = await report.open("print.html");
    const labels = await page.locator(".figure .label").allInnerTexts();
    // That one is empty until a reader leaves exposures out.
    const printed = readdirSync(join(site, "figures")).filter((name) => name !== "librations-shifts.svg");
    expect(new Set(labels).size).toBe(printed.filter((name) => name.endsWith(".svg")).length);
    expect(await page.locator("h2").allInnerTexts()).toContain("2\u2002Method");
    expect(await page.locator(".references").innerText()).toContain("Varaksina");
    expect(await page.locator("main :is(input, select, button, textarea):visible").count()).toBe(0);
    const dead = await page
      .locator('main a[href^="#"]')
      .evaluateAll((links) =>
        links.map((link) => link.getAttribute("href")!).filter((to) => !document.getElementById(to.slice(1))),
      );
    expect(dead).toEqual([]);
    expect(page.tablesLoaded()).toEqual([]);
  });

  it("keeps its figures when DuckDB cannot load, and says why", async () => {
    for (const [file, answer, cause] of [
      ["duckdb-eh.wasm.gz", { status: 404 }, "the server answered 404"],
      ["duckdb-eh.wasm.gz", { body: "<html>Not found</html>" }, "WebAssembly"],
      ["catalogue.parquet", { status: 403 }, "catalogue.parquet could not be fetched"],
    ] as const) {
      const page = await report.blank();
      await page.route(`**/${file}`, (route) => route.fulfill(answer));
      await page.goto(report.address("index.html"));
      expect(await page.getByRole("alert").innerText()).toContain(cause);
      expect(await page.locator("svg.map:visible").count()).toBe(1);
    }
  });

  const policy = (text: string) => ({ headers: { "Content-Security-Policy": text } });
  it.each<[string, HostFaults]>([
    ["Content-Security-Policy forbids this page’s scripts", policy("default-src 'self'")],
    ["Content-Security-Policy (worker-src)", policy("default-src 'self' 'unsafe-inline'")],
    ["sends scripts as text/plain", { scriptType: "text/plain", headers: { "X-Content-Type-Options": "nosniff" } }],
    ["folders whose names begin with _", { missing: /^_/ }],
    ["lacks its final slash", { slashless: true }],
  ])("keeps its figures where a host gets in the way: %s", async (cause, faults) => {
    const host = await serveFolder(site, faults);
    const page = await report.blank();
    await page.goto(faults.slashless ? host.url.slice(0, -1) : host.url);
    expect(await page.getByRole("alert").innerText()).toContain(cause);
    expect(await page.locator("main").innerText()).not.toContain("Loading");
    expect(await page.locator("svg.map:visible").count()).toBe(1);
    host.close();
  });

  it("works under the policy that the manual gives", async () => {
    expect(readFileSync(join(ROOT, "docs", "publishing.md"), "utf8")).toContain(POLICY);
    const host = await serveFolder(site, policy(POLICY));
    const page = await report.blank();
    await page.goto(`${host.url}craters.html?l=5&search=tycho`);
    await soon(() => captionOf(page, "measurements")).toContain("Tycho");
    await soon(() => pictureOf(page, "map")).toContain("data:image/jpeg");
    expect(await page.getByRole("alert").count()).toBe(0);
    host.close();
  });
});

// Times `selenet report`, each page's first figure, and its controls: npm run bench:report [-- CAMPAIGN_PICTURES_OR_SITE]
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "d3";
import type { Browser, Page } from "playwright-core";
import { launchBrowser, PAGES, serveFolder } from "../test/support/browser.js";

const LOADS = 3;
const USES = 7;
const PATIENCE_MS = 300_000;

/** A field's selector, and the figure or table that answers it last. */
const CONTROLS: Record<string, [label: string, field: string, exhibit: string][]> = {
  index: [["solution", "[name=solution]", "errors"]],
  method: [["crater", "[role=combobox]", "solution"]],
  librations: [
    ["leave out and solve again", "[name=lon-from]", "shifts"],
    ["crater", "[role=combobox]", "own"],
  ],
  photographs: [["crater", "[role=combobox]", "cut-outs"]],
  plates: [["exposure", "[name=exposure]", "moon"]],
  residuals: [
    ["Sun's altitude", "[name=sun-from]", "disc"],
    ["solution", "[name=solution]", "disc"],
  ],
  craters: [
    ["libration", "[name=l]", "map"],
    ["solution", "[name=solution]", "map"],
  ],
  figure: [["abscissa", "[name=against]", "profile"]],
};

const LINE = { bytesPerMs: 20e6 / 8 / 1000, latencyMs: 20 };

// These two run in the page, as text because the TypeScript loader adds helpers to functions.
/** The frame after the first figure or table is whole, the styles have come, and any picture in it has loaded. */
const WATCH_FIRST_FIGURE = `requestAnimationFrame(function look() {
  const first = document.querySelector("figure:has(> .tools) .exhibit") ?? (document.querySelector("footer") && document.body);
  const pictures = Array.from(first?.querySelectorAll("image") ?? [], (image) => image.getAttribute("href"));
  const styled = Array.from(document.querySelectorAll("link[rel~=stylesheet]")).every((link) => link.sheet);
  if (first && styled && pictures.every((address) => performance.getEntriesByName(new URL(address, location).href).length)) setTimeout(() => (window.firstFigureMs = performance.now()));
  else requestAnimationFrame(look);
})`;

/** From the input event to the frame after the last redraw of any figure, once `exhibit` has been redrawn. */
const USE_CONTROL = `(selector, exhibit, turn) => new Promise((resolve) => {
  const fields = document.querySelectorAll(selector);
  if (fields.length === 0 || !document.getElementById("exhibit-" + exhibit)) return resolve(null);
  const field = fields[turn % fields.length];
  if (field.type === "radio") field.checked = true;
  else if (field.options) field.selectedIndex = (field.selectedIndex + 1) % field.options.length;
  else field.value = field.role === "combobox" ? "abcdefgh"[turn] : turn;
  let last, quiet, answered = false;
  const observer = new MutationObserver((changes) => {
    answered ||= changes.some(({target}) => target.closest("#exhibit-" + exhibit));
    clearTimeout(quiet);
    requestAnimationFrame(() => setTimeout(() => (last = performance.now())));
    if (answered) quiet = setTimeout(() => (observer.disconnect(), resolve(last - start)), 700);
  });
  for (const body of document.querySelectorAll(".exhibit")) observer.observe(body, {childList: true});
  const start = performance.now();
  field.dispatchEvent(new Event("input", {bubbles: true}));
  if (field.role === "combobox") field.dispatchEvent(new KeyboardEvent("keydown", {key: "Enter"}));
})`;

/** Opens a page with an empty cache over a slow line. */
async function openCold(browser: Browser, url: string): Promise<[Page, firstFigureMs: number]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.addInitScript(WATCH_FIRST_FIGURE);
  await page.goto(url, { waitUntil: "commit" });
  const shown = await page.waitForFunction<number>("window.firstFigureMs", null, {
    polling: 200,
    timeout: PATIENCE_MS,
  });
  return [page, await shown.jsonValue()];
}

async function timePage(browser: Browser, url: string, name: string): Promise<string> {
  const firstMs: number[] = [];
  const controls: string[] = [];
  let liveMs = NaN;
  for (let load = 1; load <= LOADS; load++) {
    const [page, ms] = await openCold(browser, `${url}${name}.html`);
    firstMs.push(ms);
    if (load === LOADS) {
      const isLive = "document.readyState !== 'loading' && !document.querySelector('[aria-busy=true], [inert]')";
      await page.waitForFunction(isLive, null, { polling: 100, timeout: PATIENCE_MS });
      liveMs = await page.evaluate("performance.now()");
    }
    for (const [label, field, exhibit] of load === LOADS ? (CONTROLS[name] ?? []) : []) {
      const times: (number | null)[] = [];
      for (let turn = 1; turn <= USES; turn++)
        times.push(await page.evaluate(`(${USE_CONTROL})("${field}", "${exhibit}", ${turn})`));
      if (times[0] !== null) controls.push(`${label} ${median(times)?.toFixed(0)} ms`);
    }
    await page.close();
  }
  const first = ((median(firstMs) ?? NaN) / 1000).toFixed(2);
  return `${name.padEnd(12)} ${first} s ${(liveMs / 1000).toFixed(1).padStart(6)} s   ${controls.join(", ")}`;
}

const campaign = process.argv[2] ?? join("data", "campaigns", "noisy");
const scratch = mkdtempSync(join(tmpdir(), "selenet-bench-"));
const site = existsSync(join(campaign, "index.html")) ? campaign : scratch;
const browser = await launchBrowser();
const server = await serveFolder(site, { line: LINE });
try {
  console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}, Chromium ${browser.version()}`);
  if (site === scratch) {
    const start = performance.now();
    execFileSync(process.execPath, [join("dist", "cli", "main.js"), "report", campaign, "--out", site], {
      stdio: "pipe",
    });
    console.log(`selenet report ${campaign}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  }
  console.log(`At 20 Mbit/s and 20 ms, with an empty cache and no compression:`);
  console.log(`the first figure (median of ${LOADS}), the controls ready, and each one's answer (median of ${USES})`);
  for (const name of [...PAGES, "print"]) console.log(await timePage(browser, server.url, name));
} finally {
  await browser.close();
  server.close();
  rmSync(scratch, { recursive: true, force: true });
}

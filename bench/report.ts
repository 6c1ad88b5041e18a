// Times `selenet report`, each page's first figure, and its controls: npm run bench:report [-- CAMPAIGN]
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "d3";
import type { Browser } from "playwright-core";
import { launchBrowser, PAGES, serveFolder } from "../test/support/browser.js";

const LOADS = 3;
const USES = 7;

/** A field's selector, and the figure or table that answers it last. */
const CONTROLS: Record<string, [label: string, field: string, exhibit: string][]> = {
  index: [["solution", "[name=solution]", "errors"]],
  method: [["crater", "[name=crater]", "solution"]],
  librations: [
    ["leave out and solve again", "[name=lon-from]", "shifts"],
    ["crater", "[name=crater]", "own"],
  ],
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

// These two run in the page, as text because the TypeScript loader adds helpers to functions.
const WATCH_FIRST_FIGURE = `new MutationObserver((_, observer) => {
  if (!document.querySelector(".exhibit :is(svg.map, svg[class^=plot], table)")) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => (window.firstFigureMs = performance.now())));
}).observe(document, {childList: true, subtree: true})`;

/** From the input event to the frame after the last redraw of any figure, once `exhibit` has been redrawn. */
const USE_CONTROL = `(selector, exhibit, turn) => new Promise((resolve) => {
  const fields = document.querySelectorAll(selector);
  if (fields.length === 0 || !document.getElementById("exhibit-" + exhibit)) return resolve(null);
  const field = fields[turn % fields.length];
  if (field.type === "radio") field.checked = true;
  else if (field.options) field.selectedIndex = (field.selectedIndex + 1) % field.options.length;
  else field.value = turn;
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
})`;

async function timePage(browser: Browser, url: string, name: string): Promise<string> {
  const firstMs: number[] = [];
  const controls: string[] = [];
  for (let load = 1; load <= LOADS; load++) {
    // A new context has an empty cache.
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await page.addInitScript(WATCH_FIRST_FIGURE);
    await page.goto(`${url}${name}.html`);
    await page.waitForFunction("window.firstFigureMs && !document.querySelector('[aria-busy=true]')", null, {
      polling: 200,
      timeout: 120_000,
    });
    firstMs.push(await page.evaluate("window.firstFigureMs"));
    for (const [label, field, exhibit] of load === LOADS ? (CONTROLS[name] ?? []) : []) {
      const times: (number | null)[] = [];
      for (let turn = 1; turn <= USES; turn++)
        times.push(await page.evaluate(`(${USE_CONTROL})("${field}", "${exhibit}", ${turn})`));
      if (times[0] !== null) controls.push(`${label} ${median(times)?.toFixed(0)} ms`);
    }
    await page.close();
  }
  return `${name.padEnd(11)} ${((median(firstMs) ?? NaN) / 1000).toFixed(1)} s   ${controls.join(", ")}`;
}

const campaign = process.argv[2] ?? join("data", "campaigns", "noisy");
const site = mkdtempSync(join(tmpdir(), "selenet-bench-"));
const browser = await launchBrowser();
const server = await serveFolder(site);
try {
  console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}, Chromium ${browser.version()}`);
  const start = performance.now();
  execFileSync(process.execPath, [join("dist", "cli", "main.js"), "report", campaign, "--out", site], {
    stdio: "pipe",
  });
  console.log(`selenet report ${campaign}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  console.log(`page        first figure (median of ${LOADS}), then each control's answer (median of ${USES})`);
  for (const name of PAGES) console.log(await timePage(browser, server.url, name));
} finally {
  await browser.close();
  server.close();
  rmSync(site, { recursive: true, force: true });
}

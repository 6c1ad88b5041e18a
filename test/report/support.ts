import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { csvParse } from "d3-dsv";
import { parquetReadObjects } from "hyparquet";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { findBrowser, launchBrowser, serveFolder } from "../support/browser.js";
import { BIN } from "../support/cli.js";
import { campaignPath, ROOT } from "../support/paths.js";

const PATIENCE_MS = 90_000;

/** Skipped, saying so, without a browser. Under CI it runs all the same, and so fails. */
export function describeInBrowser(title: string, suite: () => void) {
  if (findBrowser() || process.env.CI) return describe(title, suite);
  console.warn(`Skipped "${title}": it needs Chrome or Chromium on PATH or in CHROME_PATH.`);
  return describe.skip(title, suite);
}

/** Without blocking, since the test runner must keep answering. */
export function runSelenet(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  return promisify(execFile)(process.execPath, [BIN, ...args], options).then(
    (output) => ({ ...output, status: 0 }),
    ({ code, stdout, stderr }) => ({ status: code as number, stdout: stdout as string, stderr: stderr as string }),
  );
}

export async function readTable(site: string, name: string): Promise<any[]> {
  return parquetReadObjects({ file: new Uint8Array(readFileSync(join(site, "data", `${name}.parquet`))).buffer });
}

/** Waits for a value that the page is still working out. */
export const soon = <Value>(read: () => Value | Promise<Value>) => expect.poll(read, { timeout: PATIENCE_MS });

export const exhibit = (page: Page, name: string) => page.locator(`#exhibit-${name}`);
export const textOf = (page: Page, name: string) => exhibit(page, name).locator(".exhibit").innerText();
export const captionOf = (page: Page, name: string) => exhibit(page, name).locator("figcaption").innerText();
export const sqlOf = async (page: Page, name: string) =>
  (await exhibit(page, name).locator("pre code").allTextContents()).join("\n");
export const choicesOf = (page: Page) => Object.fromEntries(new URL(page.url()).searchParams);

/** Types a name or an id in the crater chooser, and takes the first match. */
export async function pickCrater(page: Page, text: string) {
  const field = page.getByRole("combobox", { name: "Crater", exact: true });
  await field.fill(text);
  await field.press("Enter");
}

export function cellsOf(page: Page, name: string): Promise<string[][]> {
  return exhibit(page, name)
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => Array.from(row.children, (cell) => cell.textContent!.trim())));
}

/** A table with a row for each quantity, as label → first value. */
export const recordOf = async (page: Page, name: string) => Object.fromEntries(await cellsOf(page, name));

export const numberOf = (text: string) => Number(text.replace("−", "-").replaceAll(",", ""));

export async function download(page: Page, name: string, label: string) {
  const button = exhibit(page, name).locator(".downloads").getByText(label, { exact: true });
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await file.path(), "utf8");
}

export const csvOf = async (page: Page, name: string, label = "CSV") => csvParse(await download(page, name, label));

/** What the figure looks like. */
export const pictureOf = (page: Page, name: string) =>
  exhibit(page, name)
    .locator(".exhibit")
    .evaluate((body) => body.innerHTML);

/** Drags across one of a figure's brushes, between fractions of its width and height. */
export async function brush(
  page: Page,
  name: string,
  from: number[],
  to: number[],
  index = 0,
  midway = async () => {},
) {
  const overlay = exhibit(page, name).locator(".brush .overlay").nth(index);
  await overlay.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await overlay.boundingBox())!;
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await midway();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 3 });
  const before = page.url();
  await page.mouse.up();
  await soon(() => page.url()).not.toBe(before);
}

export async function settle(page: Page) {
  await page.waitForFunction(
    () =>
      document.querySelector(".observablehq--error") ||
      !document.querySelector(
        '[aria-busy="true"], observablehq-loading[inert], :not(.observablehq--block) > observablehq-loading',
      ),
  );
}

/** The first test file to ask builds the site, and any other waits for its outcome. */
async function builtOnce(folder: string, build: () => ReturnType<typeof runSelenet>) {
  const outcome = `${folder}.json`;
  if (mkdirSync(`${folder}.claimed`, { recursive: true })) {
    writeFileSync(`${outcome}.part`, JSON.stringify(await build()));
    renameSync(`${outcome}.part`, outcome);
  }
  while (!existsSync(outcome)) await setTimeout(100);
  return JSON.parse(readFileSync(outcome, "utf8"));
}

const SHARED = { noisy: campaignPath("noisy"), aracaju: join(ROOT, "data", "pictures", "aracaju") };

/** The report of a shipped example, built once for the whole run. Its `folder` is only to be read. */
export function useSharedReport(name: keyof typeof SHARED) {
  const folder = join(process.env.XDG_CACHE_HOME!, `the site of ${name}`);
  return { ...useReport(() => SHARED[name], folder, process.env, true), folder };
}

/** Builds a campaign's report once for a suite and serves it. Any error in a page, or request beyond it, fails the test. */
export function useReport(campaign: () => string | Promise<string>, folder: string, env = process.env, shared = false) {
  let browser: Browser;
  let server: Awaited<ReturnType<typeof serveFolder>>;
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await launchBrowser();
    const build = async () => runSelenet(["report", await campaign(), "--out", folder], { env });
    const { status, stderr } = await (shared ? builtOnce(folder, build) : build());
    expect(stderr).not.toMatch(/broken link|could not be drawn/);
    expect(status, stderr).toBe(0);
    server = await serveFolder(folder);
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  async function blank(options: BrowserContextOptions = {}) {
    const page = await (await browser.newContext({ viewport: { width: 1000, height: 900 }, ...options })).newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    return page;
  }

  /** Opens `NAME.html?…` and waits for every figure, then checks what must hold on every page. */
  async function open(address: string, options: BrowserContextOptions = {}) {
    const page = await blank(options);
    const requests: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    page.context().on("request", (request) => {
      requests.push(request.url().replace(server.url, ""));
      if (!request.url().startsWith(server.url) && !/^(blob|data):/.test(request.url())) faults.push(request.url());
    });
    await page.goto(new URL(address, server.url).href);
    await page.waitForSelector("html:not(.loading)", { state: "attached" });
    await settle(page);
    expect(await page.locator(".observablehq--error, .failure:visible").allInnerTexts()).toEqual([]);
    const drawn = await page.locator("main").evaluate((main) => {
      const shapes = Array.from(main.querySelectorAll("svg"), (svg) => svg.outerHTML.replace(/"data:[^"]*"/g, ""));
      return (main as HTMLElement).innerText + shapes.join("");
    });
    expect(drawn).not.toMatch(/NaN|\bundefined\b|Infinity|\[object |:::/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
    return Object.assign(page, {
      tablesLoaded: () => requests.flatMap((url) => /^data\/(\w+)\./.exec(url)?.[1] ?? []),
    });
  }

  return {
    open,
    blank,
    address: (name: string) => server.url + name,
    table: (name: string) => readTable(folder, name),
  };
}

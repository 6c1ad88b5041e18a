// Uses Framework's own commands as an author would, in a copy of the checkout and with no network: adds a page, builds,
// verifies what was built, and then edits the page under the preview. It needs `npm run build` first, and Chromium.
import { ok } from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "../loaders/reference/paths.js";
import { launchBrowser, serveFolder } from "../test/support/browser.js";

const PAGE = `---
sql:
  craters: ./data/catalogue.parquet
---

# Mine

\`\`\`sql
select 'Solved: ' || count(*) as answer from craters where solution = 'joint' and status = 'solved'
\`\`\`

\`\`\`sql id=heights
SELECT lat_deg, height_km FROM catalogue WHERE solution = 'joint'
\`\`\`

::: figure heights
Height by latitude.

\`\`\`js
figure("heights", heights, ({width}) => [Plot.plot({width, marks: [Plot.dot(heights, {x: "lat_deg", y: "height_km"})]})]);
\`\`\`
:::
`;
/** The campaign has 40 craters, of which one is seen only once. */
const ANSWER = "Solved: 39";
const OFFLINE = "globalThis.fetch = (address) => { console.error(`Asked for ${address}`); process.exit(1); };";

const copy = mkdtempSync(join(tmpdir(), "selenet-framework-"));
const campaign = join(copy, "campaign");
const observable = [
  `--import=${pathToFileURL(join(copy, "offline.js"))}`,
  join(copy, "node_modules", "@observablehq", "framework", "dist", "bin", "observable.js"),
];
const place = { cwd: copy, env: { ...process.env, SELENET_CAMPAIGN: campaign } };
const browser = await launchBrowser();

/** Opens a page, and waits until DuckDB has drawn its figures. */
async function openLive(url: string): ReturnType<typeof browser.newPage> {
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(url);
  await page.waitForFunction(`!document.querySelector('[aria-busy="true"]')`);
  const faults = await page.locator(".failure, .observablehq--error").allInnerTexts();
  ok(faults.length === 0, `${url}: ${faults.join("\n")}`);
  return page;
}

async function tryBuild(): Promise<void> {
  const log = execFileSync(process.execPath, [...observable, "build"], place).toString();
  ok(log.includes("links validated"), log);
  const site = join(copy, "out", "observable");
  ok(readFileSync(join(site, "mine.html"), "utf8").includes(ANSWER), "The page's answer is not in its HTML");
  ok(readFileSync(join(site, "figures", "mine-heights.svg"), "utf8").includes("height_km"), "Its figure is no file");
  execFileSync(process.execPath, [join(PACKAGE_ROOT, "dist", "cli", "main.js"), "verify", campaign, site], {
    stdio: "inherit",
  });
  const host = await serveFolder(site);
  await openLive(`${host.url}mine.html`).finally(host.close);
}

async function tryPreview(): Promise<void> {
  const server = spawn(process.execPath, [...observable, "preview", "--no-open"], {
    ...place,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(server, "exit");
  try {
    let log = "";
    server.stdout.on("data", (text) => (log += text));
    const address = (): string | undefined => /http:\/\/[\d.:]+\//.exec(log)?.[0];
    while (!address()) ok(await Promise.race([once(server.stdout, "data"), exited.then(() => false)]), log);
    const page = await openLive(`${address()}mine.html`);
    appendFileSync(join(copy, "src", "mine.md"), "\nNow ${heights.length} rows.\n");
    await page.getByText("Now 40 rows.").waitFor();

    const overview = await openLive(`${address()}`);
    const edit = (path: string, from: string, to: string): void =>
      writeFileSync(path, readFileSync(path, "utf8").replace(from, to));
    edit(join(copy, "src", "components", "overview", "accuracy.ts"), "Standard error (m)", "Edited axis");
    await overview.getByText("Edited axis").waitFor();
    edit(join(campaign, "campaign.yaml"), "title: ", "title: Second ");
    await overview.getByRole("heading", { name: "Second" }).waitFor();
  } finally {
    server.kill();
    await exited;
  }
}

try {
  for (const name of ["loaders", "src", "package.json", "observablehq.config.ts"]) {
    const filter = (path: string): boolean => basename(path) !== ".observablehq";
    cpSync(join(PACKAGE_ROOT, name), join(copy, name), { recursive: true, filter });
  }
  for (const name of ["node_modules", "data"]) symlinkSync(join(PACKAGE_ROOT, name), join(copy, name), "junction");
  cpSync(join(PACKAGE_ROOT, "test", "campaigns", "limb"), campaign, { recursive: true });
  writeFileSync(join(copy, "src", "mine.md"), PAGE);
  writeFileSync(join(copy, "offline.js"), OFFLINE);
  await tryBuild();
  await tryPreview();
  console.log("Framework's own commands build and preview the report, with a page added.");
} finally {
  await browser.close();
  rmSync(copy, { recursive: true, force: true });
}

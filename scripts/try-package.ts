// Installs selenet in a folder outside the checkout and uses it as a newcomer would.
// It installs the tarball of `npm pack`, or with --git the last commit through a git URL. Either needs the npm registry.
import { deepStrictEqual, ok } from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  readFileSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseHTML } from "linkedom";
import { PACKAGE_ROOT } from "../loaders/reference/paths.js";
import { serveFolder } from "../test/support/browser.js";

const TYPED_USE = `
import { loadAlmanac, measure, readCampaign, reduce } from "selenet";

const campaign = readCampaign("campaign");
const { catalogue } = reduce(campaign, loadAlmanac(campaign.settings)).tables;
const heightsKm: ArrayLike<number | null> = catalogue.columns.height_km;
// @ts-expect-error The columns are typed by name.
catalogue.columns.no_such_column;
if (!Array.from(heightsKm).some((height) => height !== null)) throw new Error("No crater was solved");

const { pictures } = await measure("node_modules/selenet/data/pictures/aracaju", { out: "measured" });
if (pictures.filter(({ craters }) => craters > 1000).length !== 4) throw new Error("A picture was not measured");
`;

const work = mkdtempSync(join(tmpdir(), "selenet-package-"));
// The blank and the accent are what users' folders have.
const project = join(work, "my projéct");
process.env.XDG_CACHE_HOME = join(work, "cache");
const MOST_PACKED_BYTES = 60e6;

function node(cwd: string, ...args: string[]): void {
  execFileSync(process.execPath, args, { cwd, stdio: "inherit" });
}

/** Through npm's own script, since Windows cannot start npm.cmd without a shell. */
function npm(cwd: string, ...args: string[]): void {
  ok(process.env.npm_execpath, "Run this as: npm run test:package");
  console.log(`\n> npm ${args.join(" ")}`);
  node(cwd, process.env.npm_execpath, ...args);
}

function selenet(...args: string[]): void {
  npm(project, "exec", "--no", "--", "selenet", ...args);
}

/** Every entry with its time of change. A folder's time also shows a file that came and went. */
function stateOf(folder: string): Set<string> {
  const names = ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })];
  return new Set(names.map((name) => `${name} ${lstatSync(join(folder, name)).mtimeMs}`));
}

function packageToInstall(): string {
  if (process.argv.includes("--git")) return `git+${pathToFileURL(PACKAGE_ROOT).href}`;
  npm(PACKAGE_ROOT, "pack", "--loglevel=warn", "--pack-destination", work);
  const tarball = join(work, readdirSync(work).filter((name) => name.endsWith(".tgz"))[0]);
  ok(lstatSync(tarball).size < MOST_PACKED_BYTES, "The packed package has grown past 60 MB");
  return tarball;
}

/** Runs every command of a report's Reproduce page as it is printed, with nothing but the site and the pictures. */
async function review(site: string, pictures: string): Promise<void> {
  const [folder, server] = [join(work, "reviewer's folder"), await serveFolder(site)];
  cpSync(pictures, join(folder, "pictures"), { recursive: true });
  const { document } = parseHTML(readFileSync(join(site, "reproduce.html"), "utf8"));
  const blocks = Array.from(document.querySelectorAll("pre[id$=-commands]"), ({ textContent }) => textContent);
  const lines = blocks.join("").replaceAll("ADDRESS", server.url.slice(0, -1)).trim().split("\n");
  ok(lines[0].startsWith("npm install"), "Reproduce does not say how to get selenet");
  try {
    for (const line of lines) {
      console.log(`\n> ${line}`);
      const [status] = await once(spawn(line, { cwd: folder, shell: true, stdio: "inherit" }), "exit");
      deepStrictEqual(status, 0, `This failed: ${line}`);
    }
  } finally {
    server.close();
  }
}

try {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  npm(project, "install", "--prefer-offline", "--no-audit", "--no-fund", packageToInstall());
  const installed = stateOf(join(project, "node_modules"));

  selenet("init", "campaign");
  selenet("reduce", "campaign", "--out", "tables", "--csv");
  selenet("verify", "campaign", "tables");
  selenet("report", "campaign", "--out", "site");
  ok(existsSync(join(project, "site", "index.html")), "The report has no index.html");
  selenet("verify", join("site", "data", "campaign.zip"), "site");

  const pictures = join("node_modules", "selenet", "data", "pictures", "aracaju");
  selenet("report", pictures, "--out", "pictured");
  ok(existsSync(join(project, "pictured", "photographs.html")), "The report has no photographs.html");
  selenet("verify", join("pictured", "data", "campaign.zip"), "pictured", "--images", pictures);
  await review(join(project, "pictured"), join(project, pictures));

  console.log("\n> a typed import");
  writeFileSync(join(project, "use.ts"), TYPED_USE);
  const compilerOptions = { strict: true, module: "NodeNext", target: "ES2022" };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["use.ts"] }));
  node(project, join(PACKAGE_ROOT, "node_modules", "typescript", "bin", "tsc"));
  node(project, "use.js");

  const written = [...stateOf(join(project, "node_modules"))].filter((entry) => !installed.has(entry));
  deepStrictEqual(written, [], `selenet wrote inside node_modules: ${written.slice(0, 10).join(", ")}`);
  console.log("\nThe installed package works, and wrote nothing inside node_modules.");
} finally {
  rmSync(work, { recursive: true, force: true });
}

// What `observable preview` and `observable build` need beforehand, in a clone. Pages are cut to the campaign and hold its
// figures, so it is reduced once here; the data loaders in src/ then hand on what that gave.
import { readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { campaignFolderOf, PREPARED, printWarnings } from "../data-loader.js";
import { InputError } from "../../problems.js";
import { reduceFolder } from "../../publish/reduce-folder.js";
import { PACKAGE_ROOT } from "../../reference/paths.js";
import { siteAssets } from "../assets.js";
import { fillPage } from "../../report/html.js";
import { readPages, SOURCE_FOLDER } from "../pages.js";
import { type Report, reportOf } from "../report.js";
import { surroundsOf } from "../surround.js";
import { nextChange, stampsOf } from "../watch.js";
import { createWorkFolder, writeInto } from "../work-folder.js";
import { parsePages } from "./parse.js";
import { BUNDLE_FOLDER, bundleComponents, componentsOf, settleUnusedLibraries } from "./scripts.js";
import { specificationOf } from "./specification.js";

const CACHE = join(SOURCE_FOLDER, ".observablehq", "cache");
const LOADED_FOLDERS = ["data", "figures", "pictures", "_lib"];
const FILE_LINK = new RegExp(`( href=")(?=(?:${LOADED_FOLDERS.join("|")}|maps)/)`, "g");

const previewing = process.argv.includes("preview");
let prepared: Report | undefined;

/** In a preview, a page that is written meanwhile may need the library at once. */
const bundle = (): Promise<string> =>
  bundleComponents(SOURCE_FOLDER, [...new Set([...componentsOf(readPages()), ...(previewing ? ["library"] : [])])]);

async function prepare(campaign: string, work: string): Promise<Report> {
  const report = await reportOf(reduceFolder(await campaignFolderOf(campaign)), async (features) =>
    parsePages(features),
  );
  printWarnings(report.problems);
  // Framework would reuse what its loaders gave for an earlier campaign.
  for (const name of LOADED_FOLDERS.flatMap((folder) => [folder, `${folder}.zip`])) {
    for (const parent of [CACHE, work]) rmSync(join(parent, name), { recursive: true, force: true });
  }
  for (const [name, bytes] of siteAssets(report.features)) report.files.set(name, bytes);
  report.files.set("_lib/licences.txt", Buffer.from(await bundle()));
  for (const [name, bytes] of report.files) writeInto(work, name, bytes);
  return report;
}

/** Runs `action` after each change, for as long as the preview lasts. */
async function follow(folder: string, others: () => string[], action: () => Promise<unknown>): Promise<never> {
  for (let known = stampsOf(folder, others()); ;) {
    const changed = await nextChange(folder, known);
    await action().catch(({ message }: Error) => console.error(message));
    known = new Map([...stampsOf(folder, others()), ...changed]);
  }
}

function followEdits(campaign: string, work: string): void {
  // Framework reads its configuration again, and reloads the browser, when that file's time changes.
  const reload = (): void => utimesSync(join(PACKAGE_ROOT, "observablehq.config.ts"), new Date(), new Date());
  const components = join(SOURCE_FOLDER, "components");
  const sources = (): string[] =>
    readdirSync(components, { recursive: true, encoding: "utf8" }).map((name) => join(components, name));
  const listed = (): string =>
    readPages()
      .flatMap(({ slug, name }) => [slug, name])
      .join();
  let list = listed();
  void follow(SOURCE_FOLDER, sources, async () => {
    await bundle();
    if (list !== (list = listed())) reload();
  });
  void follow(campaign, Array, async () => {
    prepared = await prepare(campaign, work);
    reload();
  });
}

async function start(campaign: string): Promise<Report> {
  process.env.OBSERVABLE_TELEMETRY_DISABLE ??= "true";
  const work = (process.env[PREPARED] = createWorkFolder());
  rmSync(join(SOURCE_FOLDER, BUNDLE_FOLDER), { recursive: true, force: true });
  settleUnusedLibraries(CACHE);
  const report = await prepare(campaign, work).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    process.exit(1);
  });
  if (previewing) followEdits(campaign, work);
  return report;
}

/** Framework's configuration for a campaign, or for a folder of pictures. */
export async function configurationFor(campaign: string): Promise<object> {
  const { features, facts, drawn, files } = (prepared ??= await start(campaign));
  const pages = readPages();
  const filesFolder = previewing ? "_file/" : "";
  const fill = (html: string, path: string): string =>
    fillPage(html, facts, drawn[path.slice(1)]).replace(FILE_LINK, `$1${filesFolder}`);
  const named = pages.flatMap(({ tables }) => tables.map(([, file]) => file));
  return {
    ...specificationOf({ pages, features, fill }, surroundsOf(pages, filesFolder)),
    title: facts.title,
    // Without these, Framework would publish only the files that a page attaches, under changing names.
    dynamicPaths: [...files.keys(), ...named].map((name) => `/${name}`),
    interpreters: { ".ts": [process.execPath, "--import", "tsx"] },
  };
}

// What observablehq.config.ts asks for: the campaign's report, as the data loaders give it. It runs in Framework's process.
import { spawnSync } from "node:child_process";
import { existsSync, utimesSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { Folder } from "../campaign/folder.js";
import { isPictureFolder } from "../measure/sources/folder.js";
import { assetAddresses } from "../site/assets.js";
import type { Report } from "../draw/draw.js";
import { adaptFrontMatter } from "../site/framework/cells.js";
import { bundleLibraries, stayOffline } from "../site/framework/libraries.js";
import { fileLoader, fixFileTimes, frameworkPath, INTERPRETERS, loadAhead } from "../site/framework/loaders.js";
import { adaptPreview } from "../site/framework/preview.js";
import { reportMarkdown } from "../site/markdown/index.js";
import { SOURCE_FOLDER } from "../site/pages.js";
import { authorFilesOf, createProject, fillRoot } from "../site/root.js";
import { RESULTS_DESCRIPTOR } from "../site/run.js";
import { type Surround, surroundsOf } from "../site/surround.js";
import { nextChange, stampsOf } from "../site/watch.js";
import { entryFor, inputsOf, type Job } from "../stages/cache.js";
import { chosenCampaign, failureIn, handOver } from "./emit.js";
import { exitCodeOf } from "./failure.js";
import { campaignFor } from "./measuring.js";
import { printLines, printProblems, sendResultsTo } from "./print.js";

const source = chosenCampaign();
const previewing = process.argv.includes("preview");
/** Set by `selenet report` and `selenet preview`. */
const { SELENET_PROJECT: own, SELENET_OPTIONS: options = "{}" } = process.env;

interface State {
  job: Job;
  report: Omit<Report, "files">;
  /** Of the files that a built site has besides its pages and their scripts. */
  addresses: string[];
  /** Why the last edit could not be reduced. */
  failure?: string;
}

let root = own ? join(own, "src") : SOURCE_FOLDER;
let state: State | undefined;
let editions = 0;
/** Files that the report was or would be made from, which may lie anywhere. */
const watched = new Set([source]);

async function refresh(): Promise<State> {
  const campaign = new Folder(await campaignFor(source, JSON.parse(options))).path;
  const authors = authorFilesOf(campaign);
  // Of pictures, the campaign is our own work, and the author's files lie beside them.
  const isMeasured = isPictureFolder(source);
  for (const [name, path] of authors) watched.add(isMeasured ? join(source, name) : path);
  if (root === SOURCE_FOLDER && authors.size > 0) root = join(createProject(), "src");
  if (root !== SOURCE_FOLDER) fillRoot(root, authors);
  const job = { campaign, root, entry: entryFor(campaign, root) };
  handOver(job);
  try {
    // Framework's cache still serves the last good report, and is not emptied for a campaign that will not reduce.
    if (state) runAlone(join(root, "data", "catalogue.parquet"));
    const [json] = await Promise.all([fileLoader(job)("report.json"), bundleLibraries(root)]);
    const report: State["report"] = JSON.parse(new TextDecoder().decode(json));
    if (!isMeasured) for (const { path } of inputsOf(job.entry)) watched.add(path);
    printProblems(report.problems, { perTopic: 5 });
    if (own && previewing) printLines([String(report.facts.basis)]);
    const named = report.pages.flatMap(({ tables }) => tables.map(([, file]) => file));
    return { job, report, addresses: [...report.addresses, ...assetAddresses(), ...named] };
  } catch (error) {
    throw failureIn(job) ?? error;
  }
}

function runAlone(loader: string): void {
  const ending = existsSync(`${loader}.js`) ? ".js" : ".ts";
  const [command, ...args] = [...INTERPRETERS[ending], loader + ending];
  if (spawnSync(command, args, { stdio: ["ignore", "ignore", "inherit"] }).status !== 0)
    throw new Error("The campaign could not be reduced.");
}

/** Framework reads its configuration again, and reloads the browser, when that file's time changes. */
async function follow(configPath: string, first: State, stamps: Map<string, string>): Promise<never> {
  for (let [good, known] = [first, stamps]; ;) {
    known = await nextChange([source, SOURCE_FOLDER], new Map([...stampsOf([], watched), ...known]));
    try {
      state = good = await refresh();
      printLines(["The report is up to date."]);
    } catch (error) {
      exitCodeOf(error);
      console.error("Still serving the report from before this edit.");
      handOver(good.job);
      state = { ...good, failure: (error as Error).message };
    }
    utimesSync(configPath, new Date(), new Date());
  }
}

async function start(configPath: string): Promise<State> {
  process.env.OBSERVABLE_TELEMETRY_DISABLE ??= "true";
  if (own) sendResultsTo((text) => writeSync(RESULTS_DESCRIPTOR, text));
  stayOffline((error) => (previewing ? undefined : process.exit(exitCodeOf(error))));
  // Taken first, so that an edit made during the reduction is not missed.
  const stamps = stampsOf([source, SOURCE_FOLDER]);
  const first = await refresh().catch((error: unknown) => process.exit(exitCodeOf(error)));
  if (previewing) {
    adaptPreview((address) => (state ?? first).addresses.includes(address), Boolean(own));
    void follow(configPath, first, stamps);
  } else {
    fixFileTimes();
    void loadAhead(first.job, first.addresses);
  }
  const inputPaths = inputsOf(first.job.entry).map(({ path }) => path);
  if (own) writeFileSync(join(own, "outcome.json"), JSON.stringify({ inputPaths, basis: first.report.facts.basis }));
  return first;
}

type Part = (page: { path: string; data: object }) => string;

export interface Project extends Record<keyof Surround, Part> {
  root: string;
  output: string;
  title: string;
  pages: { name: string; path: string }[];
  /** The files that keep their addresses from build to build. */
  files: string[];
  markdownIt: ReturnType<typeof reportMarkdown>;
  interpreters: typeof INTERPRETERS;
}

/** Has the data loaders reduce the campaign that SELENET_CAMPAIGN names. A preview then follows its edits. */
export async function openProject(configPath: string): Promise<Project> {
  const now = (state ??= await start(configPath));
  const edition = ++editions;
  const surround = surroundsOf(now.report, now.failure);
  const part =
    (name: keyof Surround): Part =>
    ({ path, data }) => (adaptFrontMatter(data, edition), surround(path.slice(1))[name]);
  return {
    root: frameworkPath(root),
    output: frameworkPath(join(own ?? ".", "out", "observable")),
    title: String(now.report.facts.title),
    pages: now.report.pages.map(({ name, slug }) => ({ name, path: `/${slug}` })),
    files: now.addresses.map((address) => `/${address}`),
    markdownIt: reportMarkdown(now.report, previewing),
    head: part("head"),
    header: part("header"),
    footer: part("footer"),
    interpreters: INTERPRETERS,
  };
}

// The process that runs Observable Framework for `selenet report`: `node process.js WORK_FOLDER`. It is a process of its
// own because Framework keeps caches, handles signals, and finds its own files from the current folder. It loads while
// the campaign is reduced, is sent the campaign's features, answers with the parsed pages, and then builds them.
import { once } from "node:events";
import { cpSync, rmSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { build, FileBuildEffects } from "@observablehq/framework/dist/build.js";
import { normalizeConfig } from "@observablehq/framework/dist/config.js";
import { readPages, SOURCE_FOLDER } from "../pages.js";
import { WORK, writeInto } from "../work-folder.js";
import { parsePages } from "./parse.js";
import { BUNDLE_FOLDER, bundleComponents, componentsOf, settleUnusedLibraries } from "./scripts.js";
import type { Features } from "./sections.js";
import { specificationOf } from "./specification.js";
import { StandIns } from "./stand-ins.js";

const NOT_COPIED = [".observablehq", "components", BUNDLE_FOLDER];

globalThis.fetch = (address) => Promise.reject(new Error(`The report must build offline, but asked for ${address}`));

/** Framework joins paths with forward slashes on every system. */
const [root, cache, output] = [WORK.source, WORK.cache, WORK.pages].map((name) =>
  join(process.argv[2], name).replaceAll(sep, "/"),
);
const told = once(process, "message");
const pages = readPages();
cpSync(SOURCE_FOLDER, root, { recursive: true, filter: (path) => !NOT_COPIED.includes(basename(path)) });
settleUnusedLibraries(cache);
const standIns = new StandIns();
const bundled = bundleComponents(root, componentsOf(pages), standIns);

const [features] = (await told) as [Features];
await new Promise((sent) => process.send?.(parsePages(features), sent));
process.disconnect();

const licences = await bundled;
const quiet = { logger: { ...console, log: () => undefined }, output: { write: () => undefined } };
const effects = new FileBuildEffects(output, cache, quiet);
effects.prepare = async () => rmSync(output, { recursive: true, force: true });
const write = effects.writeFile.bind(effects);
effects.writeFile = (path, contents) =>
  write(path, typeof contents === "string" ? standIns.restored(path, contents) : contents);
await build({ config: normalizeConfig({ ...specificationOf({ pages, features, standIns }), root, output }) }, effects);
writeInto(output, "_lib/licences.txt", licences);

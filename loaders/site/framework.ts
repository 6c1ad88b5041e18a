// The process that runs Observable Framework: `node framework.js WORK_FOLDER`. It is a process of its own because
// Framework keeps caches, handles signals, and finds its own files from the current folder.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Config, type Effects, normalizeConfig } from "@observablehq/framework/dist/config.js";
import { transform } from "esbuild";
import { PACKAGE_ROOT } from "../reference/paths.js";
import { readOutline } from "./archive.js";
import { typesetEquations } from "./equations.js";
import { licencesOf } from "./licences.js";
import { bundleComponents, settleUnusedLibraries } from "./scripts.js";
import { type Features, frameExhibits, selectSections } from "./sections.js";
import { WORK, writeInto } from "./work-folder.js";

interface Specification {
  pages: { path: string }[];
}

const work = process.argv[2];
const quiet: Effects = { logger: { ...console, log: () => undefined }, output: { write: () => undefined } };

/** Framework joins paths with forward slashes on every system. */
const inWork = (name: string): string => join(work, name).replaceAll(sep, "/");

async function readSpecification(): Promise<Specification> {
  const source = readFileSync(join(PACKAGE_ROOT, "observablehq.config.ts"), "utf8");
  writeInto(work, "config.js", (await transform(source, { loader: "ts" })).code);
  return (await import(pathToFileURL(join(work, "config.js")).href)).default;
}

async function buildPages(config: Config, { pages }: Specification, features: Features): Promise<void> {
  const sources = pages.map(({ path }, index) => {
    const source = readFileSync(join(PACKAGE_ROOT, "src", `${path}.md`), "utf8");
    const page = frameExhibits(selectSections(source, features), index + 1);
    writeInto(work, `${WORK.source}${path}.md`, page);
    return page;
  });
  settleUnusedLibraries(work);
  const [{ build, FileBuildEffects }, bundled] = await Promise.all([
    import("@observablehq/framework/dist/build.js"),
    bundleComponents(work, sources),
  ]);
  const effects = new FileBuildEffects(inWork(WORK.pages), inWork(WORK.cache), quiet);
  effects.prepare = async () => rmSync(inWork(WORK.pages), { recursive: true, force: true });
  await build({ config }, effects);
  const others = ["katex", "@observablehq/framework/package.json"].map((name) =>
    createRequire(import.meta.url).resolve(name),
  );
  writeInto(work, `${WORK.pages}/_lib/licences.txt`, licencesOf([...bundled, ...others]));
}

globalThis.fetch = (address) => Promise.reject(new Error(`The report must build offline, but asked for ${address}`));

const specification = await readSpecification();
const config = normalizeConfig({
  ...specification,
  root: inWork(WORK.source),
  output: inWork(WORK.pages),
  markdownIt: typesetEquations,
  interpreters: { ".js": [process.execPath] },
});

// Framework would reuse an earlier reduction however stale.
rmSync(inWork(WORK.archive), { force: true });
await config.loaders.find("/data/reduction.zip").load({}, quiet);

const outline = readOutline(readFileSync(inWork(WORK.archive)));
if ("features" in outline) {
  // The pages depend on the campaign only through its features, so most edits under preview need no new ones.
  const features = JSON.stringify(outline.features);
  const stamp = inWork(WORK.features);
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== features) {
    rmSync(stamp, { force: true });
    await buildPages(config, specification, outline.features);
    writeInto(work, WORK.features, features);
  }
}

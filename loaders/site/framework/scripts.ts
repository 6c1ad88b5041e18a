import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, resolve } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { PACKAGE_ROOT } from "../../reference/paths.js";
import { type Page, SOURCE_FOLDER } from "../pages.js";
import { writeInto } from "../work-folder.js";
import { licencesOf } from "./licences.js";
import type { StandIns } from "./stand-ins.js";

/** Within Framework's root. A page's imports from `./components/` are led here. */
export const BUNDLE_FOLDER = "_bundle";
export const COMPONENT_IMPORT = / from "\.\/components\/(.+)\.js"/g;

export const BUNDLING = {
  absWorkingDir: PACKAGE_ROOT,
  bundle: true,
  target: "es2022",
  // Whatever project the package is installed in, its tsconfig.json has no say.
  tsconfigRaw: {},
  logLevel: "error",
} satisfies BuildOptions;

/** The modules of src/components that the pages import. The library is large, and only an author's page needs it. */
export function componentsOf(pages: readonly Page[]): string[] {
  const names = pages.flatMap(({ source }) => Array.from(source.matchAll(COMPONENT_IMPORT), ([, name]) => name));
  return [...new Set([...names, ...(pages.some(({ own }) => own) ? ["library"] : [])])];
}

/**
 * Bundles components with their libraries from node_modules. Framework then meets only local modules, and has nothing to
 * download. Returns the licences of what the site will hold.
 */
export async function bundleComponents(root: string, names: readonly string[], standIns?: StandIns): Promise<string> {
  const { metafile, outputFiles } = await build({
    ...BUNDLING,
    entryPoints: names.map((name) => ({ in: join(SOURCE_FOLDER, "components", `${name}.js`), out: name })),
    outdir: join(root, BUNDLE_FOLDER),
    chunkNames: "shared-[hash]",
    define: { selenetWorkshop: "undefined" },
    splitting: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  // Framework's preview runs again whatever is rewritten, so the shared parts go first, and nothing goes needlessly.
  for (const { path, text } of outputFiles.reverse()) {
    const contents = Buffer.from(standIns?.forScript(path, text) ?? text);
    if (!existsSync(path) || !readFileSync(path).equals(contents)) writeInto(root, relative(root, path), contents);
  }
  const others = ["katex", "@observablehq/framework/package.json"].map((name) =>
    createRequire(import.meta.url).resolve(name),
  );
  return licencesOf([...Object.keys(metafile.inputs).map((name) => resolve(PACKAGE_ROOT, name)), ...others]);
}

/**
 * Framework's client names libraries that a page could ask for, and looks up each one's version on the internet unless
 * its cache has a folder for it. Our pages ask for none, so empty folders do.
 */
export function settleUnusedLibraries(cache: string): void {
  const require = createRequire(import.meta.url);
  for (const module of ["recommendedLibraries", "sampleDatasets", "fileAttachment"]) {
    const source = readFileSync(require.resolve(`@observablehq/framework/dist/client/stdlib/${module}.js`), "utf8");
    for (const [, name] of source.matchAll(/"npm:((?:@[\w-]+\/)?[\w-]+)/g)) {
      // Framework asks for this one by version.
      const version = name === "@duckdb/duckdb-wasm" ? "1.29.0" : "0.0.0";
      mkdirSync(join(cache, "_npm", `${name}@${version}`), { recursive: true });
    }
  }
}

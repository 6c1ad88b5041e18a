import { mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { PACKAGE_ROOT } from "../reference/paths.js";
import { WORK } from "./work-folder.js";

/**
 * Bundles the components that the pages import, with their libraries from node_modules. Framework then meets only
 * local modules, and has nothing to download. Returns the files that were read.
 */
export async function bundleComponents(work: string, pages: readonly string[]): Promise<string[]> {
  const names = pages.flatMap((page) =>
    Array.from(page.matchAll(/ from "\.\/(components\/.+)\.js"/g), ([, name]) => name),
  );
  const { metafile } = await build({
    absWorkingDir: PACKAGE_ROOT,
    entryPoints: [...new Set(names)].map((name) => ({ in: join(PACKAGE_ROOT, "src", `${name}.ts`), out: name })),
    outdir: join(work, WORK.source),
    chunkNames: "components/shared-[hash]",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    // Whatever project the package is installed in, its tsconfig.json has no say.
    tsconfigRaw: {},
    logLevel: "error",
    metafile: true,
  });
  return Object.keys(metafile.inputs).map((name) => resolve(PACKAGE_ROOT, name));
}

/**
 * Framework's client names libraries that a page could ask for, and looks up each one's version on the internet unless
 * its cache has a folder for it. Our pages ask for none, so empty folders do.
 */
export function settleUnusedLibraries(work: string): void {
  const require = createRequire(import.meta.url);
  for (const module of ["recommendedLibraries", "sampleDatasets", "fileAttachment"]) {
    const source = readFileSync(require.resolve(`@observablehq/framework/dist/client/stdlib/${module}.js`), "utf8");
    for (const [, name] of source.matchAll(/"npm:((?:@[\w-]+\/)?[\w-]+)/g)) {
      // Framework asks for this one by version.
      const version = name === "@duckdb/duckdb-wasm" ? "1.29.0" : "0.0.0";
      mkdirSync(join(work, WORK.cache, "_npm", `${name}@${version}`), { recursive: true });
    }
  }
}

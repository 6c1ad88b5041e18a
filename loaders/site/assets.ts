import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { referencePath } from "../reference/paths.js";
import type { Features } from "../report/features.js";
import { softwareFiles } from "../report/software.js";
import { SOURCE_FOLDER } from "./pages.js";

/** The picture under the crater map, which an exported figure embeds. */
export function nearSide(): [name: string, bytes: Uint8Array] {
  return ["maps/near-side.jpg", readFileSync(join(SOURCE_FOLDER, "maps", "near-side.jpg"))];
}

/** The files that a report needs besides its own, by their address in the site. */
export function siteAssets(features: Features): [name: string, bytes: Uint8Array][] {
  const resolve = createRequire(import.meta.url).resolve;
  const katex = dirname(resolve("katex"));
  // Every browser that can run DuckDB reads WOFF2.
  const fonts = readdirSync(join(katex, "fonts")).filter((name) => name.endsWith(".woff2"));
  const paths = [
    ["duckdb-eh.wasm", resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm")],
    ["duckdb-eh.worker.js", resolve("@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js")],
    ["moon-albedo.jpg", referencePath("moon-albedo.jpg")],
    ["katex/katex.min.css", join(katex, "katex.min.css")],
    ...fonts.map((name) => [`katex/fonts/${name}`, join(katex, "fonts", name)]),
  ];
  return [
    ...paths.map(([name, path]): [string, Uint8Array] => [`_lib/${name}`, readFileSync(path)]),
    nearSide(),
    ...softwareFiles(features),
    // Without it, GitHub Pages drops folders whose names begin with an underscore.
    [".nojekyll", new Uint8Array()],
  ];
}

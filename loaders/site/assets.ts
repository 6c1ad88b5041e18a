// The files that every report needs and no campaign changes.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { installed, PACKAGE_ROOT, referencePath } from "../reference/paths.js";

const { resolve } = createRequire(import.meta.url);

/** What src/components imports as packages. */
export const LIBRARIES = ["@duckdb/duckdb-wasm", "@observablehq/plot", "d3", "ml-matrix"];
const OTHERS_PASSED_ON = ["htl", "katex", "@observablehq/inputs", "@observablehq/runtime", "@observablehq/inspector"];

/** `npm run build` leaves it here, since packing takes seconds. */
export const PACKED_ENGINE: string = join(PACKAGE_ROOT, "dist", "duckdb-eh.wasm.gz");
export const packEngine = (): Uint8Array =>
  gzipSync(readFileSync(resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm")), { level: 9 });

/** The picture under the crater map, which an exported figure embeds. */
export function nearSide(): [name: string, bytes: Uint8Array] {
  return ["maps/near-side.jpg", readFileSync(join(PACKAGE_ROOT, "src", "maps", "near-side.jpg"))];
}

/** A published report passes on other people's code, whose licences ask that they travel with it. */
function licences(): string {
  const notices = new Set<string>();
  function add(name: string, from?: string, deep = true): void {
    const found = name.startsWith("@types/") ? null : installed(name, from);
    if (!found) return;
    const texts = readdirSync(found.folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|notice)/i.test(entry.name))
      .map((entry) => readFileSync(join(found.folder, entry.name), "utf8").trim());
    const notice = [`==== ${name} ${found.version} (${found.license}) ====`, ...texts].join("\n\n");
    if (notices.has(notice)) return;
    notices.add(notice);
    if (deep) for (const needed of Object.keys(found.dependencies ?? {})) add(needed, found.folder);
  }
  for (const name of [...LIBRARIES, ...OTHERS_PASSED_ON]) add(name);
  add("@observablehq/framework", undefined, false);
  return `${[...notices].sort().join("\n\n")}\n`;
}

/** What gives each file under _lib/, by its address. */
export function libraryFiles(): Record<string, () => Uint8Array> {
  const katex = dirname(resolve("katex"));
  // Every browser that can run DuckDB reads WOFF2.
  const fonts = readdirSync(join(katex, "fonts")).filter((name) => name.endsWith(".woff2"));
  const paths = [
    ["duckdb-eh.worker.js", resolve("@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js")],
    ["moon-albedo.jpg", referencePath("moon-albedo.jpg")],
    ["katex/katex.min.css", join(katex, "katex.min.css")],
    ...fonts.map((name) => [`katex/fonts/${name}`, join(katex, "fonts", name)]),
  ];
  return {
    ...Object.fromEntries(paths.map(([name, path]) => [`_lib/${name}`, () => readFileSync(path)])),
    "_lib/duckdb-eh.wasm.gz": () => (existsSync(PACKED_ENGINE) ? readFileSync(PACKED_ENGINE) : packEngine()),
    "_lib/licences.txt": () => Buffer.from(licences()),
  };
}

/** Without .nojekyll, GitHub Pages drops folders whose names begin with an underscore. */
export const assetAddresses = (): string[] => [...Object.keys(libraryFiles()), "maps/near-side.jpg", ".nojekyll"];

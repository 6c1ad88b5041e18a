// A stand-in for a browser, with the pages' code loaded in it.
import { relative, resolve } from "node:path";
import { build, type BuildFailure, type Plugin } from "esbuild";
import { parseHTML } from "linkedom/worker";
import { inputError } from "../problems.js";
import { installed, PACKAGE_ROOT } from "../reference/paths.js";
import { type ParsedPage, STANDARD_LIBRARY } from "../site/framework/cells.js";
import { BUNDLING } from "../site/framework/libraries.js";
import type { FileLoader } from "../site/framework/loaders.js";
import type { Cell, CellHost } from "./cells.js";
import type { Workshop } from "../../src/components/kit/workshop-types.js";

export interface PageWindow extends CellHost {
  cellsOf(slug: string): Cell[];
}

/** `npm:d3@7` is the installed d3. What is not installed fails only where it is used. */
const INSTALLED: Plugin = {
  name: "installed",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^(\w\w+:|@duckdb\/)/ }, ({ path, kind }) => {
      const [, name, rest] = /^npm:((?:@[^/]+\/)?[^/@]+)[^/]*(.*)/.exec(path) ?? [];
      const from = { kind, resolveDir: PACKAGE_ROOT };
      return name && installed(name) ? bundler.resolve(name + rest.replace("/+esm", ""), from) : { external: true };
    }),
};

async function scriptOf(root: string, pages: readonly ParsedPage[], library: string): Promise<string> {
  const definers = pages.map(({ slug, script }) => `${JSON.stringify(slug)}(define) {${script}}`);
  const { outputFiles } = await build({
    ...BUNDLING,
    stdin: { contents: `export const pages = {${definers.join()}}, library = ${library};`, resolveDir: root },
    plugins: [INSTALLED],
    format: "iife",
    globalName: "bundle",
    write: false,
  }).catch(({ errors: [{ text, location }] }: BuildFailure) => {
    const isPage = !location || location.file.endsWith("<stdin>");
    const source = isPage
      ? { file: `${pages[0].slug}.md` }
      : { file: relative(root, resolve(PACKAGE_ROOT, location.file)), line: location.line };
    throw inputError("page", `its code cannot be loaded: ${text}.`, source);
  });
  return `${outputFiles[0].text}\nreturn bundle;`;
}

interface Bundle {
  pages: Record<string, (define: (cell: Cell) => void) => void>;
  library: Record<string, () => unknown>;
}

function pageWindow({ pages, library }: Bundle, document: Document, globals: object): PageWindow {
  return {
    document,
    builtIn(name) {
      if (Object.hasOwn(library, name)) return library[name]();
      // Framework takes a global that it does not know, such as URLSearchParams, for an input.
      if (name in globals) return Reflect.get(globals, name);
      throw new Error(`${name} needs a browser, or is not defined`);
    },
    cellsOf(slug) {
      const cells: Cell[] = [];
      pages[slug]((cell) => cells.push(cell));
      return cells;
    },
  };
}

/** For our own pages: linkedom, which is quick. The browser's names are parameters, so nothing global changes. */
export async function quickWindow(root: string, pages: ParsedPage[], selenetWorkshop: Workshop): Promise<PageWindow> {
  const { document, Node, NodeList } = parseHTML("<!doctype html><html><head></head><body></body></html>");
  const names = { window: { document }, document, Node, NodeList, HTMLCollection: NodeList, location: { search: "" } };
  const run = new Function(...Object.keys(names), "selenetWorkshop", await scriptOf(root, pages, "{}"));
  return pageWindow(run(...Object.values(names), selenetWorkshop), document, globalThis);
}

/** For an author's page: jsdom, which has the forms that `Inputs` needs. */
export async function fullWindow(
  root: string,
  page: ParsedPage,
  selenetWorkshop: Workshop,
  load: FileLoader,
): Promise<PageWindow> {
  const { JSDOM, VirtualConsole } = await import("jsdom");
  const options = { url: `http://site/${encodeURI(page.slug)}`, virtualConsole: new VirtualConsole() };
  const { window } = new JSDOM("<!doctype html>", { ...options, runScripts: "outside-only" });
  const fetch = async (address: string): Promise<Response> =>
    new Response(Buffer.from(await load(decodeURI(new URL(address, options.url).pathname.slice(1)))));
  Object.assign(window, { selenetWorkshop, fetch, TextDecoder, TextEncoder, structuredClone });
  const bundle = new window.Function(await scriptOf(root, [page], STANDARD_LIBRARY))();
  return pageWindow(bundle, window.document, window);
}

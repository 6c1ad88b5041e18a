// Framework compiles a page's code only to write it into the page. Figures at build time need that code in Node.
import { posix } from "node:path";
import { normalizeConfig } from "@observablehq/framework/dist/config.js";
import { parseInfo } from "@observablehq/framework/dist/info.js";
import { transpileJavaScript } from "@observablehq/framework/dist/javascript/transpile.js";
import { type Code, parseMarkdown } from "@observablehq/framework/dist/markdown.js";
import { transpileSql } from "@observablehq/framework/dist/sql.js";
import type MarkdownIt from "markdown-it";
import type { Drawn } from "../../report/html.js";
import type { Token } from "../markdown/environment.js";
import type { Page } from "../pages.js";

/** The exports of src/components/library.ts. */
const LIBRARY = "sql sqlTable has figure table grid record menu radios slider toggle".split(" ");
/** Where Framework's client shows a cell. It takes away the element before it, once the cell has run. */
const CELL_ROOT = /(?:<observablehq-loading><\/observablehq-loading>)?(<!--:([\w-]+):-->)/g;

/** As much of Framework's standard library as has a meaning before a reader has come. */
export const STANDARD_LIBRARY = `{
  Plot: () => import("@observablehq/plot"), d3: () => import("d3"), Inputs: () => import("npm:@observablehq/inputs"),
  htl: () => import("htl"), html: async () => (await import("htl")).html, svg: async () => (await import("htl")).svg,
  width: () => 720, dark: () => false, resize: () => (draw) => draw(720),
  Generators: () => ({input: ({value}) => value}),
  tex: async () => (await import("@observablehq/framework/dist/client/stdlib/tex.js")).default,
  async FileAttachment() {
    const {registerFile} = await import("@observablehq/framework/dist/client/stdlib/fileAttachment.js");
    return (path) => registerFile(path, {path}, location.href);
  }
}`;

const fenceLike = (token: Token, info: string, content: string): Token =>
  Object.assign(Object.create(Object.getPrototypeOf(token)), token, { type: "fence", info, content });

/** Framework's `sql` block, with its `id`, `display` and `echo`, shown in a table that needs no script. */
function expandSql(token: Token): Token[] {
  const { tag, attributes } = parseInfo(token.info);
  if (token.type !== "fence" || tag !== "sql" || attributes.run === "false") return [token];
  const code = transpileSql(token.content, attributes).replace("display(Inputs.table(", "display(await sqlTable(");
  const cell = fenceLike(token, "js", code.replace("((_) => (display(", "await (async (_) => (display("));
  const echoed = attributes.echo !== undefined && attributes.echo !== "false";
  return echoed ? [cell, fenceLike(token, "sql run=false", token.content)] : [cell];
}

/** A markdown-it plug-in: imports the names of our library that a page uses, and puts in what each cell showed in Node. */
export function adaptCells(markdown: MarkdownIt, drawnOf: (slug: string) => Drawn | undefined): void {
  markdown.core.ruler.push("sql", (state) => void (state.tokens = state.tokens.flatMap(expandSql)));
  const render = markdown.renderer.render.bind(markdown.renderer);
  markdown.renderer.render = (tokens, options, env: { code: Code[]; page: Page }) => {
    let html = render(tokens, options, env);
    const names = (part: "references" | "declarations"): string[] =>
      env.code.flatMap(({ node }) => node[part]?.map(({ name }) => name) ?? []);
    const wanted = LIBRARY.filter(
      (name) => names("references").includes(name) && !names("declarations").includes(name),
    );
    const imports = `import {${wanted.join(", ")}} from "/components/library.js";`;
    if (wanted.length) html += render([fenceLike(tokens[0], "js", imports)], options, env);
    const drawn = drawnOf(env.page.slug) ?? {};
    return html.replace(CELL_ROOT, (whole, root, id) => (Object.hasOwn(drawn, id) ? drawn[id] + root : whole));
  };
}

export interface ParsedPage extends Page {
  body: string;
  /** Calls of `define`, one a cell. They name the project's modules by their paths from its root. */
  script: string;
  /** The addresses of the files that its code attaches. */
  attached: string[];
}

export function parsePages(
  root: string,
  pages: readonly Page[],
  markdownIt: (md: MarkdownIt) => MarkdownIt,
): ParsedPage[] {
  const config = normalizeConfig({
    root,
    pages: [],
    markdownIt,
    typographer: true,
    head: null,
    header: null,
    footer: null,
  });
  return pages.map((page) => {
    const options = { ...config, path: `/${page.slug}` };
    const fromRoot = (name: string): string => posix.resolve(posix.dirname(options.path), name);
    const resolveImport = (name: string): string => (/^\.{0,2}\//.test(name) ? `.${fromRoot(name)}` : name);
    const parsed = parseMarkdown(page.source, options);
    const scripts = parsed.code.map(({ node, ...cell }) =>
      transpileJavaScript(node, { ...cell, path: options.path, resolveImport }),
    );
    const attached = parsed.code.flatMap(({ node }) => node.files.map(({ name }) => fromRoot(name).slice(1)));
    return { ...page, body: parsed.body, script: scripts.join(""), attached };
  });
}

/**
 * Framework gives a page's front matter to `head` before it reads it. It would answer `sql` with its own DuckDB. And its
 * preview tells a stale page by its text and front matter alone, so those must change with the `edition`.
 */
export function adaptFrontMatter(data: { sql?: unknown; edition?: number }, edition: number): void {
  delete data.sql;
  data.edition = edition;
}

// Framework's configuration, as `selenet report` and observablehq.config.ts share it. Names in double braces are filled
// in after the Markdown is rendered, so that a user's text never meets Markdown or a script.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { transformSync } from "esbuild";
import { type Content, markup, markupOf } from "../html.js";
import { type Page, PAPER, SOURCE_FOLDER, tablesOf } from "../pages.js";
import { REPORT_TABLES } from "../tables.js";
import { type MarkdownOptions, reportMarkdown } from "./markdown.js";

/** The page's own policy, which holds the SQL console to this site. Framework's preview needs `eval`. */
const OWN_POLICY = "default-src 'self' blob: data: 'unsafe-inline' 'unsafe-eval'";

/** The least that a host's policy must allow. docs/publishing.md gives it too. */
export const POLICY =
  "default-src 'self'; script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
  "worker-src blob:; connect-src 'self' blob:; img-src 'self' blob: data:";

interface Place {
  path: string;
  data: { sql?: Record<string, string> };
}

function head({ path, data }: Place, filesFolder: string): string {
  const tables = Object.keys(REPORT_TABLES).map((name) => [name, `data/${name}.parquet`]);
  const json = JSON.stringify([...tables, ...tablesOf(data.sql, posix.dirname(path))]);
  // Framework would answer it with a DuckDB from the internet.
  delete data.sql;
  const files = "../".repeat(path.split("/").length - 2) + filesFolder;
  // Framework's own viewport forbids zooming on a phone.
  return `<meta http-equiv="Content-Security-Policy" content="${OWN_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1, maximum-scale=10">
<meta name="selenet-title" content="{{title}}">
<meta name="selenet-files" content="${files}">
<meta name="selenet-tables" content="${markupOf(json)}">
<link rel="icon" href="data:,">
<link rel="stylesheet external" href="${files}_lib/katex/katex.min.css">`;
}

function hostCheck(): string {
  const source = readFileSync(join(SOURCE_FOLDER, "components", "host-check.ts"), "utf8");
  return `<p id="scripts-blocked" class="failure" role="alert">The figures show their first views, and the controls do not
work, because the host’s Content-Security-Policy forbids this page’s scripts. It must allow <code>${POLICY}</code></p>
<script>${transformSync(source, { loader: "ts", format: "iife", minify: true }).code}</script>
<noscript><style>#scripts-blocked, observablehq-loading[inert], .tools button, .pager button {display: none !important}</style>
<p class="remark">Scripts are off, so each figure shows its first view and the controls are hidden.</p></noscript>`;
}

function header({ path }: Place, pages: readonly Page[], check: string): string {
  const links = pages.map(({ slug, name }) =>
    `/${slug}` === path
      ? markup`<a href="/${slug}" aria-current="page">${name}</a> `
      : markup`<a href="/${slug}">${name}</a> `,
  );
  return `<a class="skip" rel="external" href="#observablehq-main">Skip to the text</a>
<nav aria-label="Pages">${markupOf(links)}</nav>
{{banner}}
${path === `/${PAPER}` ? "" : check}`;
}

/** Framework's own pager calls the first page by the site's title. */
function footer({ path }: Place, pages: readonly Page[]): string {
  const index = pages.findIndex(({ slug }) => `/${slug}` === path);
  const link = (rel: string, page?: Page): Content =>
    page && index >= 0 ? markup`<a rel="${rel}" href="/${page.slug}">${page.name}</a> ` : "";
  return `<nav aria-label="Previous and next">${markupOf([link("prev", pages[index - 1]), link("next", pages[index + 1])])}</nav>
{{title}}. Reduced by selenet {{version}}; report built with Observable Framework.`;
}

export interface SpecificationOptions extends MarkdownOptions {
  /** What stands before the addresses of data, figures and pictures. */
  filesFolder?: string;
}

export function specificationOf(options: SpecificationOptions): object {
  const { pages, filesFolder = "", fill = (html) => html } = options;
  const check = hostCheck();
  return {
    title: "{{title}}",
    pages: pages.map(({ slug, name }) => ({ name, path: `/${slug}` })),
    head: (place: Place) => fill(head(place, filesFolder), place.path),
    header: (place: Place) => fill(header(place, pages, check), place.path),
    footer: (place: Place) => fill(footer(place, pages), place.path),
    markdownIt: reportMarkdown(options),
    style: "style/index.css",
    sidebar: false,
    pager: false,
    toc: { label: "On this page" },
    typographer: true,
    // The default fetches a font from the internet.
    globalStylesheets: [],
    // Links then work on a server that does not guess extensions.
    preserveExtension: true,
  };
}

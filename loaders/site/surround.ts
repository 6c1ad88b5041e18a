// What stands around every page's text. Names in double braces are facts, filled in last.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { type Content, markup, markupOf } from "../report/html.js";
import { type Page, PAPER, SOURCE_FOLDER } from "./pages.js";
import { REPORT_TABLES } from "../report/tables.js";

/** The page's own policy, which holds the SQL console to this site. Framework's preview needs `eval`. */
const OWN_POLICY = "default-src 'self' blob: data: 'unsafe-inline' 'unsafe-eval'";

/** The least that a host's policy must allow. docs/publishing.md gives it too. */
export const POLICY =
  "default-src 'self'; script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
  "worker-src blob:; connect-src 'self' blob:; img-src 'self' blob: data:";

export type Surround = Record<"head" | "header" | "footer", string>;

function head(files: string, ownTables: Page["tables"]): string {
  const tables = Object.keys(REPORT_TABLES).map((name) => [name, `data/${name}.parquet`]);
  // Framework's own viewport forbids zooming on a phone.
  return `<meta http-equiv="Content-Security-Policy" content="${OWN_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1, maximum-scale=10">
<meta name="selenet-title" content="{{title}}">
<meta name="selenet-features" content="{{features}}">
<meta name="selenet-files" content="${files}">
<meta name="selenet-tables" content="${markupOf(JSON.stringify([...tables, ...ownTables]))}">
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

/** print.css holds back the paper's later sections until one frame has shown the loaded page. */
const MARK_LOADING = `<script>{const {classList} = document.documentElement; classList.add("loading");
addEventListener("load", () => requestAnimationFrame(() => setTimeout(() => classList.remove("loading"))));}</script>`;

/** `filesFolder` stands before the addresses of data, figures and pictures. */
export function surroundsOf(pages: readonly Page[], filesFolder = ""): (slug: string) => Surround {
  const check = hostCheck();
  return (slug) => {
    const up = "../".repeat(slug.split("/").length - 1);
    const index = pages.findIndex((page) => page.slug === slug);
    // Framework leaves an external link as it stands.
    const link = (page: Page | undefined, attribute: string): Content =>
      page
        ? markup`<a href="${up || "./"}${encodeURIComponent(page.slug)}.html" ${{ markup: attribute }}>${page.name}</a> `
        : "";
    const links = pages.map((page) => link(page, `rel="external"${page.slug === slug ? ' aria-current="page"' : ""}`));
    // Framework's own pager calls the first page by the site's title.
    const pager =
      index < 0 ? [] : [link(pages[index - 1], 'rel="prev external"'), link(pages[index + 1], 'rel="next external"')];
    return {
      head: head(up + filesFolder, pages[index]?.tables ?? []),
      header: `<a class="skip" rel="external" href="#observablehq-main">Skip to the text</a>
<nav aria-label="Pages">${markupOf(links)}</nav>
{{banner}}
${slug === PAPER ? MARK_LOADING : check}`,
      footer: `<nav aria-label="Previous and next">${markupOf(pager)}</nav>
{{title}}. Reduced by selenet {{version}}; report built with Observable Framework.`,
    };
  };
}

/**
 * Puts the surround into a page that Framework built without one, where Framework would. Given it, Framework would start
 * nine more DOMs for each page, which is a third of the build.
 */
export function withSurround(page: string, { head, header, footer }: Surround): string {
  return (
    page
      .replace("<html>", '<html lang="en">')
      .replace(/<meta name="viewport".*\n/, "")
      // Twenty scripts would share a slow line with the first figure. host-check.ts needs the address of one.
      .replace(/\n<link rel="modulepreload" href="(?![^"]*_observablehq\/client\.)[^"]*">/g, "")
      .replace('<script type="module">', (script) => `${head}\n${script}`)
      .replace(
        '<div id="observablehq-center">',
        (start) => `${start}\n<header id="observablehq-header">\n${header}\n</header>`,
      )
      .replace("</main>", (end) => `${end}\n<footer id="observablehq-footer">\n${footer}\n</footer>`)
  );
}

// What stands around every page's text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { type Content, markup, markupOf } from "../report/html.js";
import type { Filling } from "./markdown/index.js";
import { type Page, PAPER, SOURCE_FOLDER } from "./pages.js";
import { REPORT_TABLES } from "../report/tables.js";

/** The page's own policy, which holds the SQL console to this site. Framework's preview needs `eval`. */
const OWN_POLICY = "default-src 'self' blob: data: 'unsafe-inline' 'unsafe-eval'";

/** The least that a host's policy must allow. docs/publishing.md gives it too. */
export const POLICY =
  "default-src 'self'; script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
  "worker-src blob:; connect-src 'self' blob:; img-src 'self' blob: data:";

export type Surround = Record<"head" | "header" | "footer", string>;

function head(up: string, page: Page | undefined, { features, facts, parts, drawn }: Filling): string {
  const tables = Object.keys(REPORT_TABLES).map((name) => [name, `data/${name}.parquet`]);
  // What src/components reads with `metaOf`. An author's queries may take any form, so they get whole tables.
  const told = {
    title: facts.title,
    files: up,
    features: JSON.stringify(features),
    tables: JSON.stringify([...tables, ...(page?.tables ?? [])]),
    parts: page?.own ? "" : JSON.stringify(parts),
    expected: drawn[page?.slug ?? ""]?.expected ?? "",
  };
  const metas = Object.entries(told).map(([name, value]) => markup`<meta name="selenet-${name}" content="${value}">\n`);
  // Framework's own viewport forbids zooming on a phone.
  return `<meta http-equiv="Content-Security-Policy" content="${OWN_POLICY}">
<meta http-equiv="Content-Language" content="en">
<meta name="viewport" content="width=device-width, initial-scale=1, maximum-scale=10">
${markupOf([metas, facts.paperMeta])}<link rel="icon" href="data:,">
<link rel="stylesheet external" href="${up}_lib/katex/katex.min.css">`;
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

/** `failure` is why a preview still shows the report from before the last edit. */
export function surroundsOf(filling: Filling, failure = ""): (slug: string) => Surround {
  const [{ pages, facts }, check] = [filling, hostCheck()];
  const alert = markup`<pre id="preview-failure" role="alert" data-copy="none">The last edit could not be reduced. This is the report from before it.\n\n${failure}</pre>`;
  return (slug) => {
    const up = "../".repeat(slug.split("/").length - 1);
    const index = pages.findIndex((page) => page.slug === slug);
    // Framework leaves an external link as it stands.
    const link = (page: Page | undefined, attribute: string): Content =>
      page
        ? markup`<a href="${up || "./"}${page.slug.split("/").map(encodeURIComponent).join("/")}.html" ${{ markup: attribute }}>${page.name}</a> `
        : "";
    const links = pages.map((page) => link(page, `rel="external"${page.slug === slug ? ' aria-current="page"' : ""}`));
    // Framework's own pager calls the first page by the site's title.
    const pager =
      index < 0 ? [] : [link(pages[index - 1], 'rel="prev external"'), link(pages[index + 1], 'rel="next external"')];
    return {
      head: head(up, pages[index], filling),
      header: `<a class="skip" rel="external" href="#observablehq-main">Skip to the text</a>
<nav aria-label="Pages">${markupOf(links)}</nav>
${markupOf(facts.banner)}
${slug === PAPER ? MARK_LOADING : check}`,
      footer: `<nav aria-label="Previous and next">${markupOf(pager)}</nav>
${markupOf(facts.title)}. Reduced by selenet ${markupOf(facts.version)}; report built with Observable Framework.${failure && markupOf(alert)}`,
    };
  };
}

// What the report adds to Framework's Markdown, as a markdown-it plug-in. docs/report.md lists it for authors.
import type MarkdownIt from "markdown-it";
import { InputError } from "../../problems.js";
import type { Features } from "../../report/features.js";
import { type Drawn, type Facts, markup, markupOf, withFacts } from "../../report/html.js";
import type { Parts } from "../../report/parts.js";
import { adaptCells } from "../framework/cells.js";
import type { Page } from "../pages.js";
import { equations } from "./equations.js";
import { exhibits } from "./exhibits.js";
import { sections } from "./sections.js";

/** What the pages are filled with. */
export interface Filling {
  pages: readonly Page[];
  features: Features;
  facts: Facts;
  parts: Record<string, Parts>;
  /** By the page's slug. Empty while the pages are being drawn. */
  drawn: Record<string, Drawn>;
}

/** With `showMistakes`, a page with a mistake is its message, so that a preview can go on following it. */
export function reportMarkdown(
  { pages, features, facts, drawn }: Filling,
  showMistakes = false,
): (markdown: MarkdownIt) => MarkdownIt {
  return (markdown) => {
    markdown.core.ruler.before("normalize", "page", ({ env }) => {
      const slug = String(env.path).slice(1);
      env.page = pages.find((page) => page.slug === slug) ?? { slug, number: pages.length, source: "" };
    });
    markdown.use(sections, features).use(equations);
    markdown.use(exhibits, (slug: string) => drawn[slug]).use(adaptCells, (slug: string) => drawn[slug]);
    // Framework encodes a link itself, and takes one that is already encoded for broken.
    const { normalizeLink, normalizeLinkText } = markdown;
    markdown.normalizeLink = (link) =>
      normalizeLink(link).replace(/^[^:?#]+(?=[?#]|$)/, (path) => normalizeLinkText(path).replace(/\.md$/, ""));
    // It takes any link that carries choices for broken too, unless it is told to leave it alone.
    markdown.renderer.rules.link_open = (tokens, index, options, _, renderer) => {
      const [, path, query] = /^([^:?#]*?)(?:\.html)?(\?.*)/.exec(tokens[index].attrGet("href") ?? "") ?? [];
      if (query)
        tokens[index].attrs = [
          ["href", `${/[^/]$/.test(path) ? `${path}.html` : path}${query}`],
          ["rel", "external"],
        ];
      return renderer.renderToken(tokens, index, options);
    };
    // Facts go in as the HTML is written, so a user's words never pass through Markdown; and never into code or equations.
    for (const type of ["text", "html_block", "html_inline"]) {
      const render = markdown.renderer.rules[type];
      markdown.renderer.rules[type] = (...given) => withFacts(render?.(...given) ?? "", facts);
    }
    const parse = markdown.parse.bind(markdown);
    markdown.parse = (source, env) => {
      try {
        return parse(source, env);
      } catch (error) {
        if (!showMistakes || !(error instanceof InputError)) throw error;
        return parse(markupOf(markup`<pre class="failure" role="alert">${error.message}</pre>`), env);
      }
    };
    return markdown;
  };
}

// What the report adds to Framework's Markdown. docs/report.md lists it for authors.
import { parseInfo } from "@observablehq/framework/dist/info.js";
import type { Code } from "@observablehq/framework/dist/markdown.js";
import { transpileSql } from "@observablehq/framework/dist/sql.js";
import type MarkdownIt from "markdown-it";
import type { Page } from "../pages.js";
import { typesetEquations } from "./equations.js";
import { BUNDLE_FOLDER, COMPONENT_IMPORT } from "./scripts.js";
import { type Features, frameExhibits, selectSections } from "./sections.js";
import type { StandIns } from "./stand-ins.js";

export interface MarkdownOptions {
  pages: readonly Page[];
  features: Features;
  /** Given each piece of a page's HTML before Framework goes on with it. */
  fill?: (html: string, path: string) => string;
  standIns?: StandIns;
}

/** The exports of src/components/library.ts. */
const LIBRARY = "Plot d3 html svg sql sqlTable figure table grid record menu radios slider toggle".split(" ");

type Token = ReturnType<MarkdownIt["parse"]>[number];

const fenceLike = (token: Token, info: string, content: string): Token =>
  Object.assign(Object.create(Object.getPrototypeOf(token)), token, { type: "fence", info, content });

/** Framework's `sql` block, with its `id`, `display` and `echo`, shown in the report's own table. */
function expandSql(token: Token): Token[] {
  const { tag, attributes } = parseInfo(token.info);
  if (token.type !== "fence" || tag !== "sql" || attributes.run === "false") return [token];
  const code = transpileSql(token.content, attributes).replace("display(Inputs.table(", "display(await sqlTable(");
  const cell = fenceLike(token, "js", code.replace("((_) => (display(", "await (async (_) => (display("));
  const echoed = attributes.echo !== undefined && attributes.echo !== "false";
  return echoed ? [cell, fenceLike(token, "sql run=false", token.content)] : [cell];
}

/** The names of the library that a page uses and does not define. */
function wantedBy(code: readonly Code[]): string[] {
  const namesOf = (part: "references" | "declarations"): Set<string> =>
    new Set(code.flatMap(({ node }) => node[part]?.map(({ name }) => name) ?? []));
  const [used, defined] = [namesOf("references"), namesOf("declarations")];
  return LIBRARY.filter((name) => used.has(name) && !defined.has(name));
}

export function reportMarkdown({
  pages,
  features,
  fill,
  standIns,
}: MarkdownOptions): (markdown: MarkdownIt) => MarkdownIt {
  return (markdown) => {
    markdown.core.ruler.before("normalize", "sections", (state) => {
      const slug = String(state.env.path).slice(1);
      const number = pages.find((page) => page.slug === slug)?.number ?? pages.length;
      state.src = frameExhibits(selectSections(state.src, features), number, slug === "index" ? "overview" : slug);
      state.src = state.src.replace(COMPONENT_IMPORT, ` from "./${BUNDLE_FOLDER}/$1.js"`);
    });
    markdown.core.ruler.push("sql", (state) => void (state.tokens = state.tokens.flatMap(expandSql)));

    const render = markdown.renderer.render.bind(markdown.renderer);
    markdown.renderer.render = (tokens, options, context) => {
      let html = render(tokens, options, context);
      const wanted = wantedBy(context.code);
      const imports = `import {${wanted.join(", ")}} from "/${BUNDLE_FOLDER}/library.js";`;
      if (wanted.length) html += render([fenceLike(tokens[0], "js", imports)], options, context);
      return fill?.(html, context.path) ?? html;
    };
    return typesetEquations(markdown, standIns);
  };
}

import type MarkdownIt from "markdown-it";
import type { Drawn } from "../../report/html.js";
import { faultIn, type PageEnvironment } from "./environment.js";

const MARK = /^:::\s*(?:(figure|table)\s+(\S+)\s*)?$/;
const REFERENCE = /\[@([\w-]+)\]/y;

/**
 * Frames and numbers each `::: figure NAME` and `::: table NAME`: a paragraph of caption, then the code that fills it.
 * `[@NAME]` becomes a link to it. A figure's files are named `PAGE-NAME`.
 */
export function exhibits(markdown: MarkdownIt, drawnOf: (slug: string) => Drawn | undefined): void {
  markdown.block.ruler.before(
    "fence",
    "exhibit",
    (state, line, _, silent) => {
      const found = MARK.exec(state.src.slice(state.bMarks[line], state.eMarks[line]));
      const isOpen = state.tokens.findLast(({ type }) => type.startsWith("exhibit_"))?.type === "exhibit_open";
      if (!found || Boolean(found[1]) === isOpen) return false;
      if (silent) return true;
      const token = state.push(isOpen ? "exhibit_close" : "exhibit_open", "figure", 0);
      Object.assign(token, { meta: { kind: found[1], name: found[2] }, map: [line, (state.line = line + 1)] });
      return true;
    },
    { alt: ["paragraph", "list", "blockquote"] },
  );

  markdown.core.ruler.after("block", "numbers", ({ tokens, env, Token }) => {
    const { number, slug } = (env as PageEnvironment).page;
    const labels = ((env as PageEnvironment).labels = new Map());
    const counts: Record<string, number> = { figure: 0, table: 0 };
    for (const { meta, map } of tokens.filter(({ type }) => type === "exhibit_open")) {
      const [{ kind, name }, at] = [meta, tokens.findIndex((token) => token.meta === meta)];
      const fault = (cause: string): Error => faultIn(env, map?.[0] ?? 0, `the ${kind} "${name}" ${cause}`);
      if (!/^[\w-]+$/.test(name)) throw fault("needs a name of plain letters, digits and hyphens");
      if (labels.has(name)) throw fault("has the name of an earlier one");
      if (tokens[at + 1]?.type !== "paragraph_open") throw fault("needs a caption on its next line");
      meta.label = `${kind === "figure" ? "Figure" : "Table"} ${number}.${++counts[kind]}`;
      meta.file = `${slug === "index" ? "overview" : slug.replace(/[^\p{L}\p{M}\p{N}_-]/gu, "-")}-${name}`;
      labels.set(name, meta.label);
      tokens[at + 1].hidden = true;
      tokens[at + 3] = Object.assign(new Token("caption_close", "figcaption", 0), { meta: { ...meta, slug } });
    }
  });

  markdown.inline.ruler.before("link", "reference", (state, silent) => {
    REFERENCE.lastIndex = state.pos;
    const name = REFERENCE.exec(state.src)?.[1] ?? "";
    // Anything else in this form, such as a key of a bibliography, stays as it is.
    const label = (state.env as PageEnvironment).labels?.get(name);
    if (!label) return false;
    if (!silent) state.push("html_inline", "", 0).content = `<a class="reference" href="#exhibit-${name}">${label}</a>`;
    state.pos = REFERENCE.lastIndex;
    return true;
  });

  const { rules } = markdown.renderer;
  rules.exhibit_open = (tokens, index) => {
    const { kind, name, label, file } = tokens[index].meta;
    return `<figure id="exhibit-${name}" class="${kind}" data-label="${label}" data-file="${file}">
<figcaption><p><a class="label" href="#exhibit-${name}">${label}.</a> `;
  };
  rules.caption_close = (tokens, index) => {
    const { slug, file } = tokens[index].meta;
    const part = (name: string): string => `<div class="${name}">${drawnOf(slug)?.[`${name}:${file}`] ?? ""}</div>\n`;
    return `</p></figcaption>\n${part("exhibit")}${part("tools")}`;
  };
  rules.exhibit_close = () => "</figure>\n";
}

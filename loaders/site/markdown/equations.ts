import katex from "katex";
import type MarkdownIt from "markdown-it";
import { faultIn } from "./environment.js";

/** Pandoc's rule, by which "$5 to $10" is money: no blank inside either sign, and no digit after. `${` is Framework's. */
const INLINE = /\$\$([^$]+)\$\$|\$(?![\s${])((?:[^$\n\\]|\\.)+)(?<!\s)\$(?![\d{])/y;

// Rows with both a subscript and a superscript touch at the usual spacing.
const DISPLAY = { displayMode: true, macros: { "\\arraystretch": "1.2" } };

/** Typesets `$…$`, `$$…$$` and fences marked `math NUMBER` while the site is built, so that a reader waits for no script. */
export function equations(markdown: MarkdownIt): void {
  markdown.inline.ruler.before("escape", "equation", (state, silent) => {
    INLINE.lastIndex = state.pos;
    const found = INLINE.exec(state.src);
    if (!found) return false;
    if (!silent) Object.assign(state.push("equation", "", 0), { content: found[1] ?? found[2], block: !found[2] });
    state.pos = INLINE.lastIndex;
    return true;
  });

  markdown.core.ruler.push("equations", ({ tokens, env }) => {
    let line = 0;
    for (const parent of tokens) {
      line = parent.map?.[0] ?? line;
      for (const token of [parent, ...(parent.children ?? [])]) {
        const [language, number] = token.type === "fence" ? token.info.split(" ") : [];
        if (token.type !== "equation" && language !== "math") continue;
        try {
          token.content = katex.renderToString(token.content, token.block ? DISPLAY : { strict: false });
        } catch (error) {
          throw faultIn(env, line, `the equation cannot be typeset (${(error as Error).message})`);
        }
        token.type = "equation";
        if (!language) continue;
        const [id, label] = number ? [` id="equation-${number}"`, `<span class="number">(${number})</span>`] : ["", ""];
        token.content = `<div class="equation"${id}><div class="scroll">${token.content}</div>${label}</div>\n`;
      }
    }
  });
  markdown.renderer.rules.equation = (tokens, index) => tokens[index].content;
}

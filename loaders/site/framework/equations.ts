import katex from "katex";
import type MarkdownIt from "markdown-it";
import type { StandIns } from "./stand-ins.js";

// `${` belongs to Framework.
const INLINE = /\$([^\s${][^$\n]*)\$/y;

// Rows with both a subscript and a superscript touch at the usual spacing.
const DISPLAY = { displayMode: true, macros: { "\\arraystretch": "1.2" } };

const known = new Map<string, string>();

/** Pages are read once to be drawn and once to be built. */
function typesetOnce(tex: string, displayed: boolean): string {
  const key = `${displayed} ${tex}`;
  const html = known.get(key) ?? katex.renderToString(tex, displayed ? DISPLAY : undefined);
  known.set(key, html);
  return html;
}

/** Typesets `$…$` and fences marked `math NUMBER` while the site is built, so that a reader waits for no script. */
export function typesetEquations(markdown: MarkdownIt, standIns?: StandIns): MarkdownIt {
  const typeset = (tex: string, displayed: boolean): string => {
    const html = typesetOnce(tex, displayed);
    return standIns?.forEquation(tex, html) ?? html;
  };
  markdown.inline.ruler.before("escape", "equation", (state, silent) => {
    INLINE.lastIndex = state.pos;
    const found = INLINE.exec(state.src);
    if (!found) return false;
    if (!silent) state.push("equation", "", 0).content = found[1];
    state.pos = INLINE.lastIndex;
    return true;
  });

  const { rules } = markdown.renderer;
  const otherFence = rules.fence;
  rules.equation = (tokens, index) => typeset(tokens[index].content, false);
  rules.fence = (tokens, index, ...rest) => {
    const [language, number] = tokens[index].info.split(" ");
    if (language !== "math") return otherFence?.(tokens, index, ...rest) ?? "";
    const formula = `<div class="scroll">${typeset(tokens[index].content, true)}</div>`;
    if (!number) return `<div class="equation">${formula}</div>\n`;
    return `<div class="equation" id="equation-${number}">${formula}<span class="number">(${number})</span></div>\n`;
  };
  return markdown;
}

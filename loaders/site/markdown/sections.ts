import type MarkdownIt from "markdown-it";
import type { Features } from "../../report/features.js";
import { faultIn, type PageEnvironment, type Token } from "./environment.js";

const DIRECTIVE = /^:::\s*(?:(if|figure|table)\s+(\S+)|(else)|(\S.*?))?\s*$/;

/**
 * Keeps what stands between `::: if FEATURE`, `::: else` and `:::` only where it suits the campaign, so that a page neither
 * shows nor queries what does not apply. A section may be half a sentence or a row of a table, so whole lines are dropped
 * before the blocks are parsed for good. A first parse tells which lines are code, where a directive is plain text.
 */
export function sections(markdown: MarkdownIt, features: Features): void {
  markdown.core.ruler.before("block", "sections", (state) => {
    const env: PageEnvironment = state.env;
    const blocks: Token[] = [];
    markdown.block.parse(state.src, markdown, {}, blocks);
    const fences = blocks.flatMap(({ type, map }) => (type === "fence" && map ? [map] : []));
    const lines = state.src.split("\n");
    // Framework has taken off the front matter.
    const skipped = Math.max(0, env.page.source.split(/\r\n?|\n/).length - lines.length);
    env.lineNumbers = lines.map((_, index) => index + 1 + skipped);

    const open: { word: string; kept: boolean; index: number }[] = [];
    const kept = lines.map((line, index) => {
      const found = fences.some(([start, end]) => index >= start && index < end) ? null : DIRECTIVE.exec(line);
      const [, word, name, otherwise, foreign] = found ?? [];
      const last = open.at(-1);
      if (word === "if" && !Object.hasOwn(features, name))
        throw faultIn(
          env,
          index,
          `there is no feature "${name}". The features are ${Object.keys(features).sort().join(", ")}`,
        );
      if (otherwise && last?.word !== "if") throw faultIn(env, index, '"::: else" follows no "::: if"');
      if (otherwise && last) last.kept = !last.kept;
      else if (word || foreign) open.push({ word, kept: word !== "if" || features[name], index });
      else if (found) open.pop();
      const isCondition = found && !foreign && (word ?? last?.word) === "if";
      return !isCondition && open.every(({ kept }) => kept);
    });
    const unclosed = open.find(({ word }) => word);
    if (unclosed) throw faultIn(env, unclosed.index, `"${lines[unclosed.index]}" is not closed by a line ":::"`);
    env.lineNumbers = env.lineNumbers.filter((_, index) => kept[index]);
    state.src = lines.filter((_, index) => kept[index]).join("\n");
  });
}

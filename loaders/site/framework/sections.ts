import type { Features } from "../../report/features.js";

export type { Features };

const DIRECTIVE = /^:::\s*(\w*)\s*(.*)$/;

/**
 * Keeps the lines between `::: if FEATURE`, `::: else` and `:::` that suit the campaign, so that a page neither shows
 * nor queries what does not apply.
 */
export function selectSections(source: string, features: Features): string {
  const open: { conditional: boolean; kept: boolean }[] = [];
  const lines = source.split(/\r?\n/).filter((line) => {
    const [, word, name] = DIRECTIVE.exec(line) ?? [];
    if (word === "if") {
      if (!Object.hasOwn(features, name)) throw new Error(`A page asks for the unknown feature ${name}`);
      open.push({ conditional: true, kept: features[name] });
      return false;
    }
    if (word === "else") {
      open[open.length - 1].kept = !open[open.length - 1].kept;
      return false;
    }
    if (word === "" && open.pop()?.conditional) return false;
    if (word) open.push({ conditional: false, kept: true });
    return open.every(({ kept }) => kept);
  });
  if (open.length > 0) throw new Error("A page leaves a ::: block open");
  return lines.join("\n");
}

const EXHIBIT = /^::: (figure|table) ([\w-]+)\n(.+?)\n\n(.*?)^:::$/gms;

/**
 * Frames and numbers each `::: figure NAME` and `::: table NAME`: a caption, a blank line, and the code that fills it.
 * `[@NAME]` elsewhere on the page becomes a link to it. A figure's files are named `PAGE-NAME`.
 */
export function frameExhibits(source: string, pageNumber: number, pageName: string): string {
  const counts = { figure: 0, table: 0 };
  const labels = new Map<string, string>();
  const framed = source.replace(EXHIBIT, (_, kind: "figure" | "table", name: string, caption: string, code: string) => {
    const label = `${kind === "figure" ? "Figure" : "Table"} ${pageNumber}.${++counts[kind]}`;
    labels.set(name, label);
    const file = `${pageName.replace(/[^\w-]/g, "-")}-${name}`;
    return [
      `<figure id="exhibit-${name}" class="${kind}" data-label="${label}" data-file="${file}">\n<figcaption>`,
      `<a class="label" href="#exhibit-${name}">${label}.</a> ${caption}`,
      `</figcaption>\n<div class="exhibit">{{exhibit:${file}}}</div>\n<div class="tools">{{tools:${file}}}</div>`,
      code,
      "</figure>",
    ].join("\n\n");
  });
  return framed.replace(/\[@([\w-]+)\]/g, (_, name: string) => {
    if (!labels.has(name)) throw new Error(`A page refers to the unknown figure or table ${name}`);
    return `<a class="reference" href="#exhibit-${name}">${labels.get(name)}</a>`;
  });
}

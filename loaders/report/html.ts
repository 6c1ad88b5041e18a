/** Markup that is safe to put in a page. Anything else is text. */
export interface Markup {
  markup: string;
}

export type Content = string | number | Markup | readonly Content[];

/** Everything that could open a tag, an entity, an attribute or a fact's placeholder is written as a number. */
export function markupOf(content: Content): string {
  if (typeof content !== "object") return String(content).replace(/[&<>"'{}]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return "markup" in content ? content.markup : content.map(markupOf).join("");
}

/** A template whose values stay text. */
export function markup(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return { markup: strings.reduce((done, next, index) => done + markupOf(values[index - 1]) + next) };
}

export function tableMarkup(headings: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<div class="scroll" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export type Facts = Record<string, Content>;

/** What a page showed when it was run at build time: HTML by a cell's id, or by `exhibit:FILE` and `tools:FILE`. */
export type Drawn = Record<string, string>;

const PLACEHOLDER = /\{\{(\w+)(:[^{}]+)?\}\}|(?:<observablehq-loading><\/observablehq-loading>)?(<!--:([\w-]+):-->)/g;

/** Puts each fact where a page has `{{name}}`, and what was drawn in its place. One pass, so that text stays text. */
export function fillPage(page: string, facts: Readonly<Facts>, drawn: Readonly<Drawn> = {}): string {
  return page.replace(PLACEHOLDER, (whole, name: string, file?: string, root?: string, cell?: string) => {
    if (cell) return Object.hasOwn(drawn, cell) ? drawn[cell] + root : whole;
    if (file) return ["exhibit", "tools"].includes(name) ? (drawn[name + file] ?? "") : whole;
    if (!Object.hasOwn(facts, name)) throw new Error(`A page asks for the unknown fact ${name}`);
    return markupOf(facts[name]);
  });
}

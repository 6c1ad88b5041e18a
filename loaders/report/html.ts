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

/** What a page showed when it was run at build time: HTML by a cell's id, or by `exhibit:FILE` and `tools:FILE`; and under `expected`, the files that it read. */
export type Drawn = Record<string, string>;

/** Puts each fact where `html` has `{{name}}`, in one pass, so that text stays text. Any other name stays as it is. */
export function withFacts(html: string, facts: Readonly<Facts>): string {
  return html.replace(/\{\{(\w+)\}\}/g, (whole, name) => (Object.hasOwn(facts, name) ? markupOf(facts[name]) : whole));
}

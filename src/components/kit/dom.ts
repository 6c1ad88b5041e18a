// By Framework's own name for it, since Framework cannot find it as a package.
import * as htl from "npm:htl";

/** One HTML element. Interpolated values stay text. */
export function html<Result extends HTMLElement = HTMLElement>(
  strings: TemplateStringsArray,
  ...values: unknown[]
): Result {
  return htl.html(strings, ...values) as Result;
}

/** For the many cells of a table, where parsing a template for each is slow. */
export function element(tag: string, className: string, children: readonly (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** One SVG element. */
export function svg<Result extends SVGElement = SVGSVGElement>(
  strings: TemplateStringsArray,
  ...values: unknown[]
): Result {
  // linkedom knows that `<path />` closes itself only inside an svg element.
  const parts = strings.map((part, index) => (index ? "" : "<svg>") + part + (index < values.length ? "" : "</svg>"));
  const made = htl.svg(Object.assign(parts, { raw: parts }), ...values)?.firstChild;
  made?.remove();
  return made as Result;
}

export function required<Result extends Element = HTMLElement>(parent: ParentNode, selector: string): Result {
  const found = parent.querySelector<Result>(selector);
  if (!found) throw new Error(`The page has no ${selector}`);
  return found;
}

/** Hands the reader a file. */
export function save(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html`<a href=${href} download=${name}></a>`.click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

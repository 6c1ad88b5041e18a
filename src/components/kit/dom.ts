import * as htl from "htl";

/** One HTML element. Interpolated values stay text. */
export function html<Result extends HTMLElement = HTMLElement>(
  strings: TemplateStringsArray,
  ...values: unknown[]
): Result {
  return htl.html(strings, ...values) as Result;
}

/** One SVG element. */
export function svg<Result extends SVGElement = SVGSVGElement>(
  strings: TemplateStringsArray,
  ...values: unknown[]
): Result {
  return htl.svg(strings, ...values) as Result;
}

export function required<Result extends Element = HTMLElement>(parent: ParentNode, selector: string): Result {
  const element = parent.querySelector<Result>(selector);
  if (!element) throw new Error(`The page has no ${selector}`);
  return element;
}

/** Hands the reader a file. */
export function save(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html`<a href=${href} download=${name}></a>`.click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// linkedom's own serialiser does not escape enough for XML, and writes numbers to seventeen digits.

const [ELEMENT, TEXT] = [1, 3];
const VOID = /^(area|br|col|hr|img|input|link|meta|source|wbr)$/;
const GEOMETRY = /^(d|transform|[cr]?[xy][12]?|r|width|height|stroke-width)$/;
const LONG_NUMBER = /-?\d+\.\d{7,}(?:e-\d+)?/g;
/** Characters that XML cannot hold. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** linkedom's parser puts these in lower case, which XML tells apart. */
const MIXED_CASE = "clipPath linearGradient feGaussianBlur feColorMatrix feComposite".split(" ");
const NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]).replace(NOT_XML, "\ufffd");
const rounded = (text: string): string => text.replace(LONG_NUMBER, (number) => String(+Number(number).toFixed(2)));

/** A node as HTML, in which an `svg` element is also well-formed XML. Comments are dropped. */
export function serialise(node: Node, inSvg = false): string {
  if (node.nodeType === TEXT) return escaped(node.textContent ?? "");
  if (node.nodeType !== ELEMENT) return "";
  const element = node as Element;
  const localName = MIXED_CASE.find((name) => name.toLowerCase() === element.localName) ?? element.localName;
  const isSvg = inSvg || localName === "svg";
  const attributes = element.getAttributeNames().map((name) => {
    const value = String(element.getAttribute(name) ?? "");
    return ` ${name}="${escaped(isSvg && GEOMETRY.test(name) ? rounded(value) : value)}"`;
  });
  const tag = localName + attributes.sort().join("");
  if (isSvg ? !element.firstChild : VOID.test(localName)) return `<${tag}/>`;
  return `<${tag}>${serialiseChildren(element, isSvg)}</${localName}>`;
}

export function serialiseChildren(parent: Node, inSvg = false): string {
  return Array.from(parent.childNodes, (child) => serialise(child, inSvg)).join("");
}

export function svgFile(picture: Element): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n<svg ${NAMESPACES}${serialise(picture).slice("<svg".length)}\n`;
}

// print.html: the pages as they were drawn, one after another, without what only a screen can use.
import { posix } from "node:path";
import { markup, markupOf } from "../report/html.js";
import { type Page, PAPER } from "../site/pages.js";
import { serialiseChildren } from "./serialise.js";

const FOR_SCREENS = ".screen, .status, .tools, .narrow, .pager button, [inert], .observablehq-pre-copy";

const idOf = (slug: string): string => slug.replace(/[\s/%]/g, "-");

function retag(element: Element, name: string): Element {
  const replacement = element.ownerDocument.createElement(name);
  replacement.append(...element.childNodes);
  if (element.id) replacement.id = element.id;
  element.replaceWith(replacement);
  return replacement;
}

/** The anchor in the paper that a link leads to, or null if it leaves the report's pages. */
function anchorOf(href: string, page: string, pages: readonly Page[]): string | null {
  const { origin, pathname, hash } = new URL(href, `http://site/${encodeURI(page)}`);
  const path = pathname.slice(1).replace(/\.html$/, "") || "index";
  const target = pages.find(({ slug }) => origin === "http://site" && encodeURI(slug) === path);
  return target ? `#${encodeURIComponent(idOf(target.slug))}${hash.replace("#", "-")}` : null;
}

/** A page in a folder names its pictures and downloads from there, and the paper lies at the root. */
function fromRoot(main: Element, slug: string): void {
  for (const element of main.querySelectorAll("img[src], a[download]:not([rel])")) {
    const name = element.localName === "img" ? "src" : "href";
    const address = element.getAttribute(name) ?? "";
    if (!/^(\w+:|\/)/.test(address)) element.setAttribute(name, posix.join(slug, "..", address));
  }
}

/** Turns a page that has been run into a numbered section. This spoils `main`. */
export function sectionOf(main: Element, { slug, name, number }: Page, pages: readonly Page[]): string {
  // Figures keep their numbers, so a gap is explained.
  for (const frame of main.querySelectorAll(".screen figure.figure")) {
    const note = markup`<p class="nothing">${frame.getAttribute("data-label") ?? ""} answers a reader’s choices, and is on the site only.</p>`;
    frame.closest(".screen")?.insertAdjacentHTML("beforebegin", markupOf(note));
  }
  // `Inputs.table` holds only the rows that have been scrolled to.
  for (const holder of main.querySelectorAll("[inert]")) {
    const note = '<p class="nothing">The site has an interactive table here.</p>';
    if (holder.querySelector("table")) holder.insertAdjacentHTML("beforebegin", note);
  }
  for (const element of main.querySelectorAll(FOR_SCREENS)) element.remove();
  for (const element of main.querySelectorAll("observablehq-loading, button"))
    element.replaceWith(...element.childNodes);
  for (const block of main.querySelectorAll(".observablehq--block, .side-by-side")) {
    if (!block.textContent?.trim()) block.remove();
  }
  for (const frame of main.querySelectorAll("figure")) frame.removeAttribute("data-label");
  for (const element of main.querySelectorAll("[id]:not(svg *)")) element.id = `${idOf(slug)}-${element.id}`;
  for (const link of main.querySelectorAll("a[href]:not([rel])")) {
    const anchor = anchorOf(link.getAttribute("href") ?? "", slug, pages);
    if (anchor) link.setAttribute("href", anchor);
  }

  if (slug.includes("/")) fromRoot(main, slug);

  const subsections = Array.from(main.querySelectorAll("h2"), (heading) => retag(heading, "h3"));
  subsections.forEach((heading, index) => heading.prepend(`${number}.${index + 1}\u2002`));
  // The first page's own heading is the paper's title.
  const title = main.querySelector("h1");
  const heading = title && number > 1 ? retag(title, "h2") : main.ownerDocument.createElement("h2");
  if (number === 1) {
    heading.append(name);
    subsections[0]?.before(heading);
    const items = pages
      .filter((page) => page.slug !== PAPER)
      .map((page) => markup`<li><a href="#${encodeURIComponent(idOf(page.slug))}">${page.name}</a></li>`);
    heading.insertAdjacentHTML(
      "beforebegin",
      markupOf(markup`<ol class="contents" aria-label="Contents">${items}</ol>`),
    );
  }
  heading.prepend(`${number}\u2002`);
  heading.id = idOf(slug);
  return `<section>${serialiseChildren(main)}</section>\n`;
}

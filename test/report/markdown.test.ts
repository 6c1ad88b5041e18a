import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { markup } from "../../loaders/report/html.js";
import { parsePages } from "../../loaders/site/framework/cells.js";
import { reportMarkdown } from "../../loaders/site/markdown/index.js";
import { SOURCE_FOLDER } from "../../loaders/site/pages.js";

function parsed(source: string, slug = "mine") {
  const pages = [{ slug, name: slug, number: 4, own: true, source, tables: [] }];
  const facts = { a: "<{{b}}$&*x*", b: markup`<i>${"<"}</i>` };
  const [page] = parsePages(
    SOURCE_FOLDER,
    pages,
    reportMarkdown({ pages, features: { yes: true, no: false }, facts, parts: {}, drawn: {} }),
  );
  const { document } = parseHTML(`<main>${page.body}</main>`);
  const texts = (selector: string) =>
    Array.from(document.querySelectorAll(selector), (each) => each.textContent!.trim());
  return { ...page, document, texts };
}

describe("a page's Markdown", () => {
  it.each(["\n", "\r\n"])("keeps the sections that apply, down to half a sentence (%j)", (end) => {
    const source = "One\n::: if no\ntwo\n::: else\nthree\n::: if yes\nfour\n:::\n:::\nfive.".replaceAll("\n", end);
    expect(parsed(source).texts("p")).toEqual(["One\nthree\nfour\nfive."]);
  });

  it("leaves directives, facts and references alone in code", () => {
    const sample = "::: if no\n{{a}} [@x]\n::: figure x\n:::";
    const page = parsed(`~~~md\n${sample}\n~~~\n\n\`{{a}}\`\n\n::: figure x\nCaption\n\n\`\`\`text\n:::\n\`\`\`\n:::`);
    expect(page.texts("code")).toEqual([sample, "{{a}}", ":::"]);
    expect(page.texts("figure code")).toEqual([":::"]);
  });

  it("leaves alone what is not its own", () => {
    const text = "::: note\nSee [@smith] and {{constructor}}.\n:::";
    expect(parsed(text).texts("p")).toEqual([text]);
  });

  it("numbers figures and tables apart, and links to them", () => {
    const block = (kind: string, name: string) => `::: ${kind} ${name}\nCaption\n\ncode\n:::\n`;
    const page = parsed(
      `See [@c].\n${block("figure", "a")}${block("table", "b")}${block("figure", "c")}`,
      "meine höhen",
    );
    expect(page.texts("figcaption")).toEqual(["Figure 4.1. Caption", "Table 4.1. Caption", "Figure 4.2. Caption"]);
    expect(page.texts('.reference[href="#exhibit-c"]')).toEqual(["Figure 4.2"]);
    expect(page.document.querySelector("figure")!.getAttribute("data-file")).toBe("meine-höhen-a");
  });

  it("links to a page by its file, and with choices", () => {
    const links = parsed(
      "[a](./höhen.md#x) [b](./craters?crater=Tycho) [c](https://host/a.md?b)",
    ).document.querySelectorAll("a");
    expect(Array.from(links, (link) => link.getAttribute("href"))).toEqual([
      "./höhen#x",
      "./craters.html?crater=Tycho",
      "https://host/a.md?b",
    ]);
  });

  it("takes facts as text, once", () => {
    const page = parsed("{{a}} {{b}}\n\n<div>{{a}}</div>");
    expect([page.texts("p"), page.texts("i"), page.texts("div")]).toEqual([["<{{b}}$&*x* <"], ["<"], ["<{{b}}$&*x*"]]);
  });

  it.each(["$5 to $10", "$5-$10", "US$5, or $ 6 $", "5$ and 6$"])("takes %s for money", (text) => {
    expect(parsed(text).texts("p")).toEqual([text]);
  });

  it("typesets equations, whatever their braces", () => {
    const page = parsed("$x^{{2}}$, $y^{{a}}$ and $5\\%$ of $${1 + 1}\n\n$$\\frac{a}{b}$$\n\n```math 7\nz\n```");
    expect(page.texts("annotation")).toEqual(["x^{{2}}", "y^{{a}}", "5\\%", "\\frac{a}{b}", "z"]);
    expect(page.texts("#equation-7 .number")).toEqual(["(7)"]);
    expect(page.script).toContain("1 + 1");
  });

  it.each([
    ["::: if maybe\n:::", 'mine.md:8: there is no feature "maybe"'],
    ["\n::: else", 'mine.md:9: "::: else" follows no'],
    ["::: figure a\nCaption", 'mine.md:8: "::: figure a" is not closed'],
    ["::: table a\n\n```js\n1\n```\n:::", 'mine.md:8: the table "a" needs a caption'],
    ["::: table a\nA\n:::\n::: figure a\nB\n:::", 'mine.md:11: the figure "a" has the name of an earlier one'],
    ["\n$\\nonsense$", "mine.md:9: the equation cannot be typeset"],
  ])("names the line of a mistake: %j", (source, message) => {
    expect(() => parsed(`---\ntitle: Mine\n---\n::: if no\ndropped\n:::\n\n${source}`)).toThrow(message);
  });
});

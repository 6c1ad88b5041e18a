// Runs every page in Node, so that its figures, tables and numbers are in its HTML, and its figures are files too.
// The same library in one file.
import { parseHTML } from "linkedom/worker";
import type { Problem } from "../../problems.js";
import type { ParsedPage } from "../framework/parse.js";
import { componentsOf } from "../framework/scripts.js";
import { type Drawn, type Facts, fillPage } from "../../report/html.js";
import { PAPER } from "../pages.js";
import { surroundsOf } from "../surround.js";
import { runCells } from "./cells.js";
import { type FakeWindow, loadComponents } from "./components.js";
import { openDatabase } from "./database.js";
import { sectionOf } from "./paper.js";
import { serialise, serialiseChildren, svgFile } from "./serialise.js";
import type { Crop } from "../../../src/components/kit/workshop-types.js";

export interface Drawings {
  /** By the page's slug. */
  drawn: Record<string, Drawn>;
  /** Those under figures/, by address. */
  files: Map<string, Uint8Array>;
  /** The body of print.html. */
  paper: string;
  problems: Problem[];
}

async function dataUrlOf(jpeg: Uint8Array, crop: Crop | null): Promise<string> {
  let bytes = Buffer.from(jpeg);
  if (crop) {
    const { default: sharp } = await import("sharp");
    const width = Math.max(1, Math.round(crop.width * crop.scale));
    bytes = await sharp(bytes).extract(crop).resize(width).jpeg({ quality: 88 }).toBuffer();
  }
  return `data:image/jpeg;base64,${bytes.toString("base64")}`;
}

export async function drawPages(
  pages: readonly ParsedPage[],
  facts: Facts,
  fileAt: (address: string) => Uint8Array,
): Promise<Drawings> {
  const window = parseHTML("<!doctype html><html><head></head><body></body></html>") as FakeWindow;
  const { document } = window;
  const kept = new Map<string, () => Promise<string | Element>>();
  const importModule = await loadComponents(componentsOf(pages), window, {
    database: await openDatabase(fileAt),
    picture: (address, crop) => dataUrlOf(fileAt(address), crop),
    keep: (address, content) => kept.set(address, content),
  });

  const surround = surroundsOf(pages);
  const drawings: Drawings = { drawn: {}, files: new Map(), paper: "", problems: [] };
  for (const page of pages.filter(({ slug }) => slug !== PAPER)) {
    document.head.innerHTML = fillPage(surround(page.slug).head, facts);
    document.body.innerHTML = fillPage(`{{banner}}<main>${page.body}</main>`, facts);
    const { shown, failures } = await runCells(page.cells, { document, importModule });
    // An author's page may well use what only a browser has.
    for (const failure of page.own ? [] : failures) {
      const message = `part of ${page.slug}.html could not be drawn beforehand (${failure}).`;
      drawings.problems.push({ severity: "warning", topic: "report", message });
    }

    for (const [address, content] of kept) {
      const made = await content();
      drawings.files.set(address, Buffer.from(typeof made === "string" ? made : svgFile(made)));
    }
    kept.clear();
    const parts = Array.from(document.querySelectorAll("figure[data-file] > :is(.exhibit, .tools)"), (part) => [
      `${part.className}:${part.parentElement?.getAttribute("data-file")}`,
      serialiseChildren(part),
    ]);
    drawings.drawn[page.slug] = Object.fromEntries([
      ...parts,
      ...Array.from(shown, ([id, node]) => [id, serialise(node)]),
    ]);
    drawings.paper += sectionOf(document.getElementsByTagName("main")[0], page, pages);
  }
  drawings.files = new Map([...drawings.files].sort(([a], [b]) => (a < b ? -1 : 1)));
  return drawings;
}

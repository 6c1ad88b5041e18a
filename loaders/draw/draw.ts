// Runs every page in Node, so that its figures, tables and numbers are in its HTML, and its figures are files too.
import { posix } from "node:path";
import { setTimeout } from "node:timers/promises";
import { inputError, type Problem } from "../problems.js";
import { MANIFEST_NAME } from "../publish/output-record.js";
import { sha256Of } from "../reference/read-file.js";
import type { Content, ReducedContent } from "../report/content.js";
import { markupOf } from "../report/html.js";
import { partQueries } from "../report/parts.js";
import { provenanceFacts } from "../report/provenance-facts.js";
import { softwareName } from "../report/software.js";
import { type ParsedPage, parsePages } from "../site/framework/cells.js";
import type { FileLoader } from "../site/framework/loaders.js";
import { type Filling, reportMarkdown } from "../site/markdown/index.js";
import { PAPER, readPages } from "../site/pages.js";
import { surroundsOf } from "../site/surround.js";
import { runCells } from "./cells.js";
import { openDatabase } from "./database.js";
import { sectionOf } from "./paper.js";
import { serialise, serialiseChildren, svgFile } from "./serialise.js";
import { fullWindow, type PageWindow, quickWindow } from "./window.js";
import type { Crop, Workshop } from "../../src/components/kit/workshop-types.js";

export interface Report extends Filling {
  /** Those under figures/, and the manifest that lists them, by address. */
  files: Map<string, Uint8Array>;
  /** Of every file that the campaign decides on. */
  addresses: string[];
  problems: Problem[];
}

/** An author's cell may wait for what only a reader would do. */
const PATIENCE_MS = 60_000;

async function dataUrlOf(jpeg: Uint8Array, crop: Crop | null): Promise<string> {
  let bytes = Buffer.from(jpeg);
  if (crop) {
    const { default: sharp } = await import("sharp");
    const width = Math.max(1, Math.round(crop.width * crop.scale));
    bytes = await sharp(bytes).extract(crop).resize(width).jpeg({ quality: 88 }).toBuffer();
  }
  return `data:image/jpeg;base64,${bytes.toString("base64")}`;
}

/** Framework would stop at a missing file without naming the page, and would publish a syntax error. */
async function checkPage({ slug, attached, tables }: ParsedPage, document: Document, load: FileLoader): Promise<void> {
  const [file, error] = [`${slug}.md`, document.querySelector(".observablehq--error")];
  if (error) throw inputError("page", `its code cannot be read: ${error.textContent}.`, { file });
  const sources = Array.from(document.querySelectorAll("main img[src]"), (image) => image.getAttribute("src") ?? "");
  const images = sources.flatMap((src) =>
    /^\w+:/.test(src) ? [] : posix.resolve("/", slug, "..", decodeURI(src)).slice(1),
  );
  for (const address of [...attached, ...images, ...tables.map(([, each]) => each)]) await load(address, file);
}

/** Fills `drawn`, and gives the figures' files and the text of print.html. */
async function drawPages(filling: Filling, root: string, load: FileLoader): Promise<Drawings> {
  const pages = parsePages(root, filling.pages, reportMarkdown(filling)).filter(({ slug }) => slug !== PAPER);
  const kept = new Map<string, () => Promise<string | Element>>();
  const expected = new Set<string>();
  const workshop: Workshop = {
    database: await openDatabase(load),
    picture: async (address, crop) => dataUrlOf(await load(address), crop),
    expect: (addresses) => addresses.forEach((address) => expected.add(address)),
    keep: (address, content) => kept.set(address, content),
  };
  const surround = surroundsOf(filling);
  const drawings: Drawings = { files: new Map(), sections: [], problems: [] };

  async function draw(page: ParsedPage, window: PageWindow): Promise<Iterable<string>> {
    const { document } = window;
    document.head.innerHTML = surround(page.slug).head;
    document.body.innerHTML = `${markupOf(filling.facts.banner)}<main>${page.body}</main>`;
    await checkPage(page, document, load);
    const limit = page.own ? setTimeout(PATIENCE_MS) : null;
    const { shown, failures } = await runCells(window.cellsOf(page.slug), window, limit);
    for (const [address, content] of kept) {
      const made = await content();
      drawings.files.set(address, Buffer.from(typeof made === "string" ? made : svgFile(made)));
    }
    kept.clear();
    const parts = Array.from(document.querySelectorAll("figure[data-file] > :is(.exhibit, .tools)"), (part) => [
      `${part.className}:${part.parentElement?.getAttribute("data-file")}`,
      serialiseChildren(part),
    ]);
    const cells = Array.from(shown, ([id, node]) => [id, serialise(node)]);
    filling.drawn[page.slug] = Object.fromEntries([
      ...parts,
      ...cells,
      ["expected", JSON.stringify([...expected].sort())],
    ]);
    expected.clear();
    drawings.sections[page.number] = sectionOf(document.getElementsByTagName("main")[0], page, filling.pages);
    return failures;
  }

  // An author's pages come last, since they may give other tables the names of ours.
  const [ours, authors] = [false, true].map((own) => pages.filter((page) => page.own === own));
  const shared = await quickWindow(root, ours, workshop);
  for (const page of [...ours, ...authors]) {
    for (const failure of await draw(page, page.own ? await fullWindow(root, page, workshop, load) : shared)) {
      const message = `part of this page could not be drawn beforehand, and is not printed. If the cause is a mistake, it will fail in a browser too: ${failure.split("\n")[0]}`;
      drawings.problems.push({ severity: "warning", topic: "report", message, source: { file: `${page.slug}.md` } });
    }
  }
  return drawings;
}

type Drawings = Pick<Report, "files" | "problems"> & { sections: string[] };

export async function drawReport(
  reduced: ReducedContent,
  planned: Content,
  root: string,
  load: FileLoader,
): Promise<Report> {
  const given = new Map([...reduced.files, ...planned.files]);
  const filling: Filling = {
    pages: readPages(root, reduced.pages),
    features: { ...reduced.features, ...planned.features },
    facts: { ...reduced.facts, ...provenanceFacts(reduced.manifest, given) },
    parts: reduced.parts,
    drawn: {},
  };
  const drawings = await drawPages(filling, root, load);
  const files = new Map([...drawings.files].sort(([a], [b]) => (a < b ? -1 : 1)));
  const shown = [...files, ...given].filter(([name]) => /^(figures|pictures)\//.test(name));
  const manifest = { ...reduced.manifest, figures: shown.map(([name, bytes]) => ({ name, sha256: sha256Of(bytes) })) };
  files.set(`data/${MANIFEST_NAME}`, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
  const all = new Map([...given, ...files]);
  return {
    ...filling,
    facts: { ...filling.facts, ...provenanceFacts(manifest, all), paper: { markup: drawings.sections.join("") } },
    files,
    addresses: [
      ...all.keys(),
      ...(filling.features.packaged ? [softwareName()] : []),
      ...partQueries(reduced.parts).map(([address]) => address),
    ],
    problems: [...reduced.problems, ...drawings.problems],
  };
}

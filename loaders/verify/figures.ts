import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseHTML } from "linkedom/worker";
import type { Problem } from "../problems.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import { packageVersion } from "../reference/paths.js";
import { readBytes, sha256Of } from "../reference/read-file.js";
import type { ReduceFolderOptions } from "../publish/reduce-folder.js";
import { partQueries } from "../report/parts.js";
import { parquetsOf } from "../draw/database.js";
import { serialise } from "../draw/serialise.js";
import { type Drawn, type Facts, markup, markupOf } from "../report/html.js";
import { PAPER, readPages, SOURCE_FOLDER } from "../site/pages.js";
import { type FreshReport, freshReport } from "./fresh-report.js";
import { createWorkFolder } from "../site/work-folder.js";
import { sameFigureFile, sameMarkup } from "./compare-figure.js";
import { compareTable } from "./compare-table.js";
import type { Publication } from "./read-manifest.js";
import { readParquet } from "./read-parquet.js";
import { MAX_FILE_BYTES } from "./verify.js";

export interface FigureVerdict {
  /** Any error is a failure. */
  problems: Problem[];
  /** How many were drawn again. */
  count: number;
}

const DIFFERS = "this differs from what a fresh reduction draws";

/** What a reader sees of an exhibit: each sheet of a figure, or the text of a table or of a sentence. */
function shownIn(exhibit: ParentNode): string[] {
  return Array.from(exhibit.querySelectorAll(".sheet, table, .nothing"), (part) =>
    part.matches(".sheet") ? serialise(part) : (part.textContent ?? "").replace(/\s+/g, " "),
  );
}

/** The figures and tables of a published page that are not those of `drawn`. The paper holds only some, and those wide. */
function differingExhibits(document: Document, drawn: Drawn, isPaper: boolean): string[] {
  const frames = Array.from(document.querySelectorAll("figure[data-file]"));
  return Object.entries(drawn).flatMap(([key, markup]) => {
    const [, name] = /^exhibit:(.*)/.exec(key) ?? [];
    const exhibit = frames.find((frame) => frame.getAttribute("data-file") === name)?.querySelector(".exhibit");
    if (!name || (isPaper && !exhibit)) return [];
    const found = exhibit ? shownIn(exhibit) : [];
    const expected = shownIn(parseHTML(`<div>${markup}</div>`).document).slice(0, isPaper ? 1 : undefined);
    return found.length === expected.length && found.every((part, i) => sameMarkup(part, expected[i])) ? [] : name;
  });
}

/** Whether the abstract and the numbers under it are the fresh ones. The author's own words are checked with the signature. */
function sameSummary(document: Document, { abstract, headline }: Facts): boolean {
  const fresh = parseHTML(markupOf(markup`<div><div class="abstract">${abstract}</div>${headline}</div>`)).document;
  const [shown, expected] = [document, fresh].map((each) => {
    const parts = each.querySelectorAll(".abstract > :not(.signed), .headline");
    return Array.from(parts, ({ textContent }) => textContent?.replace(/\s+/g, " ")).join("\n");
  });
  return sameMarkup(shown, expected);
}

/** Draws a report's figures again, and compares its files, its pages and the tables that only a report has. */
export async function verifyFigures(
  result: ReducedCampaign,
  { folder, manifest }: Publication,
  onProgress?: ReduceFolderOptions["onProgress"],
): Promise<FigureVerdict> {
  const site = dirname(resolve(folder));
  const problems: Problem[] = [];
  const report = (severity: Problem["severity"], file: string, message: string): void => {
    problems.push({ severity, topic: "verify", message: `${message}.`, source: { file } });
  };
  const has = (name: string): boolean => existsSync(join(site, name));
  const read = (name: string): Uint8Array => readBytes(join(site, name), name, "verify", MAX_FILE_BYTES);

  if (basename(resolve(folder)) !== "data" || !(has("figures") || has("index.html"))) {
    report("notice", "figures", "the report's figures are not here, so they were not checked");
    return { problems, count: 0 };
  }
  const recorded = new Map(manifest.figures?.map(({ name, sha256 }) => [name, sha256]));
  let fresh: FreshReport | undefined;
  if (manifest.versions.selenet === packageVersion()) {
    onProgress?.("drawing figures", 0, 0);
    fresh = await freshReport(result);
  } else {
    report("warning", "figures", "another release draws them otherwise, so only their hashes were checked");
  }

  const expected = new Map([...(fresh?.files ?? [])].filter(([name]) => /^(figures|pictures)\//.test(name)));
  const own = readPages(SOURCE_FOLDER)
    .filter(({ own }) => own)
    .map(({ slug }) => slug);
  const authors = result.campaign.settings.paper?.pages ?? [];
  const present = has("figures") ? readdirSync(join(site, "figures")).map((name) => `figures/${name}`) : [];
  for (const name of new Set([...recorded.keys(), ...expected.keys(), ...present])) {
    const bytes = expected.get(name);
    // The pages that were added to this copy of selenet need not be in the report.
    if (!recorded.has(name) && own.some((slug) => name.startsWith(`figures/${slug}-`))) continue;
    if (!has(name)) report("error", name, "the file is missing");
    else if (bytes && !(await sameFigureFile(name, read(name), bytes))) report("error", name, DIFFERS);
    else if (sha256Of(read(name)) !== recorded.get(name)) {
      report(bytes || recorded.has(name) ? "error" : "warning", name, "this is not a file that the manifest lists");
    } else if (fresh && !bytes && authors.length === 0)
      report("warning", name, "a fresh report has no such file, so only its hash was checked");
  }
  for (const page of authors)
    report(
      "warning",
      page,
      "verify runs none of the author's code, so what this page shows and attaches was not checked, there or in the print",
    );
  if (!fresh) return { problems, count: 0 };

  const pages = Object.entries(fresh.drawn).filter(([slug]) => !own.includes(slug));
  for (const [slug, drawn] of [...pages, [PAPER, Object.assign({}, ...pages.map(([, each]) => each))] as const]) {
    const page = `${slug}.html`;
    if (!has(page)) report("warning", page, "the page is not here, so it was not checked");
    if (!has(page)) continue;
    const { document } = parseHTML(new TextDecoder().decode(read(page)));
    const differing = differingExhibits(document, drawn, slug === PAPER);
    if ([PAPER, "index"].includes(slug) && !sameSummary(document, fresh.facts)) differing.unshift("its abstract");
    if (differing.length)
      report("error", page, `what it shows as ${differing.join(", ")} is not what a fresh reduction gives`);
  }
  for (const [name, table] of Object.entries(fresh.ownTables)) {
    const file = `data/${name}.parquet`;
    const found = has(file) ? await readParquet(read(file)).catch(() => null) : null;
    for (const line of found ? compareTable(found, table) : ["the file is missing or damaged"])
      report("error", file, line);
  }
  // The pages' controls read these in place of the tables, from which they must follow to the byte.
  const wholes = Object.keys(fresh.parts).map((name) => `data/${name}.parquet`);
  if (has("_parts") && wholes.every(has)) {
    const tables = new Map(wholes.map((file) => [file, read(file)]));
    const parts = await parquetsOf(partQueries(fresh.parts), tables, createWorkFolder()).catch(() => []);
    for (const [name, bytes] of parts)
      if (!has(name) || sha256Of(read(name)) !== sha256Of(bytes))
        report("error", name, "this is not a true part of its table");
  }
  return { problems, count: [...expected.keys()].filter((name) => name.endsWith(".svg")).length };
}

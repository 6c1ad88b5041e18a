// `paper`, in campaign.yaml or in about.yaml: who signs the report, and what they add to it.
import { realpathSync } from "node:fs";
import { posix, resolve } from "node:path";
import { isInsideName } from "../../formats/inside-name.js";
import { unreadable } from "../../formats/text/plain.js";
import type { YamlValue } from "../../formats/yaml.js";
import { nameInside } from "../../reference/paths.js";
import { quoted } from "../../wording.js";
import type { Reading } from "../reading.js";
import type { Author, Paper } from "../types.js";
import { isFile } from "./paths.js";
import { Section } from "./section.js";

// prettier-ignore
const BUILT_IN_PAGES = [
  "index", "method", "photographs", "librations", "plates", "residuals", "craters", "figure", "reproduce", "print",
] as const;
export type BuiltInPage = (typeof BUILT_IN_PAGES)[number];
const MOST_PAGE_BYTES = 10e6;

/** The last character is the ISO 7064 MOD 11-2 check of the other fifteen. */
function parseOrcid(typed: string): string {
  const id = typed.replace(/^(?:https?:\/\/)?(?:www\.)?orcid\.org\/|[-\s]|\/$/gi, "").toUpperCase();
  if (!/^\d{15}[\dX]$/.test(id)) throw unreadable(typed, "is not an ORCID iD, which has four groups of four digits");
  const sum = [...id.slice(0, 15)].reduce((total, digit) => (total + Number(digit)) * 2, 0);
  if ("0123456789X"[(12 - (sum % 11)) % 11] !== id[15])
    throw unreadable(typed, "does not agree with its check digit, so a digit is mistyped");
  return id.replace(/.{4}(?!$)/g, "$&-");
}

function parseDoi(typed: string): string {
  const address = /^(?:https?:\/\/)?(?:dx\.|www\.)?doi\.org\/(.*)$/i.exec(typed)?.[1];
  let doi = address ?? typed.replace(/^doi:\s*/i, "");
  try {
    if (address) doi = decodeURIComponent(address);
  } catch {
    // A per cent sign that encodes nothing is part of the DOI.
  }
  if (/^10\.\d{4,9}(?:\.\d+)*\/[^\s\p{Cc}]+$/u.test(doi)) return doi;
  throw unreadable(typed, "is not a DOI; expected 10.NNNN/SUFFIX, or its address at doi.org");
}

function parseYear(typed: string): number {
  if (!/^[12]\d{3}$/.test(typed)) throw unreadable(typed, "is not a year of four digits");
  return Number(typed);
}

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ");

function authorOf(item: YamlValue, reading: Reading): Author[] {
  if (item.kind === "text") return [{ name: oneLine(item.text), affiliation: null, orcid: null }];
  const section = new Section(item, "paper.authors", ["name", "affiliation", "orcid"], reading).require("name");
  const name = section.parsed("name", oneLine);
  const [affiliation, orcid] = [section.parsed("affiliation", oneLine), section.parsed("orcid", parseOrcid)];
  return name ? [{ name, affiliation, orcid }] : [];
}

/** Some file systems tell apart neither cases nor the two spellings of an accent. */
const addressOf = (name: string): string => posix.basename(name).slice(0, -".md".length).normalize().toLowerCase();

function faultOfPage(name: string, folder: string, earlier: readonly string[]): string | null {
  const path = resolve(folder, name);
  if (!isInsideName(name)) return "a page must lie inside this folder, and be named from here";
  if (!/[^/]\.md$/.test(name)) return "a page must be a Markdown file whose name ends in .md";
  if (/[[\]#?]/.test(name)) return "[, ], # and ? cannot stand in a page's address; rename it";
  if (BUILT_IN_PAGES.some((page) => page === addressOf(name))) return "the report has a page of that name; rename it";
  if (earlier.some((other) => addressOf(other) === addressOf(name))) return "an earlier page has that name";
  if (!isFile(path)) return "there is no such file";
  if (nameInside(realpathSync(folder), realpathSync(path)) === null)
    return "it is a link that leads out of this folder";
  return null;
}

/** The pages are read, so that they count among the inputs. */
function pagesOf(items: readonly YamlValue[], reading: Reading): string[] {
  const [folder, pages] = [reading.folder ?? ".", [] as string[]];
  for (const item of items) {
    if (item.kind !== "text") {
      reading.error("setting", "paper.pages should list the names of .md files", item.source);
      continue;
    }
    const name = posix.normalize(item.text.replaceAll("\\", "/"));
    const fault = faultOfPage(name, folder, pages);
    if (fault) reading.error("setting", `paper.pages names ${quoted(item.text)}, but ${fault}`, item.source);
    else if (reading.attempt(() => reading.bytesOf(resolve(folder, name), MOST_PAGE_BYTES))) pages.push(name);
  }
  return pages;
}

export function paperOf(root: Section): Paper | undefined {
  const section = root.section("paper", ["authors", "abstract", "year", "doi", "licence", "pages"]);
  if (section.isEmpty) return undefined;
  return {
    authors: section.items("authors").flatMap((item) => authorOf(item, root.reading)),
    abstract: section.text("abstract"),
    year: section.parsed("year", parseYear),
    doi: section.parsed("doi", parseDoi),
    licence: section.parsed("licence", oneLine),
    pages: pagesOf(section.items("pages"), root.reading),
  };
}

/** `report.software` is printed as an argument of `npm install`, so it may hold nothing that a shell or npm would act on. */
export function parseSoftware(typed: string): string {
  if (/^[\w@.][\w@./:+#=~^-]*$/.test(typed)) return typed;
  throw unreadable(
    typed,
    "is not one argument of npm install; expected a name and version, or the address of a package or a repository",
  );
}

// Who signs a report and how it is cited: on the page, in its head and in BibTeX.
import type { Author } from "../campaign/types.js";
import { transliterate } from "../formats/write/ascii.js";
import { abstractParagraphs, authorsOf, type Provenance } from "../publish/provenance.js";
import { packageVersion } from "../reference/paths.js";
import { type Content, type Facts, markup } from "./html.js";

export const CITATION_ADDRESSES = ["citation.bib", "data/citation.bib"];

/** BibTeX counts even escaped braces, so those are spelt out too. */
const TEX_WORDS: Record<string, string> = {
  "\\": "textbackslash",
  "{": "textbraceleft",
  "}": "textbraceright",
  "~": "textasciitilde",
  "^": "textasciicircum",
  "<": "textless",
  ">": "textgreater",
  "|": "textbar",
};

const tex = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[\\{}~^<>|&%$#_]/g, (mark) => (TEX_WORDS[mark] ? `{\\${TEX_WORDS[mark]}}` : `\\${mark}`));

/** Braces keep whole a name that BibTeX would split or refuse. */
const texName = ({ name }: Author): string =>
  /(?:^| )and(?: |$)|,.*,.*,|^,|,$|^others$/i.test(name) ? `{${tex(name)}}` : tex(name);

function citationKey({ title, paper }: Provenance): string {
  const words = (text: string): string[] =>
    transliterate(text)
      .replace(/<U\+\w+>|'/g, "")
      .toLowerCase()
      .match(/[a-z]+/g) ?? [];
  const family = words(paper?.authors[0]?.name.split(",")[0] ?? "").at(-1) ?? "selenet";
  return `${family}${paper?.year ?? ""}${words(title).find((word) => word.length > 3) ?? "moon"}`;
}

/** It holds no hash of the tables, which may differ by rounding on a reviewer's machine. */
export function bibtexOf(provenance: Provenance): string {
  const { title, simulated, ephemeris, paper } = provenance;
  const note = `${simulated ? "Simulated data. " : ""}Reduced with selenet ${packageVersion()} and the ephemeris ${ephemeris}`;
  const fields = {
    // A style sorts and labels by `key` where there is no author.
    ...(paper?.authors.length ? { author: paper.authors.map(texName).join(" and ") } : { key: tex(title) }),
    title: `{${tex(title)}}`,
    year: paper?.year,
    // Styles set a DOI verbatim.
    doi: paper?.doi?.replace(/[{}\\]/g, encodeURIComponent),
    copyright: paper?.licence && tex(paper.licence),
    abstract: paper?.abstract && tex(paper.abstract),
    note: tex(note),
  };
  const lines = Object.entries(fields).flatMap(([name, value]) => (value ? `  ${name} = {${value}}` : []));
  return `@misc{${citationKey(provenance)},\n${lines.join(",\n")}\n}\n`;
}

/** By address. */
export function citationFiles(provenance: Provenance): Map<string, Uint8Array> {
  return new Map(CITATION_ADDRESSES.map((address) => [address, Buffer.from(bibtexOf(provenance))]));
}

const doiLink = (doi: string): Content =>
  markup`<a rel="external" href="https://doi.org/${doi.split("/").map(encodeURIComponent).join("/")}">doi:${doi}</a>`;

function signatureOf({ paper }: Provenance): Content {
  if (!paper) return "";
  const authors = paper.authors.map(({ name, affiliation, orcid }) => {
    const link = orcid && markup` <a rel="external" href="https://orcid.org/${orcid}">ORCID ${orcid}</a>`;
    return markup`<li><strong>${name}</strong>${affiliation ? markup` <span>${affiliation}</span>` : ""}${link ?? ""}</li>`;
  });
  const imprint = [paper.year, paper.doi && doiLink(paper.doi), paper.licence && `Licence: ${paper.licence}`]
    .flatMap((part) => (part ? [" · ", part] : []))
    .slice(1);
  return [
    authors.length ? markup`<ul class="authors signed" aria-label="Authors">${authors}</ul>` : "",
    imprint.length ? markup`<p class="byline signed">${imprint}</p>` : "",
  ];
}

function abstractOf(provenance: Provenance): Content {
  return abstractParagraphs(provenance).map(
    (paragraph, index) => markup`<p class="signed">${index ? "" : markup`<strong>Abstract.</strong> `}${paragraph}</p>`,
  );
}

/** The Highwire Press tags, which Google Scholar and Zotero read. An author's own follow that author. */
function metaOf({ title, simulated, paper }: Provenance): Content {
  const tags = [
    ["title", title],
    ...(paper?.authors ?? []).flatMap(({ name, affiliation, orcid }) => [
      ["author", name],
      ["author_institution", affiliation],
      ["author_orcid", orcid && `https://orcid.org/${orcid}`],
    ]),
    ["publication_date", paper?.year],
    ["doi", paper?.doi],
    ["abstract", paper?.abstract],
    ["keywords", simulated ? "simulated data" : null],
  ];
  return tags.map(([name, value]) => (value ? markup`<meta name="citation_${name ?? ""}" content="${value}">\n` : ""));
}

/** The citation in prose, as far as its title. */
function citedOf(provenance: Provenance): Content {
  const { title, simulated, paper } = provenance;
  const who = [authorsOf(provenance), paper?.year && `(${paper.year})`].filter(Boolean);
  return markup`<span class="signed">${[
    who.length ? `${who.join(" ").replace(/\.$/, "")}. ` : "",
    markup`<cite>${title}</cite>.`,
    paper?.doi ? [" ", doiLink(paper.doi), "."] : "",
    paper?.licence ? ` Licence: ${paper.licence.replace(/\.$/, "")}.` : "",
    simulated ? " Simulated data." : "",
  ]}</span>`;
}

/** What these put on a page has the class `signed`, by which `verify` finds it. */
export function signatureFacts(provenance: Provenance): Facts {
  return {
    signature: signatureOf(provenance),
    authorAbstract: abstractOf(provenance),
    paperMeta: metaOf(provenance),
    cited: citedOf(provenance),
  };
}

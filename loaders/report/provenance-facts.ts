import type { Manifest } from "../publish/manifest.js";
import { type Content, type Facts, markup, tableMarkup } from "./html.js";
import { settingRows } from "./setting-rows.js";
import { REPORT_TABLES } from "./tables.js";
import { fileSize } from "./wording.js";

const DESCRIPTIONS: Record<string, string> = {
  "campaign.zip": "The campaign: every file that was read, ready to be reduced again.",
  "manifest.json": "Hashes of inputs and outputs, settings and versions.",
  "citation.bib": "How to cite this report, in BibTeX.",
  "catalogue.csv": "The catalogue, for a spreadsheet.",
  "catalogue.vot": "The catalogue as a VOTable, for TOPCAT or Astropy.",
  "catalogue.mrt": "The catalogue as an AAS machine-readable table.",
  "catalogue.dat": "The catalogue in fixed columns, as the CDS takes it.",
  ReadMe: "The byte-by-byte description of catalogue.dat.",
};

const code = (text: string): Content => markup`<code>${text}</code>`;

/** A declaration marks the names in its text with backticks. */
const prose = (text: string): Content => text.split("`").map((part, index) => (index % 2 ? code(part) : part));

function downloads(files: ReadonlyMap<string, Uint8Array>): Content {
  const present = [...files.keys()].flatMap((address) => /^data\/(.*)/.exec(address)?.[1] ?? []);
  const names = [...new Set([...Object.keys(DESCRIPTIONS), ...present])];
  const rows = names.flatMap((name) => {
    const bytes = files.get(`data/${name}`);
    const about = DESCRIPTIONS[name] ?? REPORT_TABLES[name.replace(/\.\w+$/, "")]?.description.split(/(?<=\.) /)[0];
    const link = markup`<a rel="external" href="data/${name}" download>${name}</a>`;
    return bytes ? [[link, fileSize(bytes.length), prose(about ?? "")]] : [];
  });
  return tableMarkup(["File", "Size", "Contents"], rows);
}

function dictionary(): Content {
  return Object.entries(REPORT_TABLES).map(([name, { description, columns }]) => {
    const rows = Object.entries(columns).map(([column, { unit, description }]) => [
      code(column),
      unit,
      prose(description),
    ]);
    const table = tableMarkup(["Column", "Unit", "Meaning"], rows);
    return markup`<details><summary>${code(name)}</summary><p>${prose(description)}</p>${table}</details>`;
  });
}

/** What the Reproduce page lists. `files` are by address. */
export function provenanceFacts(manifest: Manifest, files: ReadonlyMap<string, Uint8Array>): Facts {
  const hashes = (inputs: Manifest["reference"]): Content =>
    tableMarkup(
      ["File", "SHA-256"],
      inputs.map(({ name, sha256 }) => [name, markup`<code class="hash">${sha256}</code>`]),
    );
  return {
    version: manifest.versions.selenet,
    versions: tableMarkup(["Program", "Version"], Object.entries(manifest.versions)),
    inputHashes: hashes(manifest.inputs),
    referenceHashes: hashes(manifest.reference),
    pictureHashes: hashes(manifest.pictures ?? []),
    catalogueHash: manifest.outputs.find(({ name }) => name === "catalogue.parquet")?.sha256.slice(0, 12) ?? "",
    settings: tableMarkup(
      ["Setting", "Value"],
      settingRows(manifest.settings).map(([name, value]) => [code(name), value]),
    ),
    downloads: downloads(files),
    dictionary: dictionary(),
  };
}

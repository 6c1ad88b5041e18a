import type { AnyTable } from "../schema/table.js";
import { type Content, joinedFiles } from "../formats/write/content.js";
import { csvOf } from "../formats/write/csv.js";
import { machineReadableFiles } from "./machine-readable.js";
import { manifestOf, provenanceOf } from "./manifest.js";
import { MANIFEST_NAME } from "./output-record.js";
import { parquetPieces } from "./parquet.js";
import { conventionsOf, type Provenance } from "./provenance.js";
import type { ReducedCampaign } from "./reduced-campaign.js";
import { votableOf } from "./votable.js";

/** What to write besides Parquet and the manifest. */
export interface Exports {
  /** `TABLE.csv` for every table, or for those named. */
  csv?: boolean | readonly string[];
  /** `catalogue.vot` */
  votable?: boolean;
  /** `catalogue.mrt`, and `catalogue.dat` with `ReadMe`. */
  mrt?: boolean;
}

function tableContents(
  tables: Record<string, AnyTable>,
  provenance: Provenance,
  { csv = false, votable = false, mrt = false }: Exports = {},
): Map<string, Content> {
  const files = new Map<string, Content>();
  for (const [name, table] of Object.entries(tables)) {
    files.set(`${name}.parquet`, parquetPieces(table, name, provenance));
    const isCatalogue = name === "catalogue";
    if (typeof csv === "boolean" ? csv : csv.includes(name)) {
      const constants = isCatalogue ? conventionsOf(provenance) : { simulated: provenance.simulated };
      files.set(`${name}.csv`, csvOf(table, constants));
    }
    if (isCatalogue && votable) files.set(`${name}.vot`, Buffer.from(votableOf(table, name, provenance)));
    if (isCatalogue && mrt) {
      for (const [file, text] of machineReadableFiles(table, name, provenance)) files.set(file, Buffer.from(text));
    }
  }
  return files;
}

/** Every table that is asked for, in every format that is asked for, by file name. */
export function tableFiles(
  tables: Record<string, AnyTable>,
  provenance: Provenance,
  exports?: Exports,
): Map<string, Uint8Array> {
  return joinedFiles(tableContents(tables, provenance, exports));
}

/** What `selenet reduce` writes, by file name, with the manifest last. */
export function outputFiles(result: ReducedCampaign, exports: Exports = {}): Map<string, Content> {
  const files = tableContents(result.reduction.tables, provenanceOf(result), exports);
  return files.set(MANIFEST_NAME, Buffer.from(`${JSON.stringify(manifestOf(result, files), null, 2)}\n`));
}

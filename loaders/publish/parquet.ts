import type { KeyValue } from "hyparquet";
import { encodeParquet } from "../formats/write/parquet.js";
import type { AnyTable } from "../schema/table.js";
import { factsOf, type Provenance } from "./provenance.js";
import { votableHeaderOf } from "./votable.js";

/** Units and descriptions twice: as JSON for scripts, and by the IVOA's VOParquet convention for astronomers' tools. */
function annotationsOf(table: AnyTable, name: string, provenance?: Provenance): KeyValue[] {
  const about = { table: name, ...(provenance && factsOf(provenance)), ...table.declaration };
  return [
    { key: "selenet", value: JSON.stringify(about) },
    { key: "IVOA.VOTable-Parquet.version", value: "1.0" },
    { key: "IVOA.VOTable-Parquet.content", value: votableHeaderOf(table, name, provenance) },
  ];
}

export function parquetPieces(table: AnyTable, name = "table", provenance?: Provenance): Uint8Array[] {
  return encodeParquet(table, annotationsOf(table, name, provenance));
}

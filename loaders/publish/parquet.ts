import type { KeyValue } from "hyparquet";
import { encodeParquet } from "../formats/write/parquet.js";
import { type Coded, codedColumn } from "../schema/coded.js";
import type { AnyTable } from "../schema/table.js";
import { factsOf, type Provenance } from "./provenance.js";
import { votableHeaderOf } from "./votable.js";

/** astropy shows null text as this word, cut to the column's length, and a stump of it could pass for a value. */
const NULL_IN_ASTROPY = "None";

function cellsInUse(coded: Coded | undefined): Coded["cells"] | undefined {
  if (!coded) return undefined;
  const { cells, codes } = coded;
  const used = new Uint8Array(cells.length);
  for (let row = 0; row < codes.length; row++) used[codes[row]] = 1;
  return cells.filter((_, code) => used[code]);
}

/** The longest value in each column of text. */
function textLengthsOf(table: AnyTable): Map<string, number> {
  const { declaration, columns } = table;
  const texts = Object.keys(declaration.columns).filter((name) => declaration.columns[name].type === "string");
  return new Map(
    texts.map((name) => {
      const values = (cellsInUse(codedColumn(table, name)) ?? columns[name] ?? []) as ArrayLike<string | null>;
      let longest = 1;
      for (let row = 0; row < values.length; row++)
        longest = Math.max(longest, (values[row] ?? NULL_IN_ASTROPY).length);
      return [name, longest];
    }),
  );
}

/** Units and descriptions twice: as JSON for scripts, and by the IVOA's VOParquet convention for astronomers' tools. */
function annotationsOf(table: AnyTable, name: string, provenance?: Provenance): KeyValue[] {
  const about = { table: name, ...(provenance && factsOf(provenance)), ...table.declaration };
  const lengths = textLengthsOf(table);
  return [
    { key: "selenet", value: JSON.stringify(about) },
    { key: "IVOA.VOTable-Parquet.version", value: "1.0" },
    { key: "IVOA.VOTable-Parquet.content", value: votableHeaderOf(table, name, provenance, lengths) },
    // Without these, astropy fails on null text and on an empty table.
    ...[...lengths].map(([column, length]) => ({ key: `table::len::${column}`, value: String(length) })),
  ];
}

export function parquetPieces(table: AnyTable, name = "table", provenance?: Provenance): Uint8Array[] {
  return encodeParquet(table, annotationsOf(table, name, provenance));
}

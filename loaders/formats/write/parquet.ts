import type { ColumnChunk, KeyValue, RowGroup, SchemaElement } from "hyparquet";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { codedColumn } from "../../schema/coded.js";
import type { AnyTable } from "../../schema/table.js";
import { type Cell, checkTable } from "./check-table.js";
import { byteCount } from "./content.js";
import { written } from "./parquet-numbers.js";
import { codedPages, columnPages } from "./parquet-pages.js";

const MAGIC = Buffer.from("PAR1");
/** DuckDB's own size. */
const ROWS_PER_GROUP = 122_880;
const PHYSICAL = { string: "BYTE_ARRAY", boolean: "BOOLEAN", int: "INT32", double: "DOUBLE", float: "FLOAT" } as const;

function schemaOf({ declaration }: AnyTable): SchemaElement[] {
  const columns = Object.entries(declaration.columns).map(([name, { type, nullable }]): SchemaElement => ({
    name,
    type: PHYSICAL[type],
    repetition_type: nullable ? "OPTIONAL" : "REQUIRED",
    ...(type === "string" && { converted_type: "UTF8", logical_type: { type: "STRING" } }),
  }));
  return [{ name: "schema", num_children: columns.length }, ...columns];
}

function rowsFrom(values: ArrayLike<Cell>, start: number, end: number): ArrayLike<Cell> {
  if (end - start === values.length) return values;
  return values instanceof Float32Array ? values.subarray(start, end) : Array.prototype.slice.call(values, start, end);
}

/**
 * The table as Parquet, the same bytes every time. hyparquet-writer encodes the headers, but we lay out
 * the pages, since its writer visits every value several times. Nothing is compressed: measured floats hardly shrink.
 */
export function encodeParquet(table: AnyTable, annotations: KeyValue[]): Uint8Array[] {
  checkTable(table);
  const pieces: Uint8Array[] = [MAGIC];
  let offset = MAGIC.length;
  const groups: RowGroup[] = [];

  for (let start = 0; start < table.length; start += ROWS_PER_GROUP) {
    const end = Math.min(table.length, start + ROWS_PER_GROUP);
    const groupOffset = offset;
    const columns = Object.entries(table.declaration.columns).map(([column, declared]): ColumnChunk => {
      const coded = codedColumn(table, column);
      const { encoding, dictionary, data } = coded
        ? codedPages({ ...coded, codes: coded.codes.subarray(start, end) }, declared)
        : columnPages(rowsFrom(table.columns[column], start, end), declared);
      const [first, size] = [offset, byteCount(dictionary) + byteCount(data)];
      pieces.push(...dictionary, ...data);
      offset += size;
      return {
        file_offset: BigInt(first),
        meta_data: {
          type: PHYSICAL[declared.type],
          encodings: [...new Set(["PLAIN", "RLE", encoding] as const)],
          path_in_schema: [column],
          codec: "UNCOMPRESSED",
          num_values: BigInt(end - start),
          total_uncompressed_size: BigInt(size),
          total_compressed_size: BigInt(size),
          dictionary_page_offset: dictionary.length ? BigInt(first) : undefined,
          data_page_offset: BigInt(first + byteCount(dictionary)),
        },
      };
    });
    groups.push({ columns, num_rows: BigInt(end - start), total_byte_size: BigInt(offset - groupOffset) });
  }

  const footer = written((writer) =>
    writeMetadata(writer, {
      version: 1,
      created_by: "selenet",
      schema: schemaOf(table),
      num_rows: BigInt(table.length),
      row_groups: groups,
      key_value_metadata: annotations,
      metadata_length: 0,
    }),
  );
  return [...pieces, footer, MAGIC];
}

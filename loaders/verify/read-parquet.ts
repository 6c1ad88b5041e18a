import { parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
import type { Cell } from "../formats/write/check-table.js";

/** Whatever a Parquet file holds, which need not be what selenet declares. */
export interface FoundTable {
  length: number;
  columns: Record<string, ArrayLike<Cell>>;
}

/** Twice the residuals of the largest campaign that can be read. */
const MAX_ROWS = 20e6;

/** Throws a plain `Error` on a damaged file. */
export async function readParquet(bytes: Uint8Array): Promise<FoundTable> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const length = Number(metadata.num_rows);
  if (!(length >= 0 && length <= MAX_ROWS)) throw new Error(`it claims ${length} rows`);

  const columns = new Map(parquetSchema(metadata).children.map(({ element }): [string, Cell[]] => [element.name, []]));
  await parquetRead({
    file,
    metadata,
    onChunk({ columnName, columnData, rowStart }) {
      const values = columns.get(columnName) ?? [];
      for (let row = 0; row < columnData.length; row++) {
        const value: Cell | bigint = columnData[row] ?? null;
        values[rowStart + row] = typeof value === "bigint" ? Number(value) : value;
      }
    },
  });
  if ([...columns.values()].some((values) => values.length !== length)) throw new Error("a column is incomplete");
  return { length, columns: Object.fromEntries(columns) };
}

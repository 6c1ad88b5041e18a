import type { Encoding, PageHeader } from "hyparquet";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";

import type { Coded } from "../../schema/coded.js";
import type { ColumnDeclaration } from "../../schema/declare.js";
import type { Cell } from "./check-table.js";
import { byteCount } from "./content.js";
import { hybrid, packed, runs, written } from "./parquet-numbers.js";

/** One column of one row group. Pages are lists of pieces, so that a typed array is never copied. */
export interface ColumnPages {
  encoding: Encoding;
  /** Empty unless the encoding needs one. */
  dictionary: Uint8Array[];
  data: Uint8Array[];
}

const NUMBER_ARRAYS = { int: Int32Array, float: Float32Array, double: Float64Array };

function page(header: Omit<PageHeader, `${string}_page_size`>, body: Uint8Array[]): Uint8Array[] {
  const sizes = { uncompressed_page_size: byteCount(body), compressed_page_size: byteCount(body) };
  return [written((writer) => writePageHeader(writer, { ...header, ...sizes })), ...body];
}

function dataPage(rows: number, body: Uint8Array[], dictionary: Uint8Array[] = []): ColumnPages {
  const encoding = dictionary.length ? "RLE_DICTIONARY" : "PLAIN";
  const header = {
    num_values: rows,
    encoding,
    definition_level_encoding: "RLE",
    repetition_level_encoding: "RLE",
  } as const;
  return { encoding, dictionary, data: page({ type: "DATA_PAGE", data_page_header: header }, body) };
}

/** Which rows have a value follows its own length in bytes. */
const withLength = (levels: Uint8Array[]): Uint8Array[] => [
  written((writer) => writer.appendUint32(byteCount(levels))),
  ...levels,
];

const allAlike = (rows: number, level: number): Uint8Array[] => withLength([runs([[rows, level]], 1)]);

function dictionaryPage(texts: readonly string[]): Uint8Array[] {
  const bytes = Buffer.allocUnsafe(texts.reduce((sum, text) => sum + 4 + Buffer.byteLength(text), 0));
  let offset = 0;
  for (const text of texts) {
    const length = bytes.write(text, offset + 4);
    offset = bytes.writeUInt32LE(length, offset) + length;
  }
  const header = { num_values: texts.length, encoding: "PLAIN" } as const;
  return page({ type: "DICTIONARY_PAGE", dictionary_page_header: header }, [bytes]);
}

/** Without the nulls, and with the cells that are used numbered as they first come. `flags` marks the rows that are left. */
function compacted({ cells, codes }: Coded): Coded & { flags: Int32Array } {
  const [kept, renumbered] = [[] as Cell[], new Int32Array(cells.length).fill(-1)];
  const [left, flags] = [new Int32Array(codes.length), new Int32Array(codes.length)];
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (renumbered[code] < 0) {
      if (cells[code] === null) continue;
      renumbered[code] = kept.push(cells[code]) - 1;
    }
    left[count++] = renumbered[code];
    flags[row] = 1;
  }
  return { cells: kept, codes: left.subarray(0, count), flags };
}

function numberBytes(values: ArrayLike<Cell>, type: keyof typeof NUMBER_ARRAYS): Uint8Array {
  const Numbers = NUMBER_ARRAYS[type];
  const numbers = values instanceof Numbers ? values : new Numbers(values as ArrayLike<number> as number[]);
  return new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
}

/** The same bytes as `columnPages` gives for the same values. */
export function codedPages(coded: Coded, { type, nullable }: ColumnDeclaration): ColumnPages {
  const rows = coded.codes.length;
  if (coded.cells.every((cell) => cell === null)) return dataPage(rows, allAlike(rows, 0));
  const { cells, codes, flags } = compacted(coded);
  const levels = nullable ? withLength(hybrid(flags, 1)) : [];
  if (codes.length === 0) return dataPage(rows, levels);
  if (type === "boolean") {
    // The first row's value has code 0.
    for (let row = 0; cells[0] && row < codes.length; row++) codes[row] ^= 1;
    return dataPage(rows, [...levels, packed(codes, 1, Math.ceil(codes.length / 8))]);
  }
  if (type !== "string")
    return dataPage(rows, [
      ...levels,
      numberBytes(
        Array.from(codes, (code) => cells[code]),
        type,
      ),
    ]);
  const bitWidth = Math.max(1, 32 - Math.clz32(cells.length - 1));
  return dataPage(
    rows,
    [...levels, Uint8Array.of(bitWidth), ...hybrid(codes, bitWidth)],
    dictionaryPage(cells as string[]),
  );
}

function codedOf(values: ArrayLike<Cell>): Coded {
  const [codeOf, codes] = [new Map<Cell, number>(), new Int32Array(values.length)];
  for (let row = 0; row < values.length; row++) {
    const cell = values[row];
    let code = row > 0 && cell === values[row - 1] ? codes[row - 1] : codeOf.get(cell);
    if (code === undefined) codeOf.set(cell, (code = codeOf.size));
    codes[row] = code;
  }
  return { cells: [...codeOf.keys()], codes };
}

/** Text goes through a dictionary, and numbers are written as they lie in memory. */
export function columnPages(values: ArrayLike<Cell>, declared: ColumnDeclaration): ColumnPages {
  const { type, nullable } = declared;
  if (type === "string" || type === "boolean") return codedPages(codedOf(values), declared);
  if (!nullable) return dataPage(values.length, [numberBytes(values, type)]);
  if (ArrayBuffer.isView(values))
    return dataPage(values.length, [...allAlike(values.length, 1), numberBytes(values, type)]);
  const [present, flags] = [[] as Cell[], new Int32Array(values.length)];
  for (let row = 0; row < values.length; row++) {
    if (values[row] === null) continue;
    present.push(values[row]);
    flags[row] = 1;
  }
  return dataPage(values.length, [...withLength(hybrid(flags, 1)), numberBytes(present, type)]);
}

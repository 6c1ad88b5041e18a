import type { Encoding, PageHeader } from "hyparquet";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";

import type { ColumnDeclaration } from "../../schema/declare.js";
import type { Cell } from "./check-table.js";
import { byteCount } from "./content.js";
import { hybrid, runs, written } from "./parquet-numbers.js";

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

/** The values that are not null, and which rows have one: 1 or 0 each, after their own length in bytes. */
function withoutGaps(values: ArrayLike<Cell>): { present: ArrayLike<Cell>; levels: Uint8Array[] } {
  const withLength = (levels: Uint8Array[]): Uint8Array[] => [
    written((writer) => writer.appendUint32(byteCount(levels))),
    ...levels,
  ];
  if (ArrayBuffer.isView(values)) return { present: values, levels: withLength([runs([[values.length, 1]], 1)]) };
  const [present, flags] = [[] as Cell[], new Int32Array(values.length)];
  for (let row = 0; row < values.length; row++)
    if (values[row] !== null) flags[row] = Math.min(1, present.push(values[row]));
  return { present, levels: withLength(hybrid(flags, 1)) };
}

function packedBits(values: ArrayLike<Cell>): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 8));
  for (let row = 0; row < values.length; row++) if (values[row]) bytes[row >> 3] |= 1 << (row & 7);
  return bytes;
}

/** Numbers each distinct text in `indexOf`, and gives the rows' numbers. */
function indicesOf(values: ArrayLike<string>, indexOf: Map<string, number>): Int32Array {
  const indices = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const text = values[row];
    let index = row > 0 && text === values[row - 1] ? indices[row - 1] : indexOf.get(text);
    if (index === undefined) indexOf.set(text, (index = indexOf.size));
    indices[row] = index;
  }
  return indices;
}

/** Each distinct text once, and the rows as indices into that list. */
function dictionaryOf(values: ArrayLike<string>): { dictionary: Uint8Array[]; indices: Uint8Array[] } {
  const indexOf = new Map<string, number>();
  const indices = indicesOf(values, indexOf);
  const texts = Buffer.allocUnsafe([...indexOf.keys()].reduce((sum, text) => sum + 4 + Buffer.byteLength(text), 0));
  let offset = 0;
  for (const text of indexOf.keys()) {
    const length = texts.write(text, offset + 4);
    offset = texts.writeUInt32LE(length, offset) + length;
  }
  const bitWidth = Math.max(1, 32 - Math.clz32(indexOf.size - 1));
  const header = { num_values: indexOf.size, encoding: "PLAIN" } as const;
  return {
    dictionary: page({ type: "DICTIONARY_PAGE", dictionary_page_header: header }, [texts]),
    indices: [Uint8Array.of(bitWidth), ...hybrid(indices, bitWidth)],
  };
}

/** Text goes through a dictionary, and everything else is written as it lies in memory. */
export function columnPages(values: ArrayLike<Cell>, { type, nullable }: ColumnDeclaration): ColumnPages {
  const { present, levels: body } = nullable ? withoutGaps(values) : { present: values, levels: [] };
  let dictionary: Uint8Array[] = [];

  if (type === "boolean") {
    body.push(packedBits(present));
  } else if (type !== "string") {
    const Numbers = NUMBER_ARRAYS[type];
    const numbers = present instanceof Numbers ? present : new Numbers(present as ArrayLike<number> as number[]);
    body.push(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength));
  } else if (present.length) {
    const encoded = dictionaryOf(present as ArrayLike<string>);
    dictionary = encoded.dictionary;
    body.push(...encoded.indices);
  }

  const encoding = dictionary.length ? "RLE_DICTIONARY" : "PLAIN";
  const header = {
    num_values: values.length,
    encoding,
    definition_level_encoding: "RLE",
    repetition_level_encoding: "RLE",
  } as const;
  return { encoding, dictionary, data: page({ type: "DATA_PAGE", data_page_header: header }, body) };
}

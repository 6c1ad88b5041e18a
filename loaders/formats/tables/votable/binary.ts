import type { Grid } from "../grid.js";

/** How a VOTable field is stored. */
export interface Storage {
  datatype: string;
  arraysize: string;
  /** The value that stands for none. */
  nullText?: string;
}

/** A number may be spelt otherwise than its field's null: `-999.0` for `-999`, or in hexadecimal. */
export function isNull(text: string, { datatype, nullText }: Storage): boolean {
  if (!nullText || text === nullText) return text === nullText;
  if (/char/i.test(datatype) || (!Number.isSafeInteger(Math.round(Number(text))) && datatype === "long")) return false;
  return datatype === "float"
    ? Math.fround(Number(text)) === Math.fround(Number(nullText))
    : Number(text) === Number(nullText);
}

/** The shortest decimal that reads back as the same single-precision number. */
function floatText(value: number): string {
  const digits = [6, 7, 8].find((count) => Math.fround(Number(value.toPrecision(count))) === value) ?? 9;
  return String(Number(value.toPrecision(digits)));
}

/** Bytes in one item, and its text (VOTable 1.4, section 6). */
const TYPES = new Map<string, [size: number, read?: (bytes: Buffer, at: number) => string]>([
  ["boolean", [1]],
  ["bit", [1 / 8]],
  ["char", [1]],
  ["unicodeChar", [2]],
  ["unsignedByte", [1, (bytes, at) => String(bytes[at])]],
  ["short", [2, (bytes, at) => String(bytes.readInt16BE(at))]],
  ["int", [4, (bytes, at) => String(bytes.readInt32BE(at))]],
  ["long", [8, (bytes, at) => String(bytes.readBigInt64BE(at))]],
  ["float", [4, (bytes, at) => floatText(bytes.readFloatBE(at))]],
  ["double", [8, (bytes, at) => String(bytes.readDoubleBE(at))]],
  ["floatComplex", [8]],
  ["doubleComplex", [16]],
]);

function charactersOf(bytes: Buffer, datatype: string): string {
  const text = datatype === "char" ? bytes.toString("utf8") : Buffer.from(bytes).swap16().toString("utf16le");
  return text.split("\0", 1)[0];
}

/**
 * Adds the rows of a BINARY or BINARY2 stream; the latter starts each row with a bit for each field that is null.
 * False if the stream does not fit the fields.
 */
export function addBinaryRows(
  bytes: Buffer,
  fields: readonly Storage[],
  { flagged, line }: { flagged: boolean; line: number },
  grid: Grid,
): boolean {
  const shapes = fields.map(({ datatype, arraysize }) => {
    const [size = NaN, read] = TYPES.get(datatype) ?? [];
    const variable = arraysize.endsWith("*");
    const fixed = arraysize.split("x").slice(0, variable ? -1 : undefined);
    return { size, read, variable, count: fixed.reduce((product, length) => product * Number(length), 1) };
  });
  for (let at = 0; at < bytes.length; grid.endRow(line)) {
    const start = at;
    if (flagged) at += Math.ceil(fields.length / 8);
    for (let column = 0; column < fields.length; column++) {
      const { size, read, variable } = shapes[column];
      let { count } = shapes[column];
      if (variable) count *= (at += 4) <= bytes.length ? bytes.readUInt32BE(at - 4) : NaN;
      const end = at + Math.ceil(count * size);
      if (!(end >= at && end <= bytes.length && Number.isInteger(count))) return false;
      if (!(flagged && bytes[start + (column >> 3)] & (0x80 >> (column & 7)))) {
        const { datatype } = fields[column];
        const text = /char/i.test(datatype)
          ? charactersOf(bytes.subarray(at, end), datatype)
          : count === 1 && read?.(bytes, at);
        if (text && !isNull(text, fields[column])) grid.setText(column, text);
      }
      at = end;
    }
    if (at === start) return false;
  }
  return true;
}

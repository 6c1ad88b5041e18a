import { countOf, damagedFits } from "./header.js";
import type { FitsUnit } from "./units.js";

/** Where a column of a binary table lies in its row. */
export interface Field {
  /** From 1, as in TTYPEn. */
  number: number;
  name: string;
  /** TFORM's letter. For an array in the heap, its elements'. */
  type: string;
  repeat: number;
  /** For an array in the heap, the size of each of the two numbers that point to it. */
  pointerBytes: 0 | 4 | 8;
  offset: number;
}

// prettier-ignore
export const TYPE_BYTES: Readonly<Record<string, number>> = {
  L: 1, X: 1 / 8, B: 1, I: 2, J: 4, K: 8, A: 1, E: 4, D: 8, C: 8, M: 16,
};
export const TYPE_BITPIX: Readonly<Record<string, number>> = { B: 8, I: 16, J: 32, K: 64, E: -32, D: -64 };

export function fieldCountOf({ header, axes, bitpix }: FitsUnit, file: string): number {
  const count = countOf(header, "TFIELDS", file);
  if (count > 999 || axes.length !== 2 || bitpix !== 8) throw damagedFits(file, "a table has no proper shape");
  return count;
}

export function fieldsOf(unit: FitsUnit, file: string): Field[] {
  let end = 0;
  const fields = Array.from({ length: fieldCountOf(unit, file) }, (_, index): Field => {
    const number = index + 1;
    const form = /^(\d*)([PQ]?)([LXBIJKAEDCM])/.exec(unit.header.text(`TFORM${number}`)?.toUpperCase() ?? "");
    if (!form) throw damagedFits(file, `TFORM${number} is no column's format`);
    const [repeat, type, offset] = [Number(form[1] || 1), form[3], end];
    const pointerBytes = form[2] === "P" ? 4 : form[2] === "Q" ? 8 : 0;
    end += Math.ceil(repeat * (2 * pointerBytes || TYPE_BYTES[type]));
    return { number, name: unit.header.text(`TTYPE${number}`) ?? "", type, repeat, pointerBytes, offset };
  });
  if (end > unit.axes[0]) throw damagedFits(file, "a table's columns are wider than its rows");
  return fields;
}

/** The bytes of one cell, from the row or from the heap. */
export function cellBytes(unit: FitsUnit, field: Field, row: number, file: string): Buffer {
  const { data, axes, header } = unit;
  const at = row * axes[0] + field.offset;
  const { pointerBytes, repeat, type } = field;
  if (!pointerBytes || repeat === 0) return data.subarray(at, at + Math.ceil(repeat * TYPE_BYTES[type]));
  const [count, offset] = [at, at + pointerBytes].map((from) =>
    pointerBytes === 4 ? data.readUInt32BE(from) : Number(data.readBigUInt64BE(from)),
  );
  const start = countOf(header, "THEAP", file, axes[0] * axes[1]) + offset;
  const end = start + Math.ceil(count * TYPE_BYTES[type]);
  if (count > 0 && end > data.length) throw damagedFits(file, `row ${row + 1} points beyond its table`);
  return data.subarray(start, end);
}

import { cellBytes, type Field, fieldCountOf, fieldsOf } from "./fields.js";
import { countOf, damagedFits, fitsError, type FitsHeader } from "./header.js";
import { isTiled } from "./image.js";
import { type FitsUnit, readUnits } from "./units.js";

export interface FitsColumn {
  /** TTYPEn, or `col3` where there is none. */
  name: string;
  unit: string | null;
  ucd: string | null;
  /** From 1, to find the column's other cards. */
  number: number;
  /** Scaled, with every digit of an integer, and empty where it is null. An array's elements are parted by spaces. */
  cell(row: number): string;
}

export interface FitsTable {
  /** EXTNAME */
  name: string | null;
  /** The table's cards over the primary unit's. */
  header: FitsHeader;
  rowCount: number;
  columns: FitsColumn[];
}

type Scaler = (stored: number | bigint) => string;

/** Integers stay exact under a whole offset, which is how unsigned ones are stored. */
function scalerOf(header: FitsHeader, number: number): Scaler {
  const [scale, zero] = [header.number(`TSCAL${number}`) ?? 1, header.number(`TZERO${number}`) ?? 0];
  const exact = scale === 1 && Number.isInteger(zero);
  return (stored) => {
    if (exact && typeof stored === "bigint") return String(stored + BigInt(zero));
    const value = zero + scale * Number(stored);
    if (!Number.isFinite(value)) return "";
    return String(exact ? value : Number(value.toPrecision(15)));
  };
}

/** 12.3, not 12.300000190734863. */
function shortestSingle(value: number): number {
  const digits = [6, 7, 8].find((count) => Math.fround(Number(value.toPrecision(count))) === value);
  return Number(value.toPrecision(digits ?? 9));
}

const NUMBER_READERS: Record<string, [size: number, read: (bytes: Buffer, at: number) => number | bigint]> = {
  B: [1, (bytes, at) => bytes[at]],
  I: [2, (bytes, at) => bytes.readInt16BE(at)],
  J: [4, (bytes, at) => bytes.readInt32BE(at)],
  K: [8, (bytes, at) => bytes.readBigInt64BE(at)],
  E: [4, (bytes, at) => shortestSingle(bytes.readFloatBE(at))],
  D: [8, (bytes, at) => bytes.readDoubleBE(at)],
};

function binaryCell(unit: FitsUnit, field: Field, file: string): FitsColumn["cell"] {
  const bytesAt = (row: number): Buffer => cellBytes(unit, field, row, file);
  if (field.type === "A") return (row) => bytesAt(row).toString("utf8").split("\0")[0].trim();
  if (field.type === "L") return (row) => bytesAt(row).toString("latin1").replace(/[^TF]/g, "").split("").join(" ");
  if (field.type === "X") return (row) => bytesAt(row).toString("hex");
  // A complex number is a pair of floats.
  const [size, read] = NUMBER_READERS[{ C: "E", M: "D" }[field.type] ?? field.type];
  const scaled = scalerOf(unit.header, field.number);
  const declared = /^[BIJK]$/.test(field.type) ? unit.header.text(`TNULL${field.number}`) : null;
  const blank = declared && /^[+-]?\d+$/.test(declared) ? String(BigInt(declared)) : null;
  return (row) => {
    const [bytes, texts] = [bytesAt(row), [] as string[]];
    for (let at = 0; at + size <= bytes.length; at += size) {
      const stored = read(bytes, at);
      texts.push(blank !== null && String(stored) === blank ? "" : scaled(stored));
    }
    return texts.join(" ").trim();
  };
}

function asciiCell({ header, data, axes }: FitsUnit, number: number, file: string): FitsColumn["cell"] {
  const form = /^([AIFED])(\d+)(?:\.(\d+))?/.exec(header.text(`TFORM${number}`)?.toUpperCase() ?? "");
  const start = countOf(header, `TBCOL${number}`, file) - 1;
  if (!form || start < 0 || start + Number(form[2]) > axes[0])
    throw damagedFits(file, `column ${number} lies outside its row`);
  const [type, width, decimals] = [form[1], Number(form[2]), Number(form[3] ?? 0)];
  const [blank, scaled] = [header.text(`TNULL${number}`), scalerOf(header, number)];
  const isScaled = (header.number(`TSCAL${number}`) ?? 1) !== 1 || (header.number(`TZERO${number}`) ?? 0) !== 0;
  return (row) => {
    const text = data.toString("latin1", row * axes[0] + start, row * axes[0] + start + width).trim();
    if (text === blank) return "";
    const parts = type === "A" ? null : /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?$/i.exec(text);
    // What is no number is handed on as it stands, for the reader of the column to name.
    if (!parts) return text;
    if (type === "I") return isScaled ? scaled(/^[+-]?\d+$/.test(text) ? BigInt(text) : Number(text)) : text;
    // As in Fortran, a number with no point has the format's decimals.
    const exponent = Number(parts[2] ?? parts[3] ?? 0) - (parts[1].includes(".") ? 0 : decimals);
    // Unscaled, it keeps a minus before 0, and the trailing zeros that tell its precision.
    return exponent === 0 && !isScaled ? parts[1] : scaled(Number(`${parts[1]}e${exponent}`));
  };
}

function tableOf(unit: FitsUnit, primary: FitsHeader, file: string): FitsTable {
  const { header, axes } = unit;
  if (header.text("ZTABLE") === "T") throw fitsError(file, "this FITS table is packed; unpack it with funpack");
  const cells =
    unit.kind === "TABLE"
      ? Array.from({ length: fieldCountOf(unit, file) }, (_, index) => asciiCell(unit, index + 1, file))
      : fieldsOf(unit, file).map((field) => binaryCell(unit, field, file));
  const columns = cells.map((cell, index): FitsColumn => {
    const number = index + 1;
    const [name, unit, ucd] = ["TTYPE", "TUNIT", "TUCD"].map((keyword) => header.text(`${keyword}${number}`));
    return { name: name ?? `col${number}`, unit, ucd, number, cell };
  });
  return { name: header.text("EXTNAME"), header: header.over(primary), rowCount: axes[0] > 0 ? axes[1] : 0, columns };
}

/** Every binary and ASCII table of a FITS file, gzipped or not. Cells are read on demand. Throws InputError. */
export function readFitsTables(bytes: Uint8Array, file: string): FitsTable[] {
  const units = readUnits(bytes, file);
  return units
    .filter(({ kind, header }) => ["TABLE", "BINTABLE", "A3DTABLE"].includes(kind) && !isTiled(header))
    .map((unit) => tableOf(unit, units[0].header, file));
}

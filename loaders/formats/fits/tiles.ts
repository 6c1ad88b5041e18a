import { gunzipSync } from "node:zlib";
import { unquantise } from "./dither.js";
import { cellBytes, type Field, fieldsOf, TYPE_BITPIX } from "./fields.js";
import { countOf, damagedFits, fitsError, type FitsHeader } from "./header.js";
import { readNumbers } from "./numbers.js";
import { decodeRice } from "./rice.js";
import { type FitsUnit, productOf, shapeOf } from "./units.js";

/** Takes pixels that follow one another along the first axis, from the pixel numbered `start`. It may change them. */
export type RunSink = (run: Float64Array, start: number) => void;

const METHODS = ["RICE_1", "RICE_ONE", "GZIP_1", "GZIP_2", "NOCOMPRESS"];

/** Throws unless the tiles are packed in a way that is read here. */
export function packingOf(header: FitsHeader, file: string): string {
  const method = header.text("ZCMPTYPE")?.toUpperCase() ?? "";
  if (METHODS.includes(method)) return method;
  const named = /^\w+$/.test(method) ? method : "an unknown method";
  throw fitsError(file, `its tiles are packed with ${named}, which is not read; unpack it with funpack`);
}

function parameterOf(header: FitsHeader, name: string, fallback: number): number {
  const number = [1, 2, 3, 4, 5, 6].find((n) => header.text(`ZNAME${n}`)?.toUpperCase() === name);
  return (number && header.number(`ZVAL${number}`)) ?? fallback;
}

/** GZIP_2 stores every pixel's first byte, then every second, and so on. */
function unshuffled(bytes: Uint8Array, count: number): Uint8Array {
  const [ordered, size] = [new Uint8Array(bytes.length), bytes.length / count];
  for (let part = 0; part < size; part++) {
    for (let i = 0; i < count; i++) ordered[i * size + part] = bytes[part * count + i];
  }
  return ordered;
}

/** The size of a pixel is told from the size of the tile, since writers differ in it. */
function decodePlain(packed: Uint8Array, method: string, floats: boolean, tile: Float64Array): boolean {
  let bytes = packed;
  try {
    if (method !== "NOCOMPRESS") bytes = gunzipSync(packed, { maxOutputLength: 8 * tile.length });
  } catch {
    return false;
  }
  const bits = (8 * bytes.length) / tile.length;
  if (!(floats ? [32, 64] : [8, 16, 32, 64]).includes(bits)) return false;
  readNumbers(method === "GZIP_2" ? unshuffled(bytes, tile.length) : bytes, 0, floats ? -bits : bits, tile);
  return true;
}

/** Gives a function that fills in one tile's pixels, before BSCALE and BZERO, or returns false. */
function tileDecoder(unit: FitsUnit, bitpix: number, file: string): (row: number, tile: Float64Array) => boolean {
  const { header } = unit;
  const fields = new Map(fieldsOf(unit, file).map((field) => [field.name.toUpperCase(), field]));
  const method = packingOf(header, file);
  const [pixelBytes, blockSize] = [parameterOf(header, "BYTEPIX", 4), parameterOf(header, "BLOCKSIZE", 32)];
  const quantising = header.text("ZQUANTIZ")?.toUpperCase() ?? "NO_DITHER";
  const filled = (name: string, row: number): { field: Field; bytes: Buffer } | null => {
    const field = fields.get(name);
    const bytes = field && cellBytes(unit, field, row, file);
    return field && bytes?.length ? { field, bytes } : null;
  };
  const numberOf = (name: string, row: number): number | null => {
    const [cell, one] = [filled(name, row), new Float64Array(1)];
    if (!cell || !TYPE_BITPIX[cell.field.type]) return header.number(name);
    readNumbers(cell.bytes, 0, TYPE_BITPIX[cell.field.type], one);
    return one[0];
  };
  return (row, tile) => {
    const packed = filled("COMPRESSED_DATA", row)?.bytes;
    if (!packed) {
      // A tile that could not be quantised is kept whole in another column.
      const zipped = filled("GZIP_COMPRESSED_DATA", row);
      const whole = zipped ?? filled("UNCOMPRESSED_DATA", row);
      return !!whole && decodePlain(whole.bytes, zipped ? "GZIP_1" : "NOCOMPRESS", bitpix < 0, tile);
    }
    const scale = quantising === "NONE" ? null : numberOf("ZSCALE", row);
    const floats = bitpix < 0 && scale === null;
    const decoded = method.startsWith("RICE")
      ? !floats && [1, 2, 4].includes(pixelBytes) && blockSize >= 1 && decodeRice(packed, pixelBytes, blockSize, tile)
      : decodePlain(packed, method, floats, tile);
    const blank = floats ? null : numberOf("ZBLANK", row);
    if (decoded && (scale !== null || blank !== null)) {
      const [zero, seed] = [numberOf("ZZERO", row) ?? 0, row + countOf(header, "ZDITHER0", file, 1) - 1];
      unquantise(tile, { method: bitpix < 0 ? quantising : "NO_DITHER", scale: scale ?? 1, zero, blank, seed });
    }
    return decoded;
  };
}

/** Unpacks an image that is stored as a table of tiles (FITS standard 4.0, section 10). */
export function readTiles(unit: FitsUnit, file: string, sink: RunSink): void {
  const { bitpix, axes } = shapeOf(unit.header, file, "Z");
  const sizes = axes.map((length, axis) =>
    Math.min(length, countOf(unit.header, `ZTILE${axis + 1}`, file, axis === 0 ? length : 1)),
  );
  const counts = axes.map((length, axis) => Math.ceil(length / sizes[axis]));
  if (productOf(counts) !== unit.axes[1]) throw damagedFits(file, "its tiles do not cover the image");
  const decode = tileDecoder(unit, bitpix, file);
  const room = new Float64Array(productOf(sizes));
  const strides = axes.map((_, axis) => productOf(axes.slice(0, axis)));
  for (let row = 0; row < unit.axes[1]; row++) {
    const corner = digitsOf(row, counts).map((place, axis) => place * sizes[axis]);
    const shape = corner.map((from, axis) => Math.min(sizes[axis], axes[axis] - from));
    const tile = room.subarray(0, productOf(shape));
    if (!decode(row, tile)) throw damagedFits(file, `tile ${row + 1} cannot be unpacked`);
    for (let at = 0; at < tile.length; at += shape[0]) {
      const start = digitsOf(at, shape).reduce((sum, place, axis) => sum + (corner[axis] + place) * strides[axis], 0);
      sink(tile.subarray(at, at + shape[0]), start);
    }
  }
}

/** A flat index as a place along each axis. */
function digitsOf(index: number, lengths: readonly number[]): number[] {
  return lengths.map((length) => {
    const digit = index % length;
    index = (index - digit) / length;
    return digit;
  });
}

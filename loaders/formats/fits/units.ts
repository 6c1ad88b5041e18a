import { constants, gunzipSync } from "node:zlib";
import { BLOCK_BYTES, countOf, damagedFits, fitsError, type FitsHeader, readHeader } from "./header.js";

/** A header and its data: the standard's HDU. */
export interface FitsUnit {
  header: FitsHeader;
  /** `IMAGE` for the primary unit too. */
  kind: string;
  bitpix: number;
  /** Fastest first. */
  axes: number[];
  data: Buffer;
}

const MOST_UNPACKED_BYTES = 2 ** 31 - 1;
/** Deflate can pack no tighter than this. */
const MOST_PACKING = 1032;
const CUT_SHORT = "the file is cut short; copy it again from its source";

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The first blocks of a file, gzipped or not. Empty if they cannot be unpacked. */
export function openingOf(bytes: Uint8Array): Buffer {
  if (!isGzip(bytes)) return bufferOf(bytes);
  try {
    return gunzipSync(bytes.subarray(0, 3 * BLOCK_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return Buffer.alloc(0);
  }
}

export function isFits(bytes: Uint8Array): boolean {
  return openingOf(bytes).toString("latin1", 0, 9) === "SIMPLE  =";
}

function unpacked(bytes: Buffer, file: string): Buffer {
  if (!isGzip(bytes)) return bytes;
  // With room for the size that the trailer states, zlib need not join pieces, which would double the memory.
  const stated = bytes.length > 18 ? bytes.readUInt32LE(bytes.length - 4) : 0;
  const chunkSize = Math.min(stated, bytes.length * MOST_PACKING, MOST_UNPACKED_BYTES) + 65536;
  try {
    return gunzipSync(bytes, { chunkSize, maxOutputLength: MOST_UNPACKED_BYTES });
  } catch (error) {
    if (error instanceof RangeError) throw fitsError(file, "it unpacks to more than the limit of 2 GiB");
    throw fitsError(file, "the gzip file is damaged or cut short; copy it again from its source");
  }
}

/** `prefix` is `Z` for the image inside a table of tiles. */
export function shapeOf(header: FitsHeader, file: string, prefix = ""): Pick<FitsUnit, "bitpix" | "axes"> {
  const bitpix = header.number(`${prefix}BITPIX`) ?? 0;
  if (![8, 16, 32, 64, -32, -64].includes(bitpix)) throw damagedFits(file, `${prefix}BITPIX is none of the six`);
  const length = countOf(header, `${prefix}NAXIS`, file);
  if (length > 999) throw damagedFits(file, `${prefix}NAXIS is above 999`);
  return { bitpix, axes: Array.from({ length }, (_, axis) => countOf(header, `${prefix}NAXIS${axis + 1}`, file)) };
}

export function productOf(counts: readonly number[]): number {
  return counts.includes(0) ? 0 : counts.reduce((product, count) => product * count, 1);
}

/** Every unit of a file, gzipped or not. `inspect` sees each header before its data are looked for. */
export function readUnits(given: Uint8Array, file: string, inspect?: (header: FitsHeader) => void): FitsUnit[] {
  if (!isFits(given)) throw fitsError(file, "this is not a FITS file");
  const first = inspect && isGzip(given) && readHeader(openingOf(given), 0);
  if (first) inspect(first.header);
  const bytes = unpacked(bufferOf(given), file);
  const units: FitsUnit[] = [];
  // Many programs leave out the last padding, and some add bytes of their own after it.
  for (let at = 0; at === 0 || bytes.toString("latin1", at, at + 8) === "XTENSION";) {
    const read = readHeader(bytes, at);
    if (!read) throw fitsError(file, CUT_SHORT);
    const { header, end } = read;
    inspect?.(header);
    const { bitpix, axes } = shapeOf(header, file);
    const heapCount = at === 0 ? 0 : countOf(header, "PCOUNT", file, 0);
    const size = axes.length === 0 ? 0 : (Math.abs(bitpix) / 8) * (productOf(axes) + heapCount);
    if (size > 0 && end + size > bytes.length) throw fitsError(file, CUT_SHORT);
    const kind = at === 0 ? "IMAGE" : (header.text("XTENSION")?.toUpperCase() ?? "");
    units.push({ header, kind, bitpix, axes, data: bytes.subarray(end, end + size) });
    at = end + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
  }
  return units;
}

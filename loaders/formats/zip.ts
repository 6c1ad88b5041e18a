// Reads the directory of a zip file (PKWARE's APPNOTE 6.3). fflate checks no checksum, so a damaged number would pass.
import { isUtf8 } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import { type InputError, inputError } from "../problems.js";
import { iconv } from "./lazy.js";

export interface ZipEntry {
  /** With forward slashes, whichever its writer used. */
  name: string;
  size: number;
  /** Unpacks and checks it. Throws InputError. */
  bytes(): Buffer;
}

const [STORED, DEFLATED] = [0, 8];
const IN_ZIP64 = 0xffffffff;
const GZIP_HEADER = Buffer.from("1f8b0800000000000003", "hex");

export function isZip(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 4) === "PK\x03\x04";
}

/** A gzip stream ends in the same checksum and size as zip records, so zlib can check them. */
function unpacked(packed: Buffer, method: number, checksum: Buffer, size: number): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(size % 2 ** 32);
  const stream = method === STORED ? [gzipSync(packed, { level: 0 }).subarray(0, -8)] : [GZIP_HEADER, packed];
  return gunzipSync(Buffer.concat([...stream, checksum, length]), { maxOutputLength: size + 1 });
}

function directoryOf(bytes: Buffer): { count: number; start: number } {
  const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 20 || bytes.toString("latin1", end - 20, end - 16) !== "PK\x06\x07") {
    return { count: bytes.readUInt16LE(end < 0 ? -1 : end + 10), start: bytes.readUInt32LE(end + 16) };
  }
  const wide = Number(bytes.readBigUInt64LE(end - 12));
  return { count: Number(bytes.readBigUInt64LE(wide + 32)), start: Number(bytes.readBigUInt64LE(wide + 48)) };
}

/** Numbers too large for their fields stand in an extra field, in the same order. */
function widened(numbers: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  return numbers.map((number) => (number === IN_ZIP64 ? Number(extra.readBigUInt64LE((at += 8) - 4)) : number));
}

/** The files of a zip, without its folders. `noun` is what messages call it. Throws InputError. */
export function zipEntries(bytes: Buffer, file: string, noun: string): ZipEntry[] {
  const refuse = (fault: string): InputError => inputError("file", `the ${noun} ${fault}`, { file });
  const guarded = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch {
      throw refuse("is damaged or cut short");
    }
  };
  const entryAt = (at: number): [entry: ZipEntry, next: number] => {
    if (bytes.toString("latin1", at, at + 4) !== "PK\x01\x02") throw new RangeError("no entry");
    const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((field) =>
      bytes.readUInt16LE(at + field),
    );
    const typed = bytes.subarray(at + 46, at + 46 + nameLength);
    const extraEnd = at + 46 + nameLength + extraLength;
    const [size, packedSize, header] = widened(
      [24, 20, 42].map((field) => bytes.readUInt32LE(at + field)),
      bytes.subarray(extraEnd - extraLength, extraEnd),
    );
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const read = (): Buffer => {
      if (flags & 1) throw refuse("has a password; save it without one");
      if (method !== STORED && method !== DEFLATED) throw refuse("is packed by an unusual method; unpack it first");
      const checksum = bytes.subarray(at + 16, at + 20);
      return guarded(() => unpacked(bytes.subarray(start, start + packedSize), method, checksum, size));
    };
    const name = isUtf8(typed) ? typed.toString() : iconv().decode(typed, "cp437");
    return [{ name: name.replaceAll("\\", "/"), size, bytes: read }, extraEnd + commentLength];
  };
  return guarded(() => {
    const { count, start } = directoryOf(bytes);
    const entries: ZipEntry[] = [];
    for (let at = start; entries.length < count;) [entries[entries.length], at] = entryAt(at);
    return entries.filter(({ name }) => !name.endsWith("/"));
  });
}

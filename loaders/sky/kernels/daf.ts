import { type InputError, inputError } from "../../problems.js";

/** The bytes of a kernel, and how messages name it. */
export interface KernelFile {
  name: string;
  bytes: Uint8Array;
}

/** One entry of a kernel's directory. Times are TDB seconds from J2000. */
export interface Segment {
  label: string;
  startS: number;
  endS: number;
  /** The NAIF id of the body (SPK) or of the body-fixed frame (PCK). */
  target: number;
  /** The body that positions are counted from; 0, the barycentre, in a PCK. */
  centre: number;
  /** The NAIF id of the inertial frame. */
  frame: number;
  type: number;
  wordCount: number;
  /** The segment's doubles, counted from 0. */
  word(index: number): number;
}

type KernelKind = "SPK" | "PCK";

const RECORD_BYTES = 1024;
const SUMMARY_BYTES = 40;
const SUMMARIES_PER_RECORD = 25;
const MAX_SEGMENTS = 5000;
const INTEGERS_PER_SUMMARY = { SPK: 6, PCK: 5 };
const PURPOSE = { SPK: "positions (.bsp)", PCK: "orientation (.bpc)" };
/** NAIF puts these bytes in every kernel because a transfer in text mode alters them. */
const TRANSFER_CHECK = "FTPSTR:\r:\n:\r\n:\r\x00:\x81:\x10\xce:ENDFTP";

export function kernelError(file: Pick<KernelFile, "name">, message: string): InputError {
  return inputError("ephemeris", message, { file: file.name });
}

export function damagedKernel(file: KernelFile, detail: string): InputError {
  return kernelError(file, `the kernel is damaged: ${detail}. Download it again.`);
}

function truncatedKernel(file: KernelFile, neededBytes: number): InputError {
  const sizes = `it has ${file.bytes.length} bytes and needs at least ${neededBytes}`;
  return kernelError(file, `the kernel is truncated: ${sizes}. Download it again.`);
}

function textAt(bytes: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + length));
}

/** Checks the first record, and says whether the numbers are little-endian. */
function readByteOrder(file: KernelFile, view: DataView, kind: KernelKind): boolean {
  const expected = `expected a binary NAIF ${kind} kernel of ${PURPOSE[kind]}`;
  const signature = textAt(file.bytes, 0, 8);
  if (signature.startsWith("KPL/")) throw kernelError(file, `this is a text kernel; ${expected}.`);
  if (signature.startsWith("DAFETF")) {
    throw kernelError(file, "this kernel is in transfer format; convert it with NAIF's tobin.");
  }
  if (!signature.startsWith("DAF/") && signature !== "NAIF/DAF") {
    throw kernelError(file, `${file.bytes.length ? "this is not a kernel" : "the file is empty"}; ${expected}.`);
  }
  if (file.bytes.length < RECORD_BYTES) throw truncatedKernel(file, RECORD_BYTES);

  const header = textAt(file.bytes, 0, RECORD_BYTES);
  if (header.includes("FTPSTR") && !header.includes(TRANSFER_CHECK)) {
    throw damagedKernel(file, "it was copied as text, which changed its bytes");
  }
  if (header.startsWith("VAX", 88)) throw kernelError(file, "VAX numbers are not supported; expected IEEE ones.");

  // Old kernels do not state their byte order, but the count of doubles in a summary is always 2.
  const littleEndian = view.getInt32(8, true) === 2;
  const integers = view.getInt32(12, littleEndian);
  const stated = signature === "NAIF/DAF" ? (integers === 5 ? "PCK" : "SPK") : signature.slice(4).trim();
  if (stated !== kind) {
    const what = /^[A-Z]+$/.test(stated) ? `this kernel is of kind ${stated}` : "this kernel is of an unknown kind";
    throw kernelError(file, `${what}; ${expected}.`);
  }
  if (view.getInt32(8, littleEndian) !== 2 || integers !== INTEGERS_PER_SUMMARY[kind]) {
    throw damagedKernel(file, `its header does not describe ${kind} segments`);
  }
  return littleEndian;
}

/** The directory of a Double precision Array File, in file order. Source: NAIF's DAF, SPK and PCK Required Reading. */
export function readSegments(file: KernelFile, kind: KernelKind): Segment[] {
  const { bytes } = file;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = readByteOrder(file, view, kind);
  const doubleAt = (offset: number): number => view.getFloat64(offset, littleEndian);

  function segmentAt(offset: number): Segment {
    const integers = Array.from({ length: INTEGERS_PER_SUMMARY[kind] }, (_, index) =>
      view.getInt32(offset + 16 + 4 * index, littleEndian),
    );
    const [frame, type, firstWord, lastWord] = integers.slice(-4);
    const [startS, endS] = [doubleAt(offset), doubleAt(offset + 8)];
    if (!(Number.isFinite(endS - startS) && startS <= endS && firstWord >= 1 && firstWord <= lastWord)) {
      throw damagedKernel(file, "a segment has impossible dates or addresses");
    }
    if (lastWord * 8 > bytes.length) throw truncatedKernel(file, lastWord * 8);
    return {
      // Labels fill the next record, which has no three words of links at its head.
      label: textAt(bytes, offset + RECORD_BYTES - 24, SUMMARY_BYTES).trim(),
      startS,
      endS,
      target: integers[0],
      centre: kind === "SPK" ? integers[1] : 0,
      frame,
      type,
      wordCount: lastWord - firstWord + 1,
      word: (index) => doubleAt((firstWord - 1 + index) * 8),
    };
  }

  const segments: Segment[] = [];
  const visited = new Set<number>();
  for (let record = view.getInt32(76, littleEndian); record !== 0;) {
    if (!Number.isInteger(record) || record < 2 || visited.has(record)) {
      throw damagedKernel(file, "its list of segments is broken");
    }
    visited.add(record);
    if (record * RECORD_BYTES > bytes.length) throw truncatedKernel(file, record * RECORD_BYTES);
    const offset = (record - 1) * RECORD_BYTES;
    const count = doubleAt(offset + 16);
    if (!Number.isInteger(count) || count < 0 || count > SUMMARIES_PER_RECORD) {
      throw damagedKernel(file, "its list of segments is broken");
    }
    for (let index = 0; index < count; index++) segments.push(segmentAt(offset + 24 + index * SUMMARY_BYTES));
    if (segments.length > MAX_SEGMENTS) {
      throw kernelError(file, `the kernel has more than ${MAX_SEGMENTS} segments; cut it down with NAIF's spkmerge.`);
    }
    record = doubleAt(offset);
  }
  return segments;
}

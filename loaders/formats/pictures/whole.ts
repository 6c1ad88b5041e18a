import type { PictureKind } from "./kind.js";

const END_OF_IMAGE = 0xd9;

/** Walks the markers, since a thumbnail has an end marker too and phones append videos after the real one. */
function isWholeJpeg(bytes: Buffer): boolean {
  for (let at = 2; (at = bytes.indexOf(0xff, at)) >= 0 && at + 1 < bytes.length;) {
    const marker = bytes[at + 1];
    if (marker === END_OF_IMAGE) return true;
    // A second start of image belongs to whatever was written over the rest of this one.
    if (marker === 0xd8) return false;
    const hasLength = marker >= 0xc0 && marker !== 0xff && (marker & 0xf8) !== 0xd0;
    if (!hasLength) at += 1;
    else if (at + 4 > bytes.length) return false;
    else at += 2 + bytes.readUInt16BE(at + 2);
  }
  return false;
}

/** The chunks of a PNG, or null if it ends before its last one. */
export function pngChunks(bytes: Buffer): { type: string; data: Buffer }[] | null {
  const chunks: { type: string; data: Buffer }[] = [];
  for (let at = 8; at + 8 <= bytes.length;) {
    const [length, type] = [bytes.readUInt32BE(at), bytes.toString("latin1", at + 4, at + 8)];
    if (type === "IEND") return chunks;
    if (!/^[a-z]{4}$/i.test(type)) return null;
    if (type !== "IDAT") chunks.push({ type, data: bytes.subarray(at + 8, at + 8 + length) });
    at += 12 + length;
  }
  return null;
}

/** Decoders fill in what a file lacks, so its framing is checked first. TIFF's and FITS's are checked as they are opened. */
export function isWhole(bytes: Buffer, kind: PictureKind): boolean {
  if (kind === "jpeg") return isWholeJpeg(bytes);
  if (kind === "png") return pngChunks(bytes) !== null;
  return kind !== "webp" || bytes.readUInt32LE(4) + 8 <= bytes.length;
}

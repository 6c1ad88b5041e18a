import { bufferOf, isFits, isGzip } from "../fits/units.js";
import { pictureError } from "./refusals.js";

export type PictureKind = "jpeg" | "png" | "tiff" | "webp" | "fits";

export const RAW_ADVICE = "this is a camera's raw file, which is not read; develop it to a 16-bit TIFF or to FITS";
export const VIDEO_ADVICE = "this is a video, which is not read; stack it, or save one frame, as PNG, TIFF or FITS";
const saveAs = (format: string): string => `this is ${format}, which is not read; save it as JPEG, PNG or TIFF`;

/** Matched against the first bytes as Latin-1. */
/* eslint-disable no-control-regex */
const READ: readonly [RegExp, PictureKind][] = [
  [/^\xff\xd8\xff/, "jpeg"],
  [/^\x89PNG\r\n\x1a\n/, "png"],
  [/^(?:II[*+]\0|MM\0[*+])/, "tiff"],
  [/^RIFF....WEBP/s, "webp"],
];
const REFUSED: readonly [RegExp, string][] = [
  [/^(?:II\*\0....CR|IIR[OS]|MMOR|IIU\0|FUJIFILM|FOVb|\0MRM|II....HEAPCCDR|....ftypcrx )/s, RAW_ADVICE],
  [/^....ftyp(?:avi[fs]|mif1.*avif)/s, saveAs("an AVIF picture")],
  [/^....ftyp(?:he[iv][cxms]|m[is]f1)/s, saveAs("a HEIC picture")],
  [/^(?:....(?:ftyp|moov|mdat|wide)|RIFF....AVI |LUCAM-RECORDER|\x1a\x45\xdf\xa3|\0\0\x01\xba|0&\xb2u)/s, VIDEO_ADVICE],
  [/^(?:\xff\x0a|\0\0\0\x0cJXL )/, saveAs("a JPEG XL picture")],
  [/^\0\0\0\x0cjP {2}/, saveAs("a JPEG 2000 picture")],
  [/^GIF8/, saveAs("a GIF picture")],
  [/^BM....\0\0\0\0/s, saveAs("a BMP picture")],
  [/^8BPS/, saveAs("a Photoshop document")],
  [/^XISF/, "this is an XISF image, which is not read; save it as FITS"],
  [/^version https:\/\/git-lfs/, 'this is only Git LFS\'s pointer to a picture; fetch it with "git lfs pull"'],
];
/* eslint-enable no-control-regex */

/** Enough of a file for `refusalOf`. */
export const OPENING_BYTES = 64;

function openingText(bytes: Uint8Array): string {
  return bufferOf(bytes).toString("latin1", 0, OPENING_BYTES);
}

/** Why a file that opens with these bytes is not read, if they are those of a format known to be refused. */
export function refusalOf(bytes: Uint8Array): string | null {
  const opening = openingText(bytes);
  return REFUSED.find(([signature]) => signature.test(opening))?.[1] ?? null;
}

/** The format is told from the content, since phones name HEIC files .jpg. Throws for one that is not read. */
export function kindOf(bytes: Uint8Array, file: string): PictureKind {
  const refusal = refusalOf(bytes);
  if (refusal) throw pictureError(file, refusal);
  const opening = openingText(bytes);
  const kind = READ.find(([signature]) => signature.test(opening))?.[1] ?? (isFits(bytes) ? "fits" : null);
  if (kind) return kind;
  if (bytes.length === 0) throw pictureError(file, "the file is empty; copy it again from its source");
  if (isGzip(bytes)) throw pictureError(file, "this gzip file is damaged, or holds no FITS image; unpack it first");
  throw pictureError(file, "this is not a JPEG, PNG, TIFF, WebP or FITS picture; save it as one of those");
}

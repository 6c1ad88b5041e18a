import type { Metadata, Sharp, SharpOptions } from "sharp";
import { bufferOf } from "../fits/units.js";
import type { PictureKind } from "./kind.js";
import { checkPixelCount, cutShort, pictureError } from "./refusals.js";
import { chooseTiffPage, type TiffPage } from "./tiff.js";
import { isWhole } from "./whole.js";

/** A JPEG, PNG, TIFF or WebP whose header has been read and whose framing is whole. */
export interface CameraPicture {
  kind: PictureKind;
  bytes: Buffer;
  metadata: Metadata;
  tiff: TiffPage | null;
  open(options?: SharpOptions): Sharp;
}

export function undecodable(error: unknown, file: string): Error {
  const [line] = String((error as Error).message).split("\n");
  const cause = line.replace(/^.*(?:corrupt header|Vips\w+|\w+load\w*): */, "").replace(/\p{Cc}/gu, " ");
  const detail = cause.trim() ? ` (${cause.trim().slice(0, 80)})` : "";
  return pictureError(file, `the picture is damaged or cannot be decoded${detail}; copy or save it again`);
}

/** No pixel is decoded. */
export async function openCameraPicture(given: Uint8Array, kind: PictureKind, file: string): Promise<CameraPicture> {
  const bytes = bufferOf(given);
  const tiff = kind === "tiff" ? chooseTiffPage(bytes, file) : null;
  if (tiff) checkPixelCount(tiff.width, tiff.height, file);
  const { default: sharp } = await import("sharp");
  // Its cache would hold on to whole pictures, and none is opened twice in the same way.
  sharp.cache(false);
  // A colour profile would change the values, and sharp's own limit would hide the size from ours.
  const usual: SharpOptions = { ignoreIcc: true, limitInputPixels: false, page: tiff?.page ?? 0 };
  const open = (options?: SharpOptions): Sharp => sharp(bytes, { ...usual, ...options });
  const whole = isWhole(bytes, kind);
  const metadata = await open({ failOn: "none" })
    .metadata()
    .catch((error) => Promise.reject(whole ? undecodable(error, file) : cutShort(file)));
  checkPixelCount(metadata.width, metadata.height, file);
  if (!whole) throw cutShort(file);
  return { kind, bytes, metadata, tiff, open };
}

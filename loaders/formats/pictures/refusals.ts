import { type InputError, inputError } from "../../problems.js";

/** A phone's largest frame, 16,320 by 12,240, just fits. */
export const PIXEL_LIMIT = 200_000_000;

export function pictureError(file: string, message: string): InputError {
  return inputError("picture-file", message, { file });
}

export function cutShort(file: string): InputError {
  return pictureError(file, "the file is cut short; copy it again from its source");
}

export function checkPixelCount(width: number, height: number, file: string): void {
  if (width * height <= PIXEL_LIMIT) return;
  const message = `it has ${width} × ${height} pixels, and the limit is ${PIXEL_LIMIT / 1e6} million; crop it to the Moon and the stars near it`;
  throw inputError("limit", message, { file });
}

import { readFileSync } from "node:fs";
import { referencePath } from "./paths.js";

/** Grey values of the whole Moon as made for display, at the centres of pixels, from 90° N and 180° W. */
export interface Albedo {
  columns: number;
  rows: number;
  values: Uint8Array;
}

async function decode(): Promise<Albedo> {
  const { default: sharp } = await import("sharp");
  const { data, info } = await sharp(readFileSync(referencePath("albedo-4k.jpg")), { ignoreIcc: true })
    .raw()
    .toBuffer({ resolveWithObject: true });
  const values = new Uint8Array(info.width * info.height);
  // JPEG's own luma, which it keeps at full resolution.
  for (let i = 0; i < values.length; i++) {
    values[i] = (77 * data[3 * i] + 150 * data[3 * i + 1] + 29 * data[3 * i + 2] + 128) >> 8;
  }
  return { columns: info.width, rows: info.height, values };
}

let albedo: Promise<Albedo> | undefined;

export const loadAlbedo = (): Promise<Albedo> => (albedo ??= decode());

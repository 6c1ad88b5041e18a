import { openCameraPicture } from "./camera-picture.js";
import { rasterOfCameraPicture } from "./decode.js";
import { openFitsPicture, rasterOfFits } from "./fits-picture.js";
import { kindOf } from "./kind.js";
import type { Raster } from "./raster.js";

/** The brightness of a JPEG, PNG, TIFF, WebP or FITS picture at its full depth. Throws InputError, naming `name`. */
export async function readRaster(bytes: Uint8Array, name: string): Promise<Raster> {
  const kind = kindOf(bytes, name);
  if (kind === "fits") return rasterOfFits(openFitsPicture(bytes, name), name);
  return rasterOfCameraPicture(await openCameraPicture(bytes, kind, name), name);
}

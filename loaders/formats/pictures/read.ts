import { openCameraPicture } from "./camera-picture.js";
import { rasterOfCameraPicture } from "./decode.js";
import { declaresMosaic, openFitsPicture, rasterOfFits } from "./fits-picture.js";
import { kindOf } from "./kind.js";
import { evenOutMosaic, showsMosaic } from "./mosaic.js";
import type { Raster } from "./raster.js";

/** The brightness of a JPEG, PNG, TIFF, WebP or FITS picture at its full depth. Throws InputError, naming `name`. */
export async function readRaster(bytes: Uint8Array, name: string): Promise<Raster> {
  const kind = kindOf(bytes, name);
  const fits = kind === "fits" ? openFitsPicture(bytes, name) : null;
  const raster = fits
    ? rasterOfFits(fits, name)
    : await rasterOfCameraPicture(await openCameraPicture(bytes, kind, name), name);
  if ((fits && declaresMosaic(fits)) || showsMosaic(raster)) evenOutMosaic(raster);
  return raster;
}

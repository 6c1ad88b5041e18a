import type { FitsHeader } from "../fits/header.js";
import { type FitsImage, fullScaleOf, imagesOf, isTiled, readPixels } from "../fits/image.js";
import { productOf, readUnits, shapeOf } from "../fits/units.js";
import { COLOUR_WEIGHTS, WEIGHT_SUM } from "./luminance.js";
import type { Raster } from "./raster.js";
import { checkPixelCount, PIXEL_LIMIT, pictureError } from "./refusals.js";

interface Layout {
  width: number;
  height: number;
  planes: number;
  /** Whether a pixel's colours lie side by side, along the first axis. */
  interleaved: boolean;
}

export interface FitsPicture extends Layout {
  image: FitsImage;
  /** What was chosen, where the file holds more than one picture. */
  choice: string | null;
}

function layoutOf(axes: readonly number[]): Layout {
  const interleaved = axes.length === 3 && axes[0] === 3 && axes[2] > 3;
  const [width = 0, height = 0] = interleaved ? axes.slice(1) : axes;
  return { width, height, planes: interleaved ? 3 : productOf(axes.slice(2)), interleaved };
}

function checkSize(header: FitsHeader, file: string): void {
  if (!isTiled(header) && (header.text("XTENSION") ?? "IMAGE") !== "IMAGE") return;
  const { width, height, planes } = layoutOf(shapeOf(header, file, isTiled(header) ? "Z" : "").axes);
  checkPixelCount(width, height, file);
  if (width * height * planes > 4 * PIXEL_LIMIT) {
    throw pictureError(file, `this is a cube of ${planes} frames; stack it, or save one frame`);
  }
}

/** The largest image of a file, or the first of several as large. No pixel is decoded. */
export function openFitsPicture(bytes: Uint8Array, file: string): FitsPicture {
  const images = imagesOf(
    readUnits(bytes, file, (header) => checkSize(header, file)),
    file,
  ).map((image) => ({ image, ...layoutOf(image.axes) }));
  if (images.length === 0) {
    throw pictureError(file, "this FITS file holds no image; if it is a list of stars, name it with --stars");
  }
  const best = images.reduce((most, next) => (next.width * next.height > most.width * most.height ? next : most));
  const unit = best.image.index === 0 ? "the primary one" : `that in extension ${best.image.index}`;
  const choices = [
    ...(images.length > 1 ? [`of its ${images.length} images, ${unit} is measured`] : []),
    ...(best.planes === 1 || best.planes === 3 ? [] : [`of the cube's ${best.planes} planes, the first is measured`]),
  ];
  return { ...best, choice: choices.join("; ") || null };
}

export function declaresMosaic({ image: { header }, planes }: FitsPicture): boolean {
  const patterns = ["BAYERPAT", "COLORTYP", "CFA-PAT", "CFAPAT"].map((keyword) => header.text(keyword) ?? "");
  return planes === 1 && patterns.some((pattern) => /^(?:[RGBCMY]{4}|TRUE|T)$/i.test(pattern));
}

export function rasterOfFits({ image, width, height, planes, interleaved }: FitsPicture, file: string): Raster {
  const count = width * height;
  const values = new Float32Array(count);
  const colour = planes === 3;
  const fullScale = fullScaleOf(image);
  // A power of two, so the sum stays exact and a float's range is kept.
  const weights = colour ? COLOUR_WEIGHTS.map((weight) => weight / WEIGHT_SUM) : [1];
  readPixels(image, file, (run, start) => {
    if (interleaved) {
      for (let i = 0; i < run.length; i++) values[Math.floor((start + i) / 3)] += weights[(start + i) % 3] * run[i];
      return;
    }
    for (let i = 0; i < run.length;) {
      const plane = Math.floor((start + i) / count);
      if (plane >= weights.length) return;
      const [weight, shift] = [weights[plane], start - plane * count];
      for (const end = Math.min(run.length, count - shift); i < end; i++) values[shift + i] += weight * run[i];
    }
  });
  const divisor = fullScale ?? 1;
  for (let i = 0; i < count; i++) values[i] = Number.isFinite(values[i]) ? values[i] / divisor : NaN;
  const saturation = image.header.number("SATURATE") ?? image.header.number("SATLEVEL") ?? 0;
  const ceiling = saturation > 0 ? Math.min(saturation, fullScale ?? Infinity) : fullScale;
  return { width, height, values, ceiling: ceiling === null ? null : Math.fround(ceiling / divisor) };
}

import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { readRaster } from "../../loaders/formats/pictures/read.js";
import type { MeasureOptions } from "../../loaders/publish/measure-pictures.js";
import { measured, type Row, scratchFolder } from "./measured.js";

const lanczos = (x: number): number =>
  x === 0 ? 1 : (4 * Math.sin(Math.PI * x) * Math.sin((Math.PI * x) / 4)) / (Math.PI * x) ** 2;

/** A copy of a picture with each row moved to the right by sin(2π y / wavelength) pixels. */
async function waved(path: string, wavelengthPx: number): Promise<string> {
  const { width, height, values } = await readRaster(readFileSync(path), path);
  const levels = new Uint8ClampedArray(values.length);
  for (let y = 0; y < height; y++) {
    const shift = Math.sin((2 * Math.PI * y) / wavelengthPx);
    const first = Math.floor(-shift) - 3;
    const taps = Array.from({ length: 8 }, (_, k) => lanczos(first + k + shift));
    for (let x = 5; x < width - 5; x++) {
      let sum = 0;
      for (let k = 0; k < 8; k++) sum += taps[k] * values[y * width + x + first + k];
      levels[y * width + x] = 255 * sum;
    }
  }
  const copy = join(scratchFolder(), "waved.png");
  await sharp(levels, { raw: { width, height, channels: 1 } })
    .png({ compressionLevel: 1 })
    .toFile(copy);
  return copy;
}

/** The share of a wave of one pixel that comes back, by least squares. `before` is the picture's own craters. */
export async function waveResponse(
  path: string,
  before: readonly Row[],
  wavelengthPx: number,
  options: Omit<MeasureOptions, "out">,
): Promise<number> {
  const after = await measured(await waved(path, wavelengthPx), options);
  const byId = new Map(before.map((row) => [row.id, row]));
  let [product, squares] = [0, 0];
  for (const { id, x_px } of after.rows("crater")) {
    const first = byId.get(id);
    if (!first) continue;
    const wave = Math.sin((2 * Math.PI * Number(first.y_px)) / wavelengthPx);
    product += wave * (Number(x_px) - Number(first.x_px));
    squares += wave * wave;
  }
  return product / squares;
}

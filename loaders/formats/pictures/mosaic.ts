import type { Raster } from "./raster.js";

/**
 * Turns a Bayer mosaic into brightness, in place. Weights of 1, 2, 1 each way take a quarter red, a half green and a
 * quarter blue about every pixel, whichever colour the pattern starts on, and being symmetric they move nothing.
 */
export function evenOutMosaic({ width, height, values }: Raster): void {
  if (width < 2 || height < 2) return;
  // Mirroring about the edge pixel keeps the pattern's step.
  const across = (y: number, into: Float64Array): Float64Array => {
    const row = values.subarray(y * width, (y + 1) * width);
    for (let x = 0; x < width; x++) into[x] = row[x > 0 ? x - 1 : 1] + 2 * row[x] + row[x + 1 < width ? x + 1 : x - 1];
    return into;
  };
  let [above, here, below] = [1, 0, 1].map((y) => across(y, new Float64Array(width)));
  for (let y = 0; y < height; y++) {
    if (y + 1 < height) across(y + 1, below);
    else below.set(above);
    for (let x = 0; x < width; x++) values[y * width + x] = (above[x] + 2 * here[x] + below[x]) / 16;
    [above, here, below] = [here, below, above];
  }
}

import type { Raster } from "./raster.js";

const MOST_CELLS = 40_000;
const FEWEST_CELLS = 100;
/** Of the finest detail. In a picture that is no mosaic, the share is about one over the number of cells. */
const PATTERN_SHARE = 0.25;

/** Whether the bright parts' finest detail repeats every second pixel. Many programs save a mosaic without saying so. */
export function showsMosaic({ width, height, values }: Raster): boolean {
  const step = 2 * Math.ceil(Math.sqrt((width * height) / MOST_CELLS) / 2);
  const phases = [0, 1, width, width + 1];
  const along = (at: number): number => values[at - 1] + 2 * values[at] + values[at + 1];
  const smooth = (at: number): number => (along(at - width) + 2 * along(at) + along(at + width)) / 16;
  const cells: { at: number; level: number }[] = [];
  for (let y = 1; y + 2 < height; y += step) {
    for (let x = 1; x + 2 < width; x += step) {
      const at = y * width + x;
      if (!Number.isNaN(smooth(at) + smooth(at + 1) + smooth(at + width) + smooth(at + width + 1)))
        cells.push({ at, level: smooth(at) });
    }
  }
  const levels = Float64Array.from(cells, ({ level }) => level).sort();
  const [dark, light] = [levels[0], levels[levels.length - FEWEST_CELLS]];
  const bright = cells.filter(({ level }) => level >= (dark + light) / 2);
  let squares = 0;
  const means = phases.map((phase) => {
    const details = bright.map(({ at }) => values[at + phase] - smooth(at + phase));
    squares += details.reduce((sum, detail) => sum + detail * detail, 0);
    return details.reduce((sum, detail) => sum + detail, 0) / bright.length;
  });
  // A smooth hump has a mean detail too, but the same in all four places of a cell.
  const common = means.reduce((sum, mean) => sum + mean) / 4;
  return bright.length * means.reduce((sum, mean) => sum + (mean - common) ** 2, 0) > PATTERN_SHARE * squares;
}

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

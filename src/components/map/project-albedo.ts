import type { Screen } from "./view.js";

/** Four bytes a pixel, as a canvas holds them. */
export type Pixels = Pick<ImageData, "data" | "width" | "height">;

/** Interpolated, at a longitude within a turn of zero. */
function brightness(data: Uint8ClampedArray, width: number, height: number, lonRad: number, latRad: number): number {
  const u = (lonRad / (2 * Math.PI) + 1.5) * width - 0.5;
  const v = Math.min(height - 1.001, Math.max(0, (0.5 - latRad / Math.PI) * height - 0.5));
  const column = u | 0;
  const row = v | 0;
  const left = 4 * (row * width + (column % width));
  const right = 4 * (row * width + ((column + 1) % width));
  const top = data[left] + (u - column) * (data[right] - data[left]);
  const bottom = data[left + 4 * width] + (u - column) * (data[right + 4 * width] - data[left + 4 * width]);
  return top + (v - row) * (bottom - top);
}

/** An equirectangular map, with 180° W at its left edge, as the screen sees it. */
export function projectAlbedo(
  { data: map, width: mapWidth, height: mapHeight }: Pixels,
  { width, height, projection }: Pick<Screen, "width" | "height" | "projection">,
  density: number,
): Pixels {
  const [columns, rows] = [width, height].map((pixels) => Math.round(pixels * density));
  const data = new Uint8ClampedArray(4 * columns * rows);
  const [x0, y0] = projection.translate().map((pixels) => pixels * density);
  const [lon0, lat0] = projection.rotate().map((degrees) => (-degrees * Math.PI) / 180);
  const [radius, sin, cos] = [projection.scale() * density, Math.sin(lat0), Math.cos(lat0)];
  for (let row = 0, at = 0; row < rows; row++) {
    const y = (y0 - row - 0.5) / radius;
    for (let column = 0; column < columns; column++, at += 4) {
      const x = (column + 0.5 - x0) / radius;
      if (x * x + y * y >= 1) continue;
      const z = Math.sqrt(1 - x * x - y * y);
      const value = brightness(
        map,
        mapWidth,
        mapHeight,
        lon0 + Math.atan2(x, z * cos - y * sin),
        Math.asin(y * cos + z * sin),
      );
      // Softened, so that the craters' colours stand out from it.
      data[at] = data[at + 1] = data[at + 2] = 50 + 0.72 * value;
      data[at + 3] = 255;
    }
  }
  return { data, width: columns, height: rows };
}

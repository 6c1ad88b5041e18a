import { wrap360 } from "../maths/units.js";

/** Heights of the whole Moon in the mean-Earth frame, at the centres of square pixels. Rows run from north to south. */
export interface ElevationGrid {
  pixelsPerDegree: number;
  /** The western edge of the first column. */
  westDeg: number;
  /** Above 1737.4 km. */
  heightKm(row: number, column: number): number;
}

/** Bilinear between pixel centres. Within half a pixel of a pole the last row stands alone. */
export function gridHeightKm(grid: ElevationGrid, lonDeg: number, latDeg: number): number {
  const [rows, columns] = [180, 360].map((deg) => Math.round(deg * grid.pixelsPerDegree));
  const down = Math.min(Math.max((90 - latDeg) * grid.pixelsPerDegree - 0.5, 0), rows - 1);
  const across = wrap360(lonDeg - grid.westDeg) * grid.pixelsPerDegree - 0.5;
  const [top, left] = [Math.min(Math.floor(down), rows - 2), Math.floor(across)];
  const blend = (a: number, b: number, share: number): number => a + (b - a) * share;
  const inRow = (row: number): number =>
    blend(grid.heightKm(row, (left + columns) % columns), grid.heightKm(row, (left + 1) % columns), across - left);
  return blend(inRow(top), inRow(top + 1), down - top);
}

import { type InputError, inputError } from "../../problems.js";

/** A file's heights or radii, on lines of latitude and longitude in the mean-Earth frame. */
export interface HeightRaster {
  columns: number;
  rows: number;
  /** The outer corner of the first pixel. */
  cornerLonDeg: number;
  cornerLatDeg: number;
  /** From one column to the next and one row to the next, east and north positive. */
  stepLonDeg: number;
  stepLatDeg: number;
  /** A value is `offset + scale × sample`, unless the sample is `noData`. */
  scale: number;
  offset: number;
  noData: number | null;
  /** Of a value. Null where the file does not say. */
  unitKm: number | null;
  /** The radius that heights are counted from. */
  sphereKm: number;
  /** How many rows are best read together. */
  blockRows: number;
  samples(firstRow: number, rowCount: number): Promise<ArrayLike<number>> | ArrayLike<number>;
  close?(): unknown;
}

export const terrainError = (file: string, cause: string): InputError => inputError("terrain", `${cause}.`, { file });

/** Published lunar spheres run from 1737.15 to 1738.1 km. */
export function lunarSphereKm(radiusKm: number, file: string): number {
  if (radiusKm > 1730 && radiusKm < 1745) return radiusKm;
  const body = Math.abs(radiusKm - 6371) < 20 ? "the Earth" : `a body of radius ${radiusKm.toFixed(0)} km`;
  throw terrainError(file, `its coordinates are on ${body}, and the Moon's radius is 1737.4 km`);
}

export function unitKmOf(name: string | undefined, file: string): number | null {
  if (!name || /^(?:unknown|none|n\/a)$/i.test(name)) return null;
  if (/^(?:m|met(?:er|re)s?)$/i.test(name)) return 0.001;
  if (/^(?:km|kilomet(?:er|re)s?)$/i.test(name)) return 1;
  throw terrainError(file, `its values are in ${JSON.stringify(name.slice(0, 40))}; expected metres or kilometres`);
}

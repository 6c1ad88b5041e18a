import { statSync } from "node:fs";
import { basename } from "node:path";
import { sha256OfFile } from "../../formats/write/content.js";
import { InputError, type Problem } from "../../problems.js";
import { type Terrain, TERRAIN_REACH_DEG, TERRAIN_UNIT_KM, type TerrainLevel } from "../terrain.js";
import { openGeoTiff } from "./geotiff.js";
import { type Meaning, meaningOf } from "./meaning.js";
import { overlaid } from "./overlay.js";
import { bytesAt, openPds, pdsFilesOf } from "./pds.js";
import { openPng } from "./png.js";
import { type HeightRaster, terrainError } from "./raster.js";
import { COLUMNS, FINEST_LEVEL, resample, type Resampled, ROWS } from "./resample.js";

/** A user's terrain, with the shipped one where it has no value. */
export interface TerrainFile {
  name: string;
  /** The file that holds the heights, and then its label if it has one. */
  paths: string[];
  /** Of the first of those. */
  sha256: string;
  levels: Record<TerrainLevel, Terrain>;
  /** Whether the shipped terrain is nowhere needed. */
  isWhole: boolean;
  problems: Problem[];
}

/** The Moon's relief runs from −9.2 to +10.8 km. */
const LARGEST_HEIGHT_KM = 15;
/** Modern lunar terrains agree to some 100 m. */
const LARGE_DIFFERENCE_KM = 0.3;

async function open(path: string, file: string): Promise<{ raster: HeightRaster; paths: string[] }> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw terrainError(file, stats ? "--terrain needs a file" : "there is no such terrain file");
  const start = bytesAt(path, 0, 4).toString("latin1");
  if (start === "\x89PNG") return { raster: await openPng(path, file), paths: [path] };
  // geotiff 3.0 reads such a file's offsets, and undoes its predictor, in the wrong byte order.
  if (/^MM.[*+]/s.test(start))
    throw terrainError(file, "a big-endian TIFF is not read; gdal_translate writes it again as a little-endian one");
  if (/^II[*+]/.test(start)) return { raster: await openGeoTiff(path, file), paths: [path] };
  const pds = pdsFilesOf(path, file);
  if (!pds) throw terrainError(file, "expected a GeoTIFF, a PDS grid (.img or its .lbl), or a 16-bit PNG");
  return { raster: openPds(pds.imagePath, pds.labelPath, file), paths: [pds.imagePath, pds.labelPath ?? []].flat() };
}

function checkPlace(
  { cornerLonDeg, cornerLatDeg, stepLonDeg, stepLatDeg, columns, rows }: HeightRaster,
  file: string,
): void {
  const within = (firstDeg: number, stepDeg: number, count: number, limitDeg: number): boolean =>
    stepDeg !== 0 &&
    [0.5, count - 0.5].every((at) => Math.abs(firstDeg + at * stepDeg) <= limitDeg + Math.abs(stepDeg));
  if (within(cornerLonDeg, stepLonDeg, columns, 460) && within(cornerLatDeg, stepLatDeg, rows, 90)) return;
  const corner = `longitude ${cornerLonDeg.toFixed(1)}°, latitude ${cornerLatDeg.toFixed(1)}°`;
  throw terrainError(
    file,
    `it starts at ${corner} and runs off the globe, so its georeferencing is in other units than it says`,
  );
}

function remarksOn(raster: HeightRaster, meaning: Meaning, count: number, file: string): Problem[] {
  const { words, meanKm, rmsKm, reliefKm } = meaning;
  const perDegree = Number((1 / Math.abs(raster.stepLatDeg)).toPrecision(4));
  const metres = (km: number): string => `${Math.round(1000 * km)} m`;
  const remark = (severity: Problem["severity"], message: string): Problem => ({
    severity,
    topic: "terrain",
    message,
    source: { file },
  });
  const squareDegrees = Number((count / FINEST_LEVEL ** 2).toPrecision(3));
  const sentences = [
    `read as ${words}, at ${perDegree} pixels a degree.`,
    perDegree > FINEST_LEVEL && `It is averaged to ${FINEST_LEVEL}, the finest that is used.`,
    count < COLUMNS * ROWS && `It gives ${squareDegrees} square degrees, and the shipped terrain the rest.`,
    `It lies a mean ${metres(Math.abs(meanKm))} ${meanKm < 0 ? "below" : "above"} the shipped one, with ${metres(rmsKm)} rms about that.`,
  ];
  const problems = [remark("notice", sentences.filter(Boolean).join(" "))];
  if (perDegree < FINEST_LEVEL) {
    const message = `it is coarser than the shipped terrain, which has ${FINEST_LEVEL} pixels a degree, so fewer craters may match, and their heights will lack the depth that it smooths away.`;
    problems.push(remark("warning", message));
  }
  if (Math.abs(meanKm) > LARGE_DIFFERENCE_KM || rmsKm > Math.max(LARGE_DIFFERENCE_KM, reliefKm / 2)) {
    const message = `it differs from the shipped terrain by ${metres(Math.hypot(meanKm, rmsKm))} rms. Check its scale, its reference sphere and its longitudes.`;
    problems.push(remark("warning", message));
  }
  return problems;
}

function terrainOf(
  raster: HeightRaster,
  resampled: Resampled,
  file: string,
): Omit<TerrainFile, "name" | "paths" | "sha256"> {
  const { values, top, least, most } = resampled;
  let count = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) count++;
  if (count === 0) {
    const cause =
      least <= most
        ? `it covers no pixel of 1/${FINEST_LEVEL}°, about 1 km, which is the finest that is used`
        : `it has no value within ${TERRAIN_REACH_DEG}° of longitude 0, which is all that the Earth sees`;
    throw terrainError(file, cause);
  }
  const meaning = meaningOf(raster, resampled, count);
  const { zeroKm, unitKm, words } = meaning;
  const [lowKm, highKm] = [least, most].map((value) => zeroKm + unitKm * value);
  if (!(lowKm > -LARGEST_HEIGHT_KM && highKm < LARGEST_HEIGHT_KM)) {
    const range = `as ${words}, it runs from ${lowKm.toFixed(1)} to ${highKm.toFixed(1)} km, and the Moon from −9.2 to 10.8 km`;
    throw terrainError(file, `${range}. Check its scale, offset, byte order and no-data value`);
  }
  for (let at = 0; at < values.length; at++) values[at] = (zeroKm + unitKm * values[at]) / TERRAIN_UNIT_KM;
  return {
    levels: overlaid(values, top),
    isWhole: count === COLUMNS * ROWS,
    problems: remarksOn(raster, meaning, count, file),
  };
}

/** Reads a GeoTIFF, a PDS grid or a PNG, and resamples it to the shipped levels. Throws InputError. */
export async function readTerrainFile(path: string): Promise<TerrainFile> {
  const name = basename(path);
  const damaged = (error: unknown): never => {
    if (error instanceof InputError) throw error;
    const { code, message = String(error) } = error as NodeJS.ErrnoException;
    throw terrainError(
      name,
      code
        ? `the file cannot be read (${code})`
        : `the file is damaged, or in a form that is not read (${message.split("\n")[0]})`,
    );
  };
  const { raster, paths } = await open(path, name).catch(damaged);
  try {
    checkPlace(raster, name);
    const terrain = terrainOf(raster, await resample(raster).catch(damaged), name);
    return { name, paths, sha256: sha256OfFile(paths[0]), ...terrain };
  } finally {
    await raster.close?.();
  }
}

import { MOON_RADIUS_KM } from "../../maths/units.js";
import { TERRAIN_REACH_DEG } from "../terrain.js";
import { type HeightRaster, terrainError } from "./raster.js";

const LAYOUT =
  "A PNG terrain is 16-bit grey, runs from 104° W to 104° E and from 90° N to 90° S (6656 by 5760 pixels at 32 a degree), " +
  "and has heights of 10 × value − 10000 m. Any other map must be a GeoTIFF or a PDS grid";

/** The layout that the shipped terrain was made from. A value of 0 lies below all the Moon, and stands for none. */
export async function openPng(path: string, file: string): Promise<HeightRaster> {
  const { default: sharp } = await import("sharp");
  const image = sharp(path, { ignoreIcc: true });
  const { width, height, depth, space, hasAlpha } = await image.metadata();
  if (depth !== "ushort") throw terrainError(file, `it has 8 bits a sample or fewer. ${LAYOUT}`);
  if (space !== "grey16" || hasAlpha) throw terrainError(file, `it has colour or transparency. ${LAYOUT}`);
  if (width * 90 !== height * TERRAIN_REACH_DEG)
    throw terrainError(file, `it has ${width} by ${height} pixels. ${LAYOUT}`);
  const bytes = await image.toColourspace("grey16").raw({ depth: "ushort" }).toBuffer();
  const values = new Uint16Array(bytes.buffer, bytes.byteOffset, width * height);
  return {
    columns: width,
    rows: height,
    cornerLonDeg: -TERRAIN_REACH_DEG,
    cornerLatDeg: 90,
    stepLonDeg: 180 / height,
    stepLatDeg: -180 / height,
    scale: 10,
    offset: -10_000,
    noData: 0,
    unitKm: 0.001,
    sphereKm: MOON_RADIUS_KM,
    blockRows: height,
    samples: (firstRow, rowCount) => values.subarray(firstRow * width, (firstRow + rowCount) * width),
  };
}

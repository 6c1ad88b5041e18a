// Keys and codes are those of the OGC GeoTIFF standard 1.1; scale, offset, unit and no-data are GDAL's tags.
import { statSync } from "node:fs";
import type { GeoTIFFImage } from "geotiff";
import { RAD_PER_DEG } from "../../maths/units.js";
import { type HeightRaster, lunarSphereKm, terrainError, unitKmOf } from "./raster.js";

const [PROJECTED, GEOGRAPHIC] = [1, 2];
const PIXEL_IS_POINT = 2;
const EQUIRECTANGULAR = 17;
const [WGS_84, USER_DEFINED] = [4326, 32767];
/** By EPSG code. */
const LENGTHS_KM: Record<number, number> = { 9001: 0.001, 9036: 1 };
const ANGLES_RAD: Record<number, number> = { 9101: 1, 9102: RAD_PER_DEG, 9122: RAD_PER_DEG };
const WARP = "gdalwarp -t_srs IAU_2015:30100 -r average -dstnodata -32768";
const SAMPLES_AT_ONCE = 4e6;

type Placement = Pick<HeightRaster, "cornerLonDeg" | "cornerLatDeg" | "stepLonDeg" | "stepLatDeg" | "sphereKm">;

/** The outer corner of the first pixel, and the steps, in the file's own units. */
function affineOf({ fileDirectory }: GeoTIFFImage, isPoint: boolean, file: string): number[] {
  const [tie, size] = [fileDirectory.getValue("ModelTiepoint"), fileDirectory.getValue("ModelPixelScale")];
  const matrix = fileDirectory.getValue("ModelTransformation");
  let [x, y, stepX, stepY] = matrix ? [matrix[3], matrix[7], matrix[0], matrix[5]] : [];
  if (tie && size) [x, y, stepX, stepY] = [tie[3] - tie[0] * size[0], tie[4] + tie[1] * size[1], size[0], -size[1]];
  if (x === undefined || y === undefined || !stepX || !stepY || matrix?.[1] || matrix?.[4]) {
    const cause =
      tie || matrix
        ? `its rows do not run along parallels. Resample it: ${WARP}`
        : "it has no georeferencing of its own, so it cannot be placed on the Moon. Add it with gdal_translate -a_srs IAU_2015:30100 -a_ullr";
    throw terrainError(file, cause);
  }
  return isPoint ? [x - stepX / 2, y - stepY / 2, stepX, stepY] : [x, y, stepX, stepY];
}

function placementOf(image: GeoTIFFImage, file: string): Placement {
  const keys = image.getGeoKeys() ?? {};
  const [x, y, stepX, stepY] = affineOf(image, keys.GTRasterTypeGeoKey === PIXEL_IS_POINT, file);
  if (!keys.GeogSemiMajorAxisGeoKey || keys.GeographicTypeGeoKey === WGS_84) {
    const code = [keys.ProjectedCSTypeGeoKey, keys.GeographicTypeGeoKey].find((each) => each && each !== USER_DEFINED);
    const cause = code ? `its coordinates are on the Earth (EPSG:${code})` : "it names no coordinate system";
    throw terrainError(file, `${cause}. If they are lunar degrees, say so: gdal_translate -a_srs IAU_2015:30100`);
  }
  const sphereKm = lunarSphereKm(keys.GeogSemiMajorAxisGeoKey / 1000, file);
  const isProjected = keys.GTModelTypeGeoKey === PROJECTED || keys.ProjCoordTransGeoKey !== undefined;
  if (isProjected ? keys.ProjCoordTransGeoKey !== EQUIRECTANGULAR : keys.GTModelTypeGeoKey !== GEOGRAPHIC) {
    throw terrainError(file, `its projection is neither geographic nor equirectangular. Reproject it: ${WARP}`);
  }
  const meridianDeg = keys.GeogPrimeMeridianLongGeoKey ?? 0;
  if (!isProjected) {
    const unitDeg = (ANGLES_RAD[keys.GeogAngularUnitsGeoKey ?? 9102] ?? keys.GeogAngularUnitSizeGeoKey) / RAD_PER_DEG;
    const [lonDeg, cornerLatDeg, stepLonDeg, stepLatDeg] = [x, y, stepX, stepY].map((value) => value * unitDeg);
    return { cornerLonDeg: meridianDeg + lonDeg, cornerLatDeg, stepLonDeg, stepLatDeg, sphereKm };
  }
  const unitKm = LENGTHS_KM[keys.ProjLinearUnitsGeoKey ?? 9001] ?? keys.ProjLinearUnitSizeGeoKey / 1000;
  const northDeg = unitKm / sphereKm / RAD_PER_DEG;
  const eastDeg = northDeg / Math.cos((keys.ProjStdParallel1GeoKey ?? 0) * RAD_PER_DEG);
  const centreLonDeg = meridianDeg + (keys.ProjCenterLongGeoKey ?? keys.ProjNatOriginLongGeoKey ?? 0);
  const centreLatDeg = keys.ProjCenterLatGeoKey ?? keys.ProjNatOriginLatGeoKey ?? 0;
  return {
    cornerLonDeg: centreLonDeg + (x - (keys.ProjFalseEastingGeoKey ?? 0)) * eastDeg,
    cornerLatDeg: centreLatDeg + (y - (keys.ProjFalseNorthingGeoKey ?? 0)) * northDeg,
    stepLonDeg: stepX * eastDeg,
    stepLatDeg: stepY * northDeg,
    sphereKm,
  };
}

/** The library reads what lies past the end of a file as zeros, which are heights like any other. */
async function isCutShort({ fileDirectory, isTiled }: GeoTIFFImage, path: string): Promise<boolean> {
  const offsets = await fileDirectory.loadValue(isTiled ? "TileOffsets" : "StripOffsets");
  const counts = await fileDirectory.loadValue(isTiled ? "TileByteCounts" : "StripByteCounts");
  const { size } = statSync(path);
  return Array.from(offsets ?? [], Number).some((offset, i) => offset + Number(counts?.[i]) > size);
}

async function rasterOf(image: GeoTIFFImage, path: string, file: string): Promise<HeightRaster> {
  const placement = placementOf(image, file);
  if (await isCutShort(image, path)) throw terrainError(file, "the file is cut short");
  const band = ((await image.getGDALMetadata(0)) ?? {}) as Record<string, string | undefined>;
  const bands = image.getSamplesPerPixel();
  const hasAlpha = bands === 2 && Number(image.fileDirectory.getValue("ExtraSamples")?.[0]) > 0;
  if (bands > 1 && !hasAlpha)
    throw terrainError(file, `it has ${bands} bands. Take that of the heights with gdal_translate -b`);
  if (image.getBitsPerSample() <= 8 && !band.SCALE)
    throw terrainError(file, "it has 8 bits a sample and no scale, so it is a picture of the ground, not its heights");
  const [columns, rows, tileRows] = [image.getWidth(), image.getHeight(), image.getTileHeight()];
  const noData = image.getGDALNoData();
  return {
    columns,
    rows,
    ...placement,
    scale: Number(band.SCALE ?? 1),
    offset: Number(band.OFFSET ?? 0),
    noData:
      noData !== null && image.getSampleFormat() === 3 && image.getBitsPerSample() === 32
        ? Math.fround(noData)
        : noData,
    unitKm: unitKmOf(band.UNITTYPE, file) ?? LENGTHS_KM[image.getGeoKeys()?.VerticalUnitsGeoKey] ?? null,
    blockRows: tileRows * Math.ceil(SAMPLES_AT_ONCE / columns / tileRows),
    async samples(firstRow, rowCount) {
      const [values, alpha] = await image.readRasters({ window: [0, firstRow, columns, firstRow + rowCount] });
      return hasAlpha ? Float64Array.from(values, (value, at) => (alpha[at] ? value : NaN)) : values;
    },
  };
}

export async function openGeoTiff(path: string, file: string): Promise<HeightRaster> {
  const tiff = await (await import("geotiff")).fromFile(path);
  try {
    return { ...(await rasterOf(await tiff.getImage(), path, file)), close: () => tiff.close() };
  } catch (error) {
    await tiff.close();
    throw error;
  }
}

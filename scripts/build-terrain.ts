// Packs the terrain's levels, and its radius under each crater and round its rim, into data/reference.
// Usage: tsx scripts/build-terrain.ts terrain-32.png
// The source is 16-bit grey, 32 pixels a degree from 104° W and 90° N, whose height is 10 × value − 10000 metres.
import { strictEqual } from "node:assert";
import { readFileSync, writeFileSync } from "node:fs";
import { csvFormat, csvParse } from "d3-dsv";
import sharp from "sharp";
import { MOON_RADIUS_KM } from "../loaders/maths/units.js";
import { gridHeightKm, rimHeightKm } from "../loaders/reference/elevation-grid.js";
import { referencePath } from "../loaders/reference/paths.js";
import { encodeHeights } from "../loaders/reference/terrain-codec.js";
import { shippedTerrain, TERRAIN_LEVELS, TERRAIN_REACH_DEG, terrainPath } from "../loaders/reference/terrain.js";

const ZERO_HEIGHT = 1000;

const { data, info } = await sharp(process.argv[2], { ignoreIcc: true })
  .toColourspace("grey16")
  .raw({ depth: "ushort" })
  .toBuffer({ resolveWithObject: true });
strictEqual(`${info.width} ${info.height} ${info.channels}`, `${2 * TERRAIN_REACH_DEG * 32} ${180 * 32} 1`);
const source = new Uint16Array(data.buffer, data.byteOffset, data.length / 2);

for (const level of TERRAIN_LEVELS) {
  const bin = 32 / level;
  const columns = info.width / bin;
  const sums = new Int32Array(source.length / bin ** 2);
  for (let row = 0; row < info.height; row++) {
    for (let column = 0; column < info.width; column++) {
      sums[Math.floor(row / bin) * columns + Math.floor(column / bin)] += source[row * info.width + column];
    }
  }
  const heights = new Int16Array(sums.length).map((_, i) => Math.round(sums[i] / bin ** 2) - ZERO_HEIGHT);
  writeFileSync(terrainPath(level), encodeHeights(heights, columns));
}

const radii = csvParse(readFileSync(referencePath("gazetteer.csv"), "utf8")).flatMap(
  ({ id, lon_deg, lat_deg, diameter_km }) => {
    const radiusKm = MOON_RADIUS_KM + gridHeightKm(shippedTerrain(), Number(lon_deg), Number(lat_deg));
    const rimKm =
      MOON_RADIUS_KM + rimHeightKm(shippedTerrain(), Number(lon_deg), Number(lat_deg), Number(diameter_km) || NaN);
    return Number.isNaN(radiusKm)
      ? []
      : { id, radius_km: radiusKm.toFixed(3), rim_radius_km: rimKm ? rimKm.toFixed(3) : "" };
  },
);
writeFileSync(referencePath("gazetteer-radii.csv"), `${csvFormat(radii)}\n`);

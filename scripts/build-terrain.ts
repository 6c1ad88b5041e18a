// Packs the terrain's levels into data/reference. Usage: tsx scripts/build-terrain.ts terrain-32.png
// The source is 16-bit grey, 32 pixels a degree from 104° W and 90° N, whose height is 10 × value − 10000 metres.
import { strictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import sharp from "sharp";
import { encodeHeights } from "../loaders/reference/terrain-codec.js";
import { TERRAIN_LEVELS, TERRAIN_REACH_DEG, terrainPath } from "../loaders/reference/terrain.js";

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

// Writes src/maps/near-side.jpg, the report's albedo map at zero libration: npx tsx scripts/draw-near-side.ts
import { join } from "node:path";
import { geoOrthographic } from "d3";
import sharp from "sharp";
import { PACKAGE_ROOT, referencePath } from "../loaders/reference/paths.js";
import { projectAlbedo } from "../src/components/map/project-albedo.js";

const SIDE_PX = 900;

const map = await sharp(referencePath("moon-albedo.jpg")).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
const projection = geoOrthographic()
  .scale(SIDE_PX / 2)
  .translate([SIDE_PX / 2, SIDE_PX / 2]);
const { data, width, height } = projectAlbedo(
  { ...map.info, data: new Uint8ClampedArray(map.data) },
  { width: SIDE_PX, height: SIDE_PX, projection },
  2,
);
await sharp(data, { raw: { width, height, channels: 4 } })
  .flatten({ background: "#999" })
  .resize(SIDE_PX)
  .toColourspace("b-w")
  .jpeg({ quality: 62, mozjpeg: true })
  .toFile(join(PACKAGE_ROOT, "src", "maps", "near-side.jpg"));

import { standardWeather } from "../campaign/weather.js";
import { readRaster } from "../formats/pictures/read.js";
import { inputError } from "../problems.js";
import { loadAlbedo } from "../reference/albedo.js";
import { sha256Of } from "../reference/read-file.js";
import type { TerrainModel } from "../reference/terrain.js";
import type { Almanac } from "../sky/ephemeris.js";
import { geometryFrom } from "./geometry.js";
import type { Observation } from "./observation.js";
import { readPictureBytes } from "./sources/picture-bytes.js";
import type { PictureSource } from "./sources/source.js";

/** The one stage that reads files. Those after it take values and give values. */
export async function decode(source: PictureSource, almanac: Almanac, terrain: TerrainModel): Promise<Observation> {
  const bytes = await readPictureBytes(source.path, source.name);
  if (sha256Of(bytes) !== source.sha256) {
    throw inputError("changed", "the file changed while it was being measured. Measure it again.", {
      file: source.name,
    });
  }
  // Both are decoded off this thread, and side by side.
  const [picture, albedo] = await Promise.all([readRaster(bytes, source.name), loadAlbedo()]);
  const geometryAt = geometryFrom(almanac, source.site, { ...standardWeather(source.site.heightM), ...source.weather });
  return { source, picture, geometryAt, surface: { terrain, albedo } };
}

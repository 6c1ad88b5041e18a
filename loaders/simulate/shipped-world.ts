import { readGazetteer } from "../campaign/craters.js";
import type { World } from "./simulate.js";
import { loadAlmanac } from "../reference/almanac.js";
import { shippedStars } from "../campaign/stars/shipped.js";

/** The shipped ephemeris, stars and craters, to simulate from. */
export function loadWorld(): World {
  return { almanac: loadAlmanac(), stars: shippedStars(), gazetteer: readGazetteer().craters };
}

import { readGazetteer } from "../campaign/craters.js";
import type { World } from "../simulate/simulate.js";
import { loadAlmanac } from "./almanac.js";
import { shippedStars } from "./zodiac.js";

/** The shipped ephemeris, stars and craters, to simulate from. */
export function loadWorld(): World {
  return { almanac: loadAlmanac(), stars: shippedStars(), gazetteer: readGazetteer().craters };
}

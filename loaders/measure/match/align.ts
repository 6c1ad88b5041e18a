import type { Vec3 } from "../../maths/vector.js";
import { secondsBetween } from "../../time/instant.js";
import type { Geometry } from "../geometry.js";
import { litScene, type Located, type Observation, refusal } from "../observation.js";
import type { Disc } from "../register/disc.js";
import { discThrough } from "../register/register.js";
import { checkDate } from "../time/checks.js";
import { type Timed, timeOf } from "../time/timing.js";
import { matchTerrain, type TerrainMatch } from "./terrain.js";

/** A picture laid on the terrain at full resolution, with the time that its libration then gives. */
export interface Alignment extends TerrainMatch, Timed {
  geometry: Geometry;
  earthlit: boolean;
  /** Through the ties, which is better than the one that the limb gave. */
  moon: Disc;
}

const LEAST_TIES = 30;
/** Shadows move too little in this time to be worth drawing again. */
const SAME_DRAWING_S = 1800;

/** Matches the terrain round `listedKm`, drawn for the time that the picture is then found to have. */
export function alignWithTerrain(observation: Observation, located: Located, listedKm: readonly Vec3[]): Alignment {
  const { picture, surface, geometryAt } = observation;
  let timed = timeOf(observation, located);
  for (let round = 1; ; round++) {
    const drawnAt = geometryAt(timed.timing.utc);
    if (round === 1) checkDate(observation, located, drawnAt);
    const matched = matchTerrain(picture, located, litScene(drawnAt, located.earthlit), surface, listedKm);
    if (!matched || matched.ties.length < LEAST_TIES) {
      const found = `the Moon was found in it, but only ${matched?.ties.length ?? 0} craters match clearly, and ${LEAST_TIES} are needed`;
      throw refusal(observation, "picture-no-craters", `${found}. Take a sharper, better exposed picture.`);
    }
    timed = timeOf(observation, matched);
    if (round === 2 || Math.abs(secondsBetween(timed.timing.utc, drawnAt.utc)) <= SAME_DRAWING_S) {
      const geometry = geometryAt(timed.timing.utc);
      const moon = discThrough(geometry.scene, matched.ties) ?? matched.map.disc;
      return { ...matched, ...timed, geometry, earthlit: located.earthlit, moon };
    }
  }
}

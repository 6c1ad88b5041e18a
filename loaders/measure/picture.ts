import type { Crater } from "../campaign/types.js";
import type { TerrainModel } from "../reference/terrain.js";
import type { Almanac } from "../sky/ephemeris.js";
import type { StarChart } from "../sky/star-chart.js";
import { decode } from "./decode.js";
import { exposureOf } from "./exposure.js";
import { pointOfCrater } from "./gazetteer.js";
import { type Alignment, alignWithTerrain } from "./match/align.js";
import { cratersByTerrain, type MeasuredCraters } from "./match/measured-craters.js";
import type { MeasuredPicture } from "./measured-picture.js";
import type { Located, Observation } from "./observation.js";
import { locateMoon } from "./register/by-limb.js";
import { checkScaleForRims, cratersByRims, rimsAdvice } from "./rims/rims.js";
import type { Match, PictureSource } from "./sources/source.js";
import { tieToStars } from "./stars/tie.js";
import { timeByStars } from "./time/timing.js";
import { viewsOf } from "./views/views.js";

/** What a picture is measured against, and how. */
export interface References {
  almanac: Almanac;
  stars: StarChart;
  terrain: TerrainModel;
  craters: readonly Crater[];
  match: Match;
}

type Matcher = (
  observation: Observation,
  located: Located,
  listed: readonly Crater[],
) => { aligned: Alignment; craters: MeasuredCraters };

const MATCHERS: Record<References["match"], Matcher> = {
  terrain(observation, located, listed) {
    const aligned = alignWithTerrain(observation, located, listed.map(pointOfCrater));
    const craters = cratersByTerrain(aligned, aligned.geometry.scene, listed);
    return { aligned, craters: { ...craters, problems: rimsAdvice(aligned) } };
  },
  rims(observation, located, listed) {
    checkScaleForRims(observation, located.map.disc);
    // With no list, so that the list cannot reach the time or the map.
    const aligned = alignWithTerrain(observation, located, []);
    return { aligned, craters: cratersByRims(observation, aligned, listed) };
  },
};

/** The stages of measuring, in order. Throws an `InputError` with one problem if the picture cannot be used. */
export async function measurePicture(source: PictureSource, references: References): Promise<MeasuredPicture> {
  const { almanac, stars, terrain, craters: listed, match } = references;
  const observation = await decode(source, almanac, terrain);
  const located = locateMoon(observation);
  const { aligned, craters } = MATCHERS[match](observation, located, listed);
  const starTie = tieToStars(observation, aligned, stars);
  const timed = starTie.clock ? timeByStars(aligned, starTie.clock) : aligned;
  const exposure = exposureOf(observation, aligned, craters, starTie, timed);
  return { ...exposure, ...(await viewsOf(observation.picture, aligned, craters, aligned.moon, starTie.stars)) };
}

import type { Campaign, Crater } from "../campaign/types.js";
import { unit } from "../maths/vector.js";
import { principalOfSelenographic, viewMoon } from "../sky/moon.js";
import type { Tables } from "../schema/index.js";
import { rowsOf } from "../schema/table.js";
import { instantOfMjd } from "../time/instant.js";
import { chooseCraters } from "./craters.js";
import { isMeasurable, type Observatory, observerOf } from "./observable.js";
import { DEFAULT_OPTIONS, USUAL_SIGMAS } from "./options.js";
import type { Programme } from "./plan.js";
import { Random } from "./random.js";

/** For an observer who has not begun: the craters and the instrument of the default simulation. */
export function freshProgramme(gazetteer: readonly Crater[]): Programme {
  const { seed, craters, focalLengthMm, measuredShare } = DEFAULT_OPTIONS;
  return {
    craters: chooseCraters(gazetteer, craters, new Random(seed, "craters")),
    equipment: { sigma: USUAL_SIGMAS, control: null, focalLengthMm },
    past: [],
    measuredShare,
  };
}

/** A campaign's near-side craters, with the exposures that its reduction used. */
export function programmeOf(campaign: Campaign, observatory: Observatory, exposures: Tables["exposures"]): Programme {
  const { ephemeris } = observatory.almanac;
  const { sigma, control, instrument } = campaign.settings;
  const used = new Map(rowsOf(exposures).flatMap((row) => (row.n_craters > 0 ? [[row.exposure, row]] : [])));
  const allUps = campaign.craters.map((crater) =>
    unit(principalOfSelenographic(crater, ephemeris.meanEarthFromPrincipal)),
  );
  const near = [...allUps.keys()].filter((index) => allUps[index][0] > 0);
  const placeOf = new Int32Array(allUps.length).fill(-1);
  near.forEach((index, place) => (placeOf[index] = place));

  let [measured, measurable] = [0, 0];
  const past = campaign.exposures.flatMap(({ id, starPlate, lunarPlate }) => {
    const row = used.get(id);
    if (!row) return [];
    const view = viewMoon(observerOf(observatory, instantOfMjd(row.tt_mjd, "TT")), ephemeris);
    const { craterIndex } = starPlate.craters.craterIndex.length ? starPlate.craters : lunarPlate.craters;
    measured += craterIndex.length;
    for (const index of near) if (isMeasurable(view, allUps[index])) measurable++;
    const places = craterIndex.map((index) => placeOf[index]).filter((place) => place >= 0);
    return [{ view, starCount: row.n_stars, craterIndex: places }];
  });
  return {
    craters: near.map((index) => campaign.craters[index]),
    equipment: { sigma, control, focalLengthMm: instrument.focalLengthMm },
    past,
    measuredShare: measurable ? Math.min(1, measured / measurable) : DEFAULT_OPTIONS.measuredShare,
  };
}

import { sigmasOfExposure } from "../../campaign/equipment.js";
import type { Circumstances } from "../../plates/circumstances.js";
import { type Frame, tiedFrame } from "../../plates/frame.js";
import { zenithDistanceDeg } from "../../plates/plates.js";
import { EXCLUDED, Policy } from "../../plates/policy.js";
import { solveStarPlates, type StarStage } from "../../plates/star-stage.js";
import { isTie, tieAll, tieKindOf } from "../../plates/tie-stage.js";
import type { Tie } from "../../plates/tie.js";
import { LARGEST_ZENITH_DISTANCE_DEG } from "../../sky/refraction.js";
import type { Study } from "../study.js";

/** A star-tied exposure on the sky, whether or not the reduction could use it. */
export interface TiedFrame {
  frame: Frame;
  tie: Tie | null;
  /** Set where the time given puts it under the horizon, so that its refraction is unknown. */
  airless: boolean;
}

export const withoutAir = (circumstances: Circumstances): Circumstances => ({
  ...circumstances,
  atmosphere: { ...circumstances.atmosphere, aRad: 0, bRad: 0 },
});

export const isTooLow = (circumstances: Circumstances, stars: StarStage): boolean =>
  (zenithDistanceDeg(circumstances, stars) ?? 0) > LARGEST_ZENITH_DISTANCE_DEG;

export function tiedFrames({ campaign, plates: { exposures } }: Study): TiedFrame[] {
  const { settings } = campaign;
  const rebuilt = (circumstances: Circumstances, stars: StarStage, tie: Tie | null, airless: boolean): TiedFrame[] => {
    if (!stars.star || stars.fault || (!tie && tieKindOf(circumstances.exposure) !== "single-frame")) return [];
    const sigma = sigmasOfExposure(settings, circumstances.exposure);
    return [{ frame: tiedFrame(circumstances, stars.star, stars.model, tie, sigma), tie, airless }];
  };
  const found = exposures.map(({ circumstances, stars, tie, frame, fault }): TiedFrame[] | null => {
    if (circumstances.exposure.kind !== "moon" || fault === EXCLUDED) return [];
    if (frame) return [{ frame, tie, airless: false }];
    const again = isTooLow(circumstances, stars) ? [] : rebuilt(circumstances, stars, tie, false);
    return again.length > 0 ? again : null;
  });
  if (!found.includes(null) || !exposures.some(({ circumstances, stars }) => isTooLow(circumstances, stars)))
    return found.flatMap((frames) => frames ?? []);

  const policy = new Policy(settings.blunders);
  const all = exposures.map(({ circumstances }) => withoutAir(circumstances));
  const stars = solveStarPlates(campaign, all, policy);
  const faults = stars.map(({ fault }, i) => (exposures[i].fault === EXCLUDED ? EXCLUDED : fault));
  const marks = tieAll(all, stars, faults, { settings, policy });
  return found.flatMap((frames, i) => {
    const stage = marks[i];
    return frames ?? rebuilt(all[i], stars[i], isTie(stage) ? stage : null, true);
  });
}

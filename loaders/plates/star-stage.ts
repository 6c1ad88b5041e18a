import { sigmasOfExposure } from "../campaign/equipment.js";
import type { Campaign } from "../campaign/types.js";
import { indicesBy } from "../maths/averages.js";
import type { Circumstances } from "./circumstances.js";
import { composed, distortion, inverted, mapped } from "./affine.js";
import { isPerfect, type Lens, type LensModel, undistort } from "./lens.js";
import { exposureItem, type Policy } from "./policy.js";
import { withExcessScatter } from "./snooping.js";
import { lensesFromStars } from "./star-lens.js";
import {
  fitStars,
  type SightedStar,
  sightStars,
  type StarFit,
  type StarOptions,
  starPlateFault,
} from "./star-plate.js";

/** An exposure's stars, solved. It rests on no measurement of the Moon, so a new study can reuse it. */
export interface StarStage {
  sighted: SightedStar[];
  star: StarFit | null;
  /** A calibration's lunar plate. */
  lunar: StarFit | null;
  /** The distortion that the stars alone call for. */
  model: LensModel;
  /** Why the exposure cannot be tied to the sky. */
  fault: string | null;
}

/** Each round lets the stars that the distortion had pushed out come back. */
const LENS_ROUNDS = 3;

/** A calibration's lunar plate lies in the same focal plane as its star plate, and so under the same lens. */
function fitLunarPlate(
  stars: SightedStar[],
  circumstances: Circumstances,
  star: StarFit,
  options: StarOptions,
): StarFit | null {
  const fit = (sighted: SightedStar[]): StarFit | null =>
    fitStars(sighted, circumstances, { ...options, plane: star.solution.plane });
  const first = fit(stars);
  if (!first || isPerfect(star.lens)) return first;
  const toStarPlate = composed(inverted(star.solution.map), first.solution.map);
  const ideal = stars.map((one) => ({
    ...one,
    measuredMm: mapped(inverted(toStarPlate), undistort(star.lens, mapped(toStarPlate, one.measuredMm))),
  }));
  const second = fit(ideal);
  return second && { ...second, stars: second.stars.map((one, i) => ({ ...one, measuredMm: stars[i].measuredMm })) };
}

/** Turner's method on every plate that holds stars. */
export function solveStarPlates(campaign: Campaign, all: readonly Circumstances[], policy: Policy): StarStage[] {
  const sightings = all.map((circumstances) => {
    const { kind, starPlate, lunarPlate } = circumstances.exposure;
    return {
      onStarPlate: sightStars(kind === "photograph" ? [] : starPlate.stars, campaign, circumstances),
      onLunarPlate: sightStars(kind === "calibration" ? lunarPlate.stars : [], campaign, circumstances),
    };
  });
  const lenses = new Map<number, { model: LensModel; lens: Lens }>();
  const solveAt = (widening: number): StarStage[] =>
    all.map((circumstances, i) => {
      const { kind } = circumstances.exposure;
      const { onStarPlate: sighted, onLunarPlate } = sightings[i];
      const { model = "none", lens } = lenses.get(i) ?? {};
      if (kind === "photograph") return { sighted, star: null, lunar: null, model, fault: null };
      const options = { sigmaMm: sigmasOfExposure(campaign.settings, circumstances.exposure).starMm, policy, widening };
      const star = fitStars(sighted, circumstances, { ...options, lens });
      const fault = starPlateFault(sighted, star);
      if (fault || !star || kind !== "calibration")
        return { sighted, star, lunar: null, model, fault: fault && `its star plate ${fault}` };
      const lunar = fitLunarPlate(onLunarPlate, circumstances, star, options);
      const lunarFault = starPlateFault(onLunarPlate, lunar);
      return { sighted, star, lunar, model, fault: lunarFault && `its lunar plate ${lunarFault}` };
    });
  const solve = (): StarStage[] =>
    withExcessScatter(solveAt, (stages) => stages.flatMap((stage) => stage.star?.stars ?? []), 2);

  let stages = solve();
  const distorting = indicesBy(all, ({ instrument }) =>
    (instrument.distortion ?? "none") === "none" ? undefined : instrument,
  );
  for (let round = 0; round < LENS_ROUNDS && distorting.size > 0; round++) {
    for (const [instrument, exposures] of distorting) {
      const fitted = exposures.filter((i) => !isSetAside(all[i], stages[i], policy));
      const found = lensesFromStars(
        fitted.map((i) => stages[i].star as StarFit),
        instrument.distortion ?? "none",
      );
      fitted.forEach((i, n) => lenses.set(i, found[n]));
    }
    stages = solve();
  }
  return stages;
}

/** Stars that fit only a badly stretched plate are misnamed, and would bend the whole instrument's lens. */
function isSetAside({ exposure }: Circumstances, { star }: StarStage, policy: Policy): boolean {
  return policy.ruling(exposureItem(exposure.id)) === "excluded" || !star || distortion(star.solution.map) > 0.1;
}

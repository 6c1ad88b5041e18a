import { sigmasOfExposure } from "../campaign/equipment.js";
import type { Campaign } from "../campaign/types.js";
import type { Circumstances } from "./circumstances.js";
import type { Policy } from "./policy.js";
import { withExcessScatter } from "./snooping.js";
import { fitStars, type SightedStar, sightStars, type StarFit, starPlateFault } from "./star-plate.js";

/** An exposure's stars, solved. It rests on no measurement of the Moon, so a new study can reuse it. */
export interface StarStage {
  sighted: SightedStar[];
  star: StarFit | null;
  /** A calibration's lunar plate. */
  lunar: StarFit | null;
  /** Why the exposure cannot be tied to the sky. */
  fault: string | null;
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
  const solve = (widening: number): StarStage[] =>
    all.map((circumstances, i) => {
      const { kind } = circumstances.exposure;
      const { onStarPlate: sighted, onLunarPlate } = sightings[i];
      if (kind === "photograph") return { sighted, star: null, lunar: null, fault: null };
      const sigmaMm = sigmasOfExposure(campaign.settings, circumstances.exposure).starMm;
      const star = fitStars(sighted, circumstances, { sigmaMm, policy, widening });
      const fault = starPlateFault(sighted, star);
      if (fault || !star || kind !== "calibration")
        return { sighted, star, lunar: null, fault: fault && `its star plate ${fault}` };
      const lunar = fitStars(onLunarPlate, circumstances, { sigmaMm, policy, widening, plane: star.solution.plane });
      const lunarFault = starPlateFault(onLunarPlate, lunar);
      return { sighted, star, lunar, fault: lunarFault && `its lunar plate ${lunarFault}` };
    });
  return withExcessScatter(solve, (stages) => stages.flatMap((stage) => stage.star?.stars ?? []), 2);
}

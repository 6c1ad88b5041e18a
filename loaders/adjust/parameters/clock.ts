import type { Settings } from "../../campaign/types.js";
import { indicesBy } from "../../maths/averages.js";
import { advanceClock } from "../../time/scales.js";
import type { ParameterBlock } from "./block.js";
import { type Placed, type Viewpoint, viewpointBlock } from "./viewpoint.js";

export interface ClockBlock extends ParameterBlock {
  frames: readonly number[];
}

const CLOCK: Viewpoint = {
  source: "clock",
  step: 1,
  views: ({ exposure, moonAt }, seconds) => [moonAt(advanceClock(exposure.clock, seconds))],
};

/** The seconds to add to the times of these frames. */
export function clockBlock(placed: Placed, frames: readonly number[], sigmaS = Infinity): ClockBlock {
  return { ...viewpointBlock(placed, frames, CLOCK, 1, sigmaS), frames };
}

/** One for each site's clock, and one for each exposure whose own time is in doubt. */
export function declaredClocks(placed: Placed, { sigma }: Settings): ClockBlock[] {
  const { frames } = placed.adjustment.measurements;
  const sites = sigma.clockS ? [...indicesBy(frames, ({ circumstances }) => circumstances.site).values()] : [];
  return [
    ...sites.map((ofSite) => clockBlock(placed, ofSite, sigma.clockS)),
    ...frames.flatMap(({ circumstances: { exposure } }, frame) =>
      exposure.timeSigmaS ? [clockBlock(placed, [frame], exposure.timeSigmaS)] : [],
    ),
  ];
}

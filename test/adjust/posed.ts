import { poseAdjustment, withBlocks, withTiming } from "../../loaders/adjust/adjustment.js";
import { clockBlock } from "../../loaders/adjust/parameters/clock.js";
import { cubicBlock, radialBlock } from "../../loaders/adjust/parameters/distortion.js";
import { solveJoint } from "../../loaders/adjust/joint.js";
import { Linearisation } from "../../loaders/adjust/linearise.js";
import { gatherMeasurements } from "../../loaders/adjust/measurements.js";
import { siteBlock } from "../../loaders/adjust/parameters/site.js";
import { findStructure } from "../../loaders/adjust/structure.js";
import { reducePlates } from "../../loaders/plates/plates.js";
import { Policy } from "../../loaders/plates/policy.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { almanac } from "../support/campaigns.js";

/** One block of each kind. The clock is vague enough to change the libration. */
export function withEveryBlock(adjustment: any) {
  const start = new Float64Array(adjustment.unknowns);
  start.set(adjustment.approximateKm);
  const linearised = new Linearisation(adjustment).moveTo(start);
  const all = [...adjustment.constraints.keys()];
  const timing = [clockBlock(linearised, all, 5), clockBlock(linearised, [1], 600), siteBlock(linearised, all, 100)];
  return withBlocks(withTiming(adjustment, timing), [radialBlock(linearised, all.slice(3)), cubicBlock(linearised, 2)]);
}

export const SMALL = { kind: "mixed", craters: 70, exposures: 12, measuredShare: 0.5 };

export function posed(control: any, design: any = SMALL, extended = (adjustment: any) => adjustment) {
  const { campaign } = simulate(loadWorld(), { seed: 3, calibrations: 2, blunderRate: 0, ...design });
  const policy = new Policy(campaign.settings.blunders);
  const { exposures, approximateKm } = reducePlates(campaign, almanac, policy);
  const frames = exposures.flatMap(({ frame }) => frame ?? []);
  const adjustment = extended(
    poseAdjustment(gatherMeasurements(frames, campaign.craters, policy), approximateKm, control),
  );
  const passed = new Uint8Array(adjustment.measurements.count).fill(1);
  const start = new Float64Array(adjustment.unknowns);
  start.set(approximateKm);
  const solve = (frameIn = new Uint8Array(frames.length).fill(1), side?: any) => {
    const structure = findStructure(adjustment, passed, frameIn);
    // Solving twice makes the covariances those of the solution itself, as the dense ones are.
    return solveJoint(adjustment, structure, solveJoint(adjustment, structure, start, { eliminate: side }).estimate, {
      eliminate: side,
    });
  };
  return { adjustment, frames, passed, start, solve };
}

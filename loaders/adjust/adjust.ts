import type { Campaign } from "../campaign/types.js";
import type { Plates } from "../plates/plates.js";
import type { Policy } from "../plates/policy.js";
import { type Adjustment, poseAdjustment } from "./adjustment.js";
import { type IndependentSolution, solveIndependent } from "./independent.js";
import { type JointSolution, solveJoint } from "./joint.js";
import { Linearisation } from "./linearise.js";
import { gatherMeasurements } from "./measurements.js";
import { DataSnooping } from "./data-snooping.js";
import { robustStart } from "./robust-start.js";
import { findStructure } from "./structure.js";
import { Verdicts } from "./verdicts.js";

/** Both catalogues, made from the same measurements once the blunders are out. */
export interface Adjusted {
  adjustment: Adjustment;
  verdicts: Verdicts;
  joint: JointSolution;
  independent: IndependentSolution;
  /** The corrections that fit each rejected frame to the solved craters. */
  absentCorrections: ReadonlyMap<number, Float64Array>;
  /** False if the search ran out of rounds while measurements were still failing. */
  settled: boolean;
}

export type AdjustStage = "blunders" | "joint solution" | "independent solution";

const MOST_ROUNDS = 30;

export function adjust(
  campaign: Campaign,
  plates: Plates,
  policy: Policy,
  begin: (stage: AdjustStage) => void,
): Adjusted {
  begin("blunders");
  const frames = plates.exposures.flatMap(({ frame }) => frame ?? []);
  const measurements = gatherMeasurements(frames, campaign.craters, policy);
  const adjustment = poseAdjustment(measurements, plates.approximateKm, campaign.settings.control);
  const verdicts = new Verdicts(adjustment, policy);
  const linearisations = [new Linearisation(adjustment), new Linearisation(adjustment)];
  const solveFrom = (start: Float64Array): JointSolution =>
    solveJoint(adjustment, findStructure(adjustment, verdicts.passed, verdicts.frameIn()), start, { linearisations });
  const start = robustStart(verdicts, linearisations[0]);

  begin("joint solution");
  const snooping = new DataSnooping(verdicts);
  let joint = solveFrom(start);
  let round = 1;
  for (; snooping.revise(joint, round < MOST_ROUNDS); round++) joint = solveFrom(joint.estimate);

  begin("independent solution");
  const independent = solveIndependent(joint, findStructure(adjustment, verdicts.passed, verdicts.frameIn(), true));
  return {
    adjustment,
    verdicts,
    joint,
    independent,
    absentCorrections: snooping.absentCorrections,
    settled: round < MOST_ROUNDS,
  };
}

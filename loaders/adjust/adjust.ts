import type { Campaign } from "../campaign/types.js";
import type { Plates } from "../plates/plates.js";
import type { Policy } from "../plates/policy.js";
import { type Adjustment, poseAdjustment, withTiming } from "./adjustment.js";
import { type ErrorModel, modelErrors } from "./error-model/error-model.js";
import { type IndependentSolution, solveIndependent } from "./independent.js";
import { type JointSolution, solveJoint, solveWithOldInverse } from "./joint.js";
import { Linearisation } from "./linearise.js";
import { gatherMeasurements } from "./measurements.js";
import { DataSnooping } from "./data-snooping.js";
import { type ClockBlock, declaredClocks } from "./parameters/clock.js";
import { declaredSites } from "./parameters/site.js";
import { robustStart } from "./robust-start.js";
import type { InverseOptions, SchurInverse } from "./schur.js";
import { DEAR_COLUMNS } from "./size.js";
import { findStructure, type Structure } from "./structure.js";
import { Verdicts } from "./verdicts.js";

/** Both catalogues, made from the same measurements once the blunders are out. */
export interface Adjusted extends Omit<ErrorModel, "start"> {
  /** The clocks whose errors the campaign declares, with the frames that each times. */
  clocks: readonly ClockBlock[];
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
  { onStep, dearColumns = DEAR_COLUMNS }: Pick<InverseOptions, "onStep"> & { dearColumns?: number } = {},
): Adjusted {
  begin("blunders");
  const frames = plates.exposures.flatMap(({ frame }) => frame ?? []);
  const measurements = gatherMeasurements(frames, campaign.craters, policy);
  const untimed = poseAdjustment(measurements, plates.approximateKm, campaign.settings.control);
  const view = { adjustment: untimed, placeKm: plates.approximateKm };
  const clocks = declaredClocks(view, campaign.settings);
  const declared = withTiming(untimed, [...clocks, ...declaredSites(view, campaign.settings)]);
  const first = robustStart(new Verdicts(declared, policy), new Linearisation(declared));
  const { start, distortions, neighbours } = modelErrors(first);
  const { verdicts } = start;
  const { adjustment } = verdicts;
  const linearisations = [
    start === first ? first.linearised : new Linearisation(adjustment),
    new Linearisation(adjustment),
  ];
  const structureNow = (): Structure => findStructure(adjustment, verdicts.passed, verdicts.frameIn());
  const solveFrom = (estimate: Float64Array, spent?: SchurInverse): JointSolution =>
    solveJoint(adjustment, structureNow(), estimate, { linearisations, spent, onStep });

  begin("joint solution");
  const snooping = new DataSnooping(verdicts);
  let joint = solveFrom(start.estimate);
  let round = 1;
  for (; snooping.revise(joint, round < MOST_ROUNDS); round++) {
    // Where an inverse takes minutes, the verdicts settle on the old one first. The last word is always an exact solution's.
    for (let rough = 0; joint.inverse.split.size > dearColumns && rough < MOST_ROUNDS; rough++) {
      const next = solveWithOldInverse(joint, structureNow());
      if (!next || !snooping.revise((joint = next), true)) break;
    }
    joint = solveFrom(joint.estimate, joint.inverse);
  }

  begin("independent solution");
  const independent = solveIndependent(joint, findStructure(adjustment, verdicts.passed, verdicts.frameIn(), true));
  return {
    adjustment,
    clocks,
    distortions,
    neighbours,
    verdicts,
    joint,
    independent,
    absentCorrections: snooping.absentCorrections,
    settled: round < MOST_ROUNDS,
  };
}

import { withRows } from "../campaign/crater-errors.js";
import type { Campaign } from "../campaign/types.js";
import { blockOf, plus } from "../maths/small.js";
import type { Plates } from "../plates/plates.js";
import type { Policy } from "../plates/policy.js";
import { type Adjustment, poseAdjustment, withBlocks, withTiming } from "./adjustment.js";
import { type ErrorModel, modelErrors } from "./error-model/error-model.js";
import { type IndependentSolution, solveIndependent } from "./independent.js";
import { type JointSolution, solveJoint, solveWithOldInverse } from "./joint.js";
import { Linearisation } from "./linearise.js";
import { gatherMeasurements } from "./measurements.js";
import { ControlSnooping } from "./control-snooping.js";
import { DataSnooping } from "./data-snooping.js";
import { type ClockBlock, declaredClocks } from "./parameters/clock.js";
import { setHeld } from "./parameters/control.js";
import { lightingBlocks } from "./parameters/lighting.js";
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
  /** The craters whose control the measurements contradict, each with its statistic; and the limit of that. */
  released: ReadonlyMap<number, number>;
  controlLimit: number;
  joint: JointSolution;
  independent: IndependentSolution;
  /** The corrections that fit each rejected frame to the solved craters. */
  absentCorrections: ReadonlyMap<number, Float64Array>;
  /** False if the search ran out of rounds while measurements were still failing. */
  settled: boolean;
}

export type AdjustStage = "blunders" | "joint solution" | "independent solution";

type AdjustOptions = Pick<InverseOptions, "onStep"> & { dearColumns?: number };
type Search = Omit<Adjusted, "independent">;

const MOST_ROUNDS = 30;
/** A lens's partials, taken this far across the disc from a crater, may misplace it by some hundred metres. */
const FAR_START_KM = 5;

/** The solved craters that control does not hold. */
function unheld({ adjustment: { control }, joint }: Search): number[] {
  return control ? joint.inverse.split.normals.craters.solved.filter((crater) => !control.held[crater]) : [];
}

function startedFarOff({ adjustment: { control }, joint }: Search, crater: number): boolean {
  const [, east, north] = plus(blockOf(joint.estimate, crater, 3), control?.startKm.subarray(3 * crater) ?? [], -1);
  return Math.hypot(east, north) > FAR_START_KM;
}

/** The joint solution without its blunders. Craters that an `earlier` search solved without control start from there. */
function search(
  campaign: Campaign,
  plates: Plates,
  policy: Policy,
  begin: (stage: AdjustStage) => void,
  { onStep, dearColumns = DEAR_COLUMNS }: AdjustOptions,
  earlier?: Search,
): Search {
  begin("blunders");
  const frames = plates.exposures.flatMap(({ frame }) => frame ?? []);
  const measurements = gatherMeasurements(frames, campaign.craters, policy);
  const untimed = poseAdjustment(measurements, plates.approximateKm, campaign.settings.control, withRows(campaign));
  const { control } = untimed;
  const released = new Map(earlier?.released);
  if (control && earlier) {
    for (const crater of released.keys()) setHeld(control, crater, false);
    for (const crater of unheld(earlier)) control.startKm.set(blockOf(earlier.joint.estimate, crater, 3), 3 * crater);
  }
  const view = { adjustment: untimed, placeKm: plates.approximateKm };
  const clocks = declaredClocks(view, campaign.settings);
  const timed = withTiming(untimed, [...clocks, ...declaredSites(view, campaign.settings)]);
  const declared = withBlocks(timed, lightingBlocks(view, campaign.craters));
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
  const ofControl = control && new ControlSnooping(verdicts, control, released);
  const snooping = new DataSnooping(verdicts, ofControl);
  let joint = solveFrom(start.estimate);
  let round = 1;
  for (; snooping.revise(joint, round < MOST_ROUNDS); round++) {
    // Where an inverse takes minutes, the verdicts settle on the old one first. The last word is always an exact solution's.
    for (
      let rough = 0;
      joint.inverse.split.size > dearColumns && !snooping.controlChanged && rough < MOST_ROUNDS;
      rough++
    ) {
      const next = solveWithOldInverse(joint, structureNow());
      if (!next || !snooping.revise((joint = next), true, false)) break;
    }
    joint = solveFrom(joint.estimate, joint.inverse);
  }
  return {
    adjustment,
    clocks,
    distortions,
    neighbours,
    verdicts,
    joint,
    released,
    controlLimit: ofControl?.limit ?? Infinity,
    absentCorrections: snooping.absentCorrections,
    settled: round < MOST_ROUNDS,
  };
}

export function adjust(
  campaign: Campaign,
  plates: Plates,
  policy: Policy,
  begin: (stage: AdjustStage) => void,
  options: AdjustOptions = {},
): Adjusted {
  const first = search(campaign, plates, policy, begin, options);
  const again = unheld(first).some((crater) => startedFarOff(first, crater));
  const last = again ? search(campaign, plates, policy, () => {}, options, first) : first;

  begin("independent solution");
  const { adjustment, verdicts, joint } = last;
  const structure = findStructure(adjustment, verdicts.passed, verdicts.frameIn(), true);
  return { ...last, independent: solveIndependent(joint, structure) };
}

import { sigmasOfExposure } from "../campaign/equipment.js";
import type { Exposure, Settings } from "../campaign/types.js";
import { median } from "../maths/averages.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { lengthOf } from "./affine.js";
import { calibrate, type Calibration, lampKey, type Mark } from "./calibration.js";
import type { Circumstances } from "./circumstances.js";
import { flashMotions } from "./flashes.js";
import { arcsecText, type Policy, type Rejection } from "./policy.js";
import { rejectionsOf, withExcessScatter } from "./snooping.js";
import type { StarStage } from "./star-stage.js";
import { type Tie, tiePlates } from "./tie.js";

export type TieKind = "two-plate" | "single-frame" | "starless";

/** What the light marks give an exposure, or why they give nothing. Null where it has no use for marks. */
export type MarkStage = Calibration | Tie | string | null;

export const isTie = (stage: MarkStage): stage is Tie =>
  typeof stage === "object" && stage !== null && "flashes" in stage;

export function tieKindOf({ kind, lunarPlate, starPlate }: Exposure): TieKind | null {
  if (kind !== "moon") return kind === "photograph" ? "starless" : null;
  const moonOnStarPlate = starPlate.craters.xMm.length + starPlate.limb.length > 0;
  const lunarPoints = lunarPlate.craters.xMm.length + lunarPlate.limb.length + lunarPlate.marks.length;
  return moonOnStarPlate || lunarPoints === 0 ? "single-frame" : "two-plate";
}

/** A lamp that fails in most fits that use it was mismeasured on the calibration, not on each of them. */
function blameLamps(all: readonly Circumstances[], stages: readonly MarkStage[]): Map<string, number> {
  const uses = new Map<string, Mark[]>();
  stages.forEach((stage, i) => {
    for (const mark of isTie(stage) ? stage.marks : []) {
      if (mark.ruling !== "tested") continue;
      const key = lampKey(all[i].exposure.calibration ?? "", mark.plate, mark.item.id);
      const marks = uses.get(key) ?? [];
      marks.push(mark);
      uses.set(key, marks);
    }
  });
  const blamed = new Map<string, number>();
  for (const [key, marks] of uses) {
    const failed = marks.filter((mark) => !mark.used);
    const exposures = new Set(failed.map((mark) => mark.item.exposure));
    if (exposures.size >= 2 && failed.length > 0.5 * marks.length)
      blamed.set(key, median(failed.map((mark) => mark.statistic)));
  }
  return blamed;
}

/** Calibrates the lamps and ties every two-plate exposure. `faults` says which exposures are already left out. */
export function tieAll(
  all: readonly Circumstances[],
  stars: readonly StarStage[],
  faults: readonly (string | null)[],
  { settings, policy }: { settings: Settings; policy: Policy },
): MarkStage[] {
  const sigmasMm = all.map(({ exposure }) => sigmasOfExposure(settings, exposure).markMm);
  const motions = all.map((circumstances, i) => {
    const plane = stars[i].star?.solution.plane;
    return plane && !faults[i] && tieKindOf(circumstances.exposure) === "two-plate"
      ? flashMotions(circumstances, plane)
      : null;
  });
  const run = (blamed: ReadonlyMap<string, number>, widening: number, flashWidening: number): MarkStage[] => {
    const calibrations = new Map<string | null, Calibration | string>();
    all.forEach(({ exposure }, i) => {
      const { star, lunar } = stars[i];
      if (star && lunar && !faults[i])
        calibrations.set(exposure.id, calibrate(exposure, { star, lunar }, { sigmaMm: sigmasMm[i], policy, blamed }));
    });
    return all.map((circumstances, i) => {
      const { exposure } = circumstances;
      const [motion, starPlate] = [motions[i], stars[i].star];
      if (!motion || !starPlate) return calibrations.get(exposure.id) ?? null;
      const calibration = calibrations.get(exposure.calibration);
      if (typeof calibration !== "object") return `its calibration, ${exposure.calibration}, is left out`;
      const test = { exposure: exposure.id, sigmaMm: sigmasMm[i], policy, widening, flashWidening };
      return tiePlates(circumstances, starPlate.solution, calibration, motion, test);
    });
  };

  const first = run(new Map(), 1, 1);
  const blamed = blameLamps(all, first);
  const ties = (stages: MarkStage[]): Tie[] => stages.filter(isTie);
  let markWidening = 1;
  const marked = withExcessScatter(
    (widening) => {
      markWidening = widening;
      return widening === 1 && blamed.size === 0 ? first : run(blamed, widening, widening);
    },
    (stages) => ties(stages).flatMap((tie) => tie.marks),
    2,
  );
  // Uneven guiding scatters the flashes more than the marks explain.
  return withExcessScatter(
    (widening) => (widening <= markWidening ? marked : run(blamed, markWidening, widening)),
    (stages) => ties(stages).flatMap((tie) => tie.flashes),
    2,
  );
}

export function markRejections(stage: Calibration | Tie): Rejection[] {
  return rejectionsOf(stage.marks, ({ residual }) =>
    isTie(stage)
      ? `the mark is ${arcsecText(lengthOf(residual) / RAD_PER_ARCSEC)} from where the other marks put its lamp`
      : "the lamp fails on most exposures that use this calibration, so its mark is mismeasured here",
  );
}

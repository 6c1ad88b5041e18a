import { thresholdOf } from "../trial.js";
import { CALIBRATION, type Cause, LIST_SHIFTS, LIST_TURNS } from "./change.js";
import type { Fit, Model, Unknown } from "./model.js";
import { within } from "./starts.js";

/** An account in which every setting is right, scored as a `Candidate` is. */
export interface Doubt {
  words: string;
  score: number;
}

/** Far more than a list or a calibration is ever out, in kilometres or in sigmas. */
const WIDE = 1000;
/** A lamp's mark is as easily misread by much as by little, so a calibration pays only for its second number. */
const SECOND_NUMBER = 6;

/** An error that is allowed for may be far larger than allowed: the list's place as a whole, or a calibration's. */
export function doubtsOf(model: Model, asGiven: Fit): Doubt[] {
  const ofCauses = (causes: readonly Cause[]): Unknown[] => model.allowed.filter(({ cause }) => causes.includes(cause));
  const freed = (unknowns: readonly Unknown[]): { gain: number; sigmas: number } => {
    const fit = model.fit({ unknowns: unknowns.map((unknown) => ({ ...unknown, sigma: WIDE })) });
    const sigmas = Math.hypot(...(fit?.estimates ?? []).map((size, i) => size / (unknowns[i].sigma ?? 1)));
    return { gain: asGiven.cost - (fit?.cost ?? Infinity), sigmas };
  };
  const ofList = ofCauses([...LIST_SHIFTS, ...LIST_TURNS]);
  const { gain, sigmas } = freed(ofList);
  const listScore = gain - thresholdOf(1) - ofList.length - 8 * Math.log(Math.max(1, sigmas / 3));
  const scopes = [...new Set(ofCauses(CALIBRATION).map(({ scope }) => scope))];
  return [
    { words: "the crater list is out as a whole", score: listScore },
    ...scopes.map((scope) => ({
      words: `the marks of calibration ${model.sightings[within(model, scope)[0]].calibration?.id} are misplaced`,
      score:
        freed(ofCauses(CALIBRATION).filter((one) => one.scope === scope)).gain -
        thresholdOf(scopes.length) -
        SECOND_NUMBER,
    })),
  ];
}

import { indicesBy } from "../../maths/averages.js";
import type { Frame } from "../../plates/frame.js";
import { type ParameterBlock, weightOf } from "./block.js";

/** Each calibration's six errors, of unit variance, which all the exposures that it ties share. */
export function calibrationBlocks(frames: readonly Frame[]): ParameterBlock[] {
  return [...indicesBy(frames, ({ prior }) => prior?.calibration?.id).values()].map((tied) => ({
    source: "calibration",
    size: 6,
    weight: weightOf(6, 1),
    onFrames: new Map(tied.map((frame) => [frame, frames[frame].prior?.calibration?.jacobian as Float64Array])),
  }));
}

import { exposureItem, excessScatter, type Policy } from "../plates/policy.js";
import { LEAST_REDUNDANCY } from "../plates/snooping.js";
import type { Adjustment } from "./adjustment.js";
import type { FrameTest } from "./frame-tests.js";

/** A statistic this little past its limit is not worth solving the whole network again. */
export const TOLERANCE = 1.04;

/** Why a frame is rejected. */
export type FrameVerdict =
  | { cause: "shift" | "shape"; test: FrameTest }
  | { cause: "scatter"; failed: number; of: number; statistic: number }
  | { cause: "calibration"; statistic: number };

/** What the blunder search has decided so far. */
export class Verdicts {
  /** 0 for a measurement that is excluded or rejected, with the statistic that it last showed. */
  readonly passed: Uint8Array;
  readonly statistics: Float32Array;
  readonly frames = new Map<number, FrameVerdict>();
  /** A calibration that fails its test where too few others exist to say that the fault is its own. */
  disputedCalibration: string | null = null;

  constructor(
    readonly adjustment: Adjustment,
    readonly policy: Policy,
  ) {
    this.passed = adjustment.measurements.excluded.map((excluded) => 1 - excluded);
    this.statistics = new Float32Array(this.passed.length);
  }

  /** The same verdicts on another statement of the same measurements. */
  carriedTo(adjustment: Adjustment): Verdicts {
    const carried = new Verdicts(adjustment, this.policy);
    carried.passed.set(this.passed);
    carried.statistics.set(this.statistics);
    for (const [frame, verdict] of this.frames) carried.frames.set(frame, verdict);
    return carried;
  }

  frameIn(): Uint8Array {
    return Uint8Array.from(this.adjustment.constraints, (_, frame) => Number(!this.frames.has(frame)));
  }

  frameIsTested(frame: number): boolean {
    return (
      this.policy.ruling(exposureItem(this.adjustment.measurements.frames[frame].circumstances.exposure.id)) ===
      "tested"
    );
  }

  /** The statistic beyond which a crater measurement fails, given those of the chosen ones. */
  measurementLimit(statistics: Float32Array, chosen: Uint8Array): number {
    const step = Math.ceil(chosen.length / 20_000);
    const sample: number[] = [];
    for (let m = 0; m < chosen.length; m += step)
      if (chosen[m] && statistics[m] > LEAST_REDUNDANCY) sample.push(statistics[m]);
    return this.policy.critical(2) * excessScatter(sample, 2);
  }

  /** How far past its limit each test is: above 1 it fails. The limits widen if the `reference` frames scatter more than declared. */
  frameJudge(reference: readonly FrameTest[]): (test: FrameTest) => { cause: "shift" | "shape"; excess: number } {
    const shiftLimit =
      this.policy.critical(2) *
      excessScatter(
        reference.map((test) => test.shift),
        2,
      );
    const shapeLimit =
      this.policy.critical(4) *
      excessScatter(
        reference.map((test) => test.shape),
        4,
      );
    return ({ shift, shape }) =>
      shift / shiftLimit >= shape / shapeLimit
        ? { cause: "shift", excess: shift / shiftLimit }
        : { cause: "shape", excess: shape / shapeLimit };
  }

  /** Rejects each frame on which most of the `judged` measurements failed. True if there was one. */
  rejectScatteredFrames(judged: (m: number) => boolean): boolean {
    const { byFrame, frames, excluded } = this.adjustment.measurements;
    const before = this.frames.size;
    for (let frame = 0; frame < frames.length; frame++) {
      if (this.frames.has(frame) || !this.frameIsTested(frame)) continue;
      let [of, failed, squares] = [0, 0, 0];
      for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
        if (excluded[m] || !judged(m)) continue;
        of++;
        failed += 1 - this.passed[m];
        squares += this.statistics[m] * this.statistics[m];
      }
      if (of >= 6 && 2 * failed > of)
        this.frames.set(frame, { cause: "scatter", failed, of, statistic: Math.sqrt(squares / of) });
    }
    return this.frames.size > before;
  }
}

import { inverse, plus, type Square, timesVector } from "../maths/small.js";
import { framePart } from "./adjustment.js";
import { frameEquations } from "./frame-equations.js";
import type { Linearisation } from "./linearise.js";
import type { Trimmed } from "./trim.js";

/** One frame's corrections against the craters as they stand. A measurement that is not `used` neither counts nor is tested. */
export class PlateFit implements Trimmed {
  readonly fewest = 6;
  readonly count: number;
  readonly passed: Uint8Array;
  readonly tested: Uint8Array;
  readonly statistics: Float32Array;
  private readonly members: Int32Array;

  /** `chosen` takes the verdicts by measurement, and `loose` is the weight of the prior. */
  constructor(
    private readonly linearised: Linearisation,
    private readonly estimate: Float64Array,
    private readonly frame: number,
    private readonly loose: Square,
    private readonly chosen: Uint8Array,
    used: Uint8Array,
  ) {
    const { byFrame, tested } = linearised.adjustment.measurements;
    const [first, end] = [byFrame.start[frame], byFrame.start[frame + 1]];
    [this.passed, this.tested] = [new Uint8Array(end - first), new Uint8Array(end - first)];
    [this.statistics, this.members] = [new Float32Array(end - first), new Int32Array(end - first)];
    let count = 0;
    for (let m = first; m < end; m++) {
      if (!used[m]) continue;
      this.tested[count] = tested[m];
      this.members[count++] = m;
    }
    this.count = count;
  }

  refit(): void {
    const { count, members, passed, chosen } = this;
    for (let n = 0; n < count; n++) chosen[members[n]] = passed[n];
    fitPlate(this.linearised, this.estimate, this.frame, this.loose, chosen);
  }

  assess(): void {
    const { count, members, statistics } = this;
    const { residualX, residualY, adjustment } = this.linearised;
    const { weights } = adjustment.measurements;
    for (let n = 0; n < count; n++) {
      const m = members[n];
      statistics[n] = Math.sqrt((residualX[m] * residualX[m] + residualY[m] * residualY[m]) * weights[m]);
    }
  }
}

/** Sets a frame's corrections from its chosen measurements, and brings its residuals up to date. */
export function fitPlate(
  linearised: Linearisation,
  estimate: Float64Array,
  frame: number,
  loose: Square,
  chosen: Uint8Array,
): void {
  const { normal, right } = frameEquations(linearised, frame, chosen);
  framePart(linearised.adjustment, estimate, frame).set(timesVector(inverse(plus(normal, loose)), right));
  linearised.correct(frame, estimate);
}

import { inverse, plus, type Square, timesVector } from "../maths/small.js";
import { framePart } from "./adjustment.js";
import { Group } from "./group.js";
import type { Trimmed } from "./trim.js";

/** Where the kernel's sums hold each moment of (1, u, v), and each entry of the right-hand side. */
const MOMENTS = [0, 1, 2, 1, 3, 4, 2, 4, 5];
const RIGHT = [6, 8, 10, 7, 9, 11];

/** One frame after another, against the craters as they stand. */
export class FrameEquations extends Group {
  gather(frame: number): this {
    this.count = this.kernel.gatherFrame(frame);
    return this;
  }

  /** What the passed measurements alone say of the frame's six corrections. */
  sum(): { normal: Square; right: Float64Array } {
    const { sums } = this.linearised;
    const [normal, right] = [new Float64Array(36), new Float64Array(6)];
    this.kernel.sumFrame(this.count);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) normal[6 * i + j] = normal[21 + 6 * i + j] = sums[MOMENTS[3 * i + j]];
    for (let i = 0; i < 6; i++) right[i] = sums[RIGHT[i]];
    return { normal, right };
  }
}

/** Sets frames' corrections in an estimate, and keeps their residuals up to date. */
export class PlateFit extends FrameEquations implements Trimmed {
  readonly fewest = 6;
  private target: { estimate: Float64Array; frame: number; prior: Square } | null = null;

  /** `prior` is the weight that holds the corrections to zero. */
  open(estimate: Float64Array, frame: number, prior: Square): this {
    this.target = { estimate, frame, prior };
    return this.gather(frame);
  }

  refit(): void {
    if (!this.target) return;
    const { estimate, frame, prior } = this.target;
    const { normal, right } = this.sum();
    framePart(this.linearised.adjustment, estimate, frame).set(timesVector(inverse(plus(normal, prior)), right));
    this.linearised.correct(frame, estimate);
  }

  assess(): void {
    this.kernel.assessFrame(this.count);
  }
}

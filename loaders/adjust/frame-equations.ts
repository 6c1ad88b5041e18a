import { inverse, kronecker, plus, type Square, timesVector } from "../maths/small.js";
import { framePart } from "./adjustment.js";
import { Group } from "./group.js";
import type { Linearisation } from "./linearise.js";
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
    this.kernel.sumFrame(this.count);
    const [moments, right] = [MOMENTS, RIGHT].map((places) => new Float64Array(places.map((at) => sums[at])));
    return { normal: kronecker([1, 0, 0, 1], moments), right };
  }
}

/** Sets frames' corrections in an estimate, and keeps their residuals up to date. */
export class PlateFit extends FrameEquations implements Trimmed {
  readonly fewest = 6;
  private frame = 0;

  /** `priors` are the weights that hold each frame's corrections to zero. */
  constructor(
    linearised: Linearisation,
    used: Uint8Array,
    private readonly estimate: Float64Array,
    private readonly priors: readonly Square[],
  ) {
    super(linearised, used);
  }

  override gather(frame: number): this {
    this.frame = frame;
    return super.gather(frame);
  }

  refit(): void {
    const { estimate, frame, priors } = this;
    const { normal, right } = this.sum();
    framePart(this.linearised.adjustment, estimate, frame).set(
      timesVector(inverse(plus(normal, priors[frame])), right),
    );
    this.linearised.correct(frame, estimate);
  }

  assess(): void {
    this.kernel.assessFrame(this.count);
  }
}

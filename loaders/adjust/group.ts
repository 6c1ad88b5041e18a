import { Field } from "../maths/dense/layout.js";
import type { AlgebraKernel } from "../maths/dense/workspace.js";
import type { Linearisation } from "./linearise.js";

/** The measurements of one crater or one frame, as the kernel has gathered them. A linearisation holds one at a time. */
export class Group {
  count = 0;
  readonly members: Int32Array;
  /** Which take part, which may be rejected, and how each last looked. */
  readonly passed: Uint8Array;
  readonly tested: Uint8Array;
  readonly statistics: Float32Array;
  protected readonly kernel: AlgebraKernel;

  /** Only the `used` measurements are gathered. */
  constructor(
    protected readonly linearised: Linearisation,
    used: Uint8Array,
  ) {
    const { space } = linearised;
    this.kernel = space.kernel;
    this.members = space.view(Field.GroupMembers, Int32Array);
    this.passed = space.view(Field.GroupPassed, Uint8Array);
    this.tested = space.view(Field.GroupTested, Uint8Array);
    this.statistics = space.view(Field.GroupStatistics, Float32Array);
    space.view(Field.Used, Uint8Array).set(used);
  }

  /** Of those that are passed and may be rejected; −1 if there is none. */
  worst(): number {
    return this.kernel.worstOfGroup(this.count);
  }
}

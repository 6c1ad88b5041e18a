import { Field } from "../maths/dense/layout.js";
import { plus } from "../maths/small.js";
import { LEAST_REDUNDANCY } from "../plates/snooping.js";
import { correctionKm } from "./adjustment.js";
import { CraterEquations } from "./crater-equations.js";
import { Group } from "./group.js";
import type { Linearisation } from "./linearise.js";
import type { Trimmed } from "./trim.js";

/** How far an approximate position usually is from the true one. */
const APPROXIMATE_KM = 5;

/** The χ² that an error of this size costs under a long-tailed prior: of two accounts, the smaller error is likelier. */
export const costOfError = (km: number): number => 4 * Math.log1p((km / APPROXIMATE_KM) ** 2);

/** One crater after another, against the frames as they stand. */
export class CraterFit extends Group implements Trimmed {
  fewest = 0;
  readonly equations: CraterEquations;
  private crater = 0;

  /** `ofFrames` is the variance that each frame adds to its measurements. */
  constructor(
    linearised: Linearisation,
    used: Uint8Array,
    private readonly estimate: Float64Array,
    private readonly ofFrames: Float64Array,
  ) {
    super(linearised, used);
    linearised.space.view(Field.FrameVariances, Float64Array).set(ofFrames);
    this.equations = new CraterEquations(linearised.partials);
  }

  gather(crater: number): this {
    this.crater = crater;
    this.fewest = this.linearised.adjustment.control?.held[crater] ? 0 : 2;
    this.count = this.kernel.gatherCrater(crater);
    return this;
  }

  writeVerdicts(passed: Uint8Array, statistics: Float32Array): void {
    const { count, members } = this;
    for (let n = 0; n < count; n++) {
      passed[members[n]] = this.passed[n];
      statistics[members[n]] = this.statistics[n];
    }
  }

  refit(): void {
    const { equations } = this;
    const { sums, adjustment } = this.linearised;
    this.kernel.sumCrater(this.count);
    equations.startFromControl(adjustment.control, this.estimate, this.crater);
    for (let i = 0; i < 9; i++) equations.normal[i] += sums[i];
    for (let i = 0; i < 3; i++) equations.right[i] += sums[9 + i];
    if (!equations.solve()) equations.step.fill(0);
  }

  assess(): void {
    const { sums } = this.linearised;
    sums.set(this.equations.cofactor);
    sums.set(this.equations.step, 9);
    sums[12] = LEAST_REDUNDANCY;
    this.kernel.assessCrater(this.count);
  }

  /** A few views may fit equally well without any one of them; the approximate position then breaks the tie. */
  costWithout(without: number): number {
    const { passed, equations } = this;
    const { adjustment, residualX, residualY } = this.linearised;
    const { weights, byFrame } = adjustment.measurements;
    passed[without] = 0;
    this.refit();
    const offKm = plus(correctionKm(adjustment, this.estimate, this.crater), equations.step);
    let cost = costOfError(Math.hypot(...offKm));
    for (const m of this.members.subarray(0, this.count).filter((_, n) => passed[n])) {
      const squares = (residualX[m] - equations.moves(m, 0)) ** 2 + (residualY[m] - equations.moves(m, 1)) ** 2;
      cost += squares / (1 / weights[m] + this.ofFrames[byFrame.groupOf[m]]);
    }
    passed[without] = 1;
    return cost;
  }
}

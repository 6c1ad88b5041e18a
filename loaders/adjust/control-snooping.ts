// Baarda's test of each crater's control, as one observation of three coordinates.
import { indices, sum } from "../maths/averages.js";
import { blockOf, inverse, plus, propagate, quadratic, scaled, timesVector, tryInverse } from "../maths/small.js";
import { excessScatter } from "../plates/policy.js";
import { LEAST_REDUNDANCY } from "../plates/snooping.js";
import { controlResidualKm } from "./adjustment.js";
import { costOfError } from "./crater-fit.js";
import { Intersector } from "./intersection.js";
import type { JointSolution } from "./joint.js";
import { membersOf } from "./measurements.js";
import { type Control, setHeld } from "./parameters/control.js";
import { LARGE_GROUP } from "./trim.js";
import { TOLERANCE, type Verdicts } from "./verdicts.js";

/**
 * One bad measurement makes control look as bad as itself. So control is blamed only if that lowers χ² by this much
 * more, which a second view that sides with the list does once in twenty times.
 */
const MARGIN = 6;

/** For a solved crater that is not `free`: of its residual if control holds it, and else of its prediction. */
export function controlStatistic(
  { linearised, estimate, marginals }: JointSolution,
  control: Control,
  crater: number,
): number {
  const offKm = controlResidualKm(linearised.adjustment, control, estimate, crater);
  const [weight, own] = [blockOf(control.listedWeights, crater, 9), blockOf(marginals.ownCraters, crater, 9)];
  if (!control.held[crater]) return Math.sqrt(quadratic(inverse(plus(inverse(weight), own)), offKm));
  // A direction that nothing checks has neither residual nor variance; the floor makes its statistic zero.
  const ofWeighted = tryInverse(plus(scaled(weight, 1 + LEAST_REDUNDANCY), propagate(weight, own), -1));
  return ofWeighted ? Math.sqrt(quadratic(ofWeighted, timesVector(weight, offKm))) : 0;
}

/** Releases the control that the measurements contradict. Each can be taken back once, so that the search ends. */
export class ControlSnooping {
  /** The statistic beyond which control fails. */
  limit = Infinity;
  private readonly heldAgain = new Set<number>();

  /** `released` has the statistic of each crater that is released, and is kept up to date. */
  constructor(
    private readonly verdicts: Verdicts,
    private readonly control: Control,
    readonly released: Map<number, number>,
  ) {}

  /** True if anything changed. `measurementLimit` is that of a crater measurement. */
  revise(joint: JointSolution, measurementLimit: number, act: boolean): boolean {
    const { control, released, verdicts } = this;
    const { craterSolved, views } = joint.structure;
    const statistics = Array.from(craterSolved, (solved, crater) =>
      solved && (control.held[crater] || released.has(crater)) ? controlStatistic(joint, control, crater) : 0,
    );
    const ofThreeCoordinates = statistics.filter((statistic, crater) => statistic > 0 && views[crater] > 1);
    this.limit = verdicts.policy.critical(3) * excessScatter(ofThreeCoordinates, 3);
    for (const crater of released.keys()) if (craterSolved[crater]) released.set(crater, statistics[crater]);
    if (!act || !verdicts.policy.settings.detect) return false;

    const held = indices(statistics.length).filter((crater) => control.held[crater]);
    const fitting = [...released.keys()].filter(
      (crater) => craterSolved[crater] && statistics[crater] <= this.limit && !this.heldAgain.has(crater),
    );
    const failing = this.failing(joint, held, statistics, measurementLimit);
    for (const crater of failing) this.release(crater, statistics[crater]);
    const before = released.size;
    for (const crater of held) if (!this.heldAgain.has(crater)) this.tryWithout(joint, crater, measurementLimit);
    const changed = failing.length + fitting.length > 0 || released.size > before;
    for (const crater of fitting) {
      this.heldAgain.add(crater);
      released.delete(crater);
      setHeld(control, crater, true);
    }
    return changed;
  }

  private release(crater: number, statistic: number): void {
    this.released.set(crater, statistic);
    setHeld(this.control, crater, false);
  }

  /** Those that fail the exact test, unless a measurement or other control that looks worse may be the cause. */
  private failing(
    joint: JointSolution,
    held: readonly number[],
    statistics: readonly number[],
    measurementLimit: number,
  ): number[] {
    const [{ used, craterSolved }, { residuals }] = [joint.structure, joint];
    const { byCrater, tested, count } = this.verdicts.adjustment.measurements;
    const ofMeasurements = new Float64Array(statistics.length);
    for (let m = 0; m < count; m++) {
      const crater = byCrater.groupOf[m];
      if (used[m] && tested[m]) ofMeasurements[crater] = Math.max(ofMeasurements[crater], residuals.statistic[m]);
    }
    const failing = held.filter((crater) => {
      if (statistics[crater] <= TOLERANCE * this.limit) return false;
      const intersector = new Intersector(joint, this.control, crater);
      const { fromControlKm } = intersector.withoutControl(intersector.views.filter((m) => used[m]));
      const rival = ofMeasurements[crater] > TOLERANCE * measurementLimit ? ofMeasurements[crater] ** 2 + MARGIN : 0;
      return statistics[crater] ** 2 - costOfError(fromControlKm) > Math.max(rival, this.limit ** 2);
    });
    const worst = [...ofMeasurements, ...failing.map((crater) => statistics[crater])].reduce((a, b) => Math.max(a, b));
    const share = held.filter((crater) => craterSolved[crater]).length > LARGE_GROUP ? 0.5 : 1;
    return failing.filter((crater) => statistics[crater] >= share * worst);
  }

  /** Measurements that were rejected for their control's sake return, if they agree with each other. */
  private tryWithout(joint: JointSolution, crater: number, measurementLimit: number): void {
    const { passed, adjustment } = this.verdicts;
    const { byCrater, tested } = adjustment.measurements;
    if (membersOf(byCrater, crater).every((m) => passed[m])) return;
    const intersector = new Intersector(joint, this.control, crater);
    const { views } = intersector;
    const agreeing = [...views];
    let free = intersector.withoutControl(agreeing);
    while (agreeing.length > 2) {
      const squares = free.each.map((square, n) => square * tested[agreeing[n]]);
      if (Math.max(...squares) <= measurementLimit ** 2) break;
      agreeing.splice(squares.indexOf(Math.max(...squares)), 1);
      free = intersector.withoutControl(agreeing);
    }
    if (agreeing.length < 2) return;
    if (this.control.held[crater]) {
      // Each observation that is left out costs the χ² at which it would fail, and more for a gross error.
      const costOf = (km: number): number => measurementLimit ** 2 + costOfError(km);
      const costWithout = (kept: readonly number[]): number =>
        sum(views.map((m) => (kept.includes(m) ? 0 : costOf(intersector.missKm(m)))));
      const kept = views.filter((m) => passed[m]);
      const ofHeld = intersector.withControl(kept).squares + costWithout(kept);
      const ofFree = free.squares + costWithout(agreeing) + costOf(free.fromControlKm) + MARGIN;
      const statistic = intersector.statistic(agreeing);
      if (ofFree >= ofHeld || statistic <= TOLERANCE * this.limit) return;
      this.release(crater, statistic);
    }
    for (const m of views) passed[m] = Number(agreeing.includes(m));
  }
}

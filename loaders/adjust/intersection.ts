// One crater against the frames as they are solved, with its control or without: cheap trials between exact solutions.
import { indices, sum } from "../maths/averages.js";
import { blockOf, inner, plus, quadratic, scaled, type Square, timesVector } from "../maths/small.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../maths/units.js";
import { controlResidualKm } from "./adjustment.js";
import { CraterEquations } from "./crater-equations.js";
import type { JointSolution } from "./joint.js";
import { membersOf } from "./measurements.js";
import type { Control } from "./parameters/control.js";

/** About twice the Moon's rms relief. Two wrong matches may meet at some depth, but seldom at a likely one. */
const RELIEF_KM = 4;
/** Frames and lenses are linearised at the listed place, which errs by up to this share of its own error. */
const NONLINEAR_SHARE = 0.05;

export interface Intersection {
  /** χ², with that of the prior. */
  squares: number;
  /** Each measurement's part of it. */
  each: number[];
  fromControlKm: number;
}

export class Intersector {
  /** The measurements that are not excluded, on solved frames. */
  readonly views: number[];
  /** The crater less its control. */
  private readonly offKm: Float64Array;

  constructor(
    private readonly joint: JointSolution,
    private readonly control: Control,
    private readonly crater: number,
  ) {
    const { adjustment } = joint.linearised;
    const { byCrater, byFrame, excluded } = adjustment.measurements;
    this.views = Array.from(membersOf(byCrater, crater)).filter(
      (m) => !excluded[m] && joint.structure.frameSolved[byFrame.groupOf[m]],
    );
    this.offKm = controlResidualKm(adjustment, control, joint.estimate, crater);
  }

  /** How far a measurement lies from where control puts the crater. */
  private missArcsec(m: number): number {
    const { partials, residualX, residualY } = this.joint.linearised;
    const move = (axis: number): number => inner(this.offKm, partials.subarray(6 * m + 3 * axis));
    return Math.hypot(residualX[m] + move(0), residualY[m] + move(1));
  }

  missKm(m: number): number {
    const { frames, byFrame } = this.joint.linearised.adjustment.measurements;
    return this.missArcsec(m) * RAD_PER_ARCSEC * frames[byFrame.groupOf[m]].circumstances.moon.distanceKm;
  }

  withControl(views: readonly number[]): Intersection {
    return this.fit(views, blockOf(this.control.listedWeights, this.crater, 9), this.offKm);
  }

  /** Held only to lie near the Moon's surface. */
  withoutControl(views: readonly number[]): Intersection {
    const placeKm = blockOf(this.joint.estimate, this.crater, 3);
    const radiusKm = Math.hypot(...placeKm);
    const up = scaled(placeKm, 1 / radiusKm);
    const weight = Float64Array.from(indices(9), (i) => (up[i % 3] * up[Math.floor(i / 3)]) / RELIEF_KM ** 2);
    return this.fit(views, weight, scaled(up, radiusKm - MOON_RADIUS_KM));
  }

  /** The standardised length of the difference between control and these measurements. */
  statistic(views: readonly number[]): number {
    return Math.sqrt(Math.max(0, this.withControl(views).squares - this.withoutControl(views).squares));
  }

  /** `offKm` is the crater less the mean of the prior that has this `weight`. */
  private fit(views: readonly number[], weight: Square, offKm: Float64Array): Intersection {
    const { adjustment, partials, residualX, residualY, placeKm } = this.joint.linearised;
    const weights = views.map(
      (m) => 1 / (1 / adjustment.measurements.weights[m] + (NONLINEAR_SHARE * this.missArcsec(m)) ** 2),
    );
    const equations = new CraterEquations(partials);
    equations.startFromControl(null, placeKm, this.crater);
    equations.normal.set(plus(equations.normal, weight));
    equations.right.set(scaled(timesVector(weight, offKm), -1));
    views.forEach((m, n) => equations.add(m, residualX[m], residualY[m], weights[n], 0, weights[n]));
    equations.solve();
    const each = views.map(
      (m, n) =>
        weights[n] * ((residualX[m] - equations.moves(m, 0)) ** 2 + (residualY[m] - equations.moves(m, 1)) ** 2),
    );
    return {
      squares: sum(each) + quadratic(weight, plus(offKm, equations.step)),
      each,
      fromControlKm: Math.hypot(...plus(this.offKm, equations.step)),
    };
  }
}

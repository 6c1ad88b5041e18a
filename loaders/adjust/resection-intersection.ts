import { inner, inverse, plus, timesVector } from "../maths/small.js";
import { type Adjustment, correctionKm, framePart } from "./adjustment.js";
import { CraterEquations } from "./crater-equations.js";
import { frameEquations } from "./frame-equations.js";
import type { Linearisation } from "./linearise.js";
import { membersOf } from "./measurements.js";
import { ImageCovariance } from "./image-covariance.js";
import type { Structure } from "./structure.js";
import { trim, type Trimmed } from "./trim.js";

/** A frame's shift is all but free here, so that a wrong clock shows as one shift and not as many bad craters. */
const FREE_SHIFT_ARCSEC = 100;
/** How far a starless photograph may be out before it is fitted, and how far an approximate position usually is. */
const STARLESS_START_ARCSEC = 1;
const APPROXIMATE_KM = 5;
/** Following the partials this far errs by about a metre, which no blunder test can feel. */
const NEARLY_LINEAR_KM = 10;

/**
 * The robust start. Craters and frames are fitted in turn, each trimming its own measurements. That leaves the
 * network's datum loose, but crater residuals do not depend on the datum, so it finds their blunders at little cost.
 */
export class ResectionIntersection {
  readonly estimate: Float64Array;
  private readonly adjustment: Adjustment;
  /** The frames' own verdicts, which last for one sweep. */
  private readonly chosen: Uint8Array;
  private readonly frameStatistics: Float32Array;

  constructor(
    private readonly linearised: Linearisation,
    private readonly passed: Uint8Array,
    private readonly statistics: Float32Array,
  ) {
    this.adjustment = linearised.adjustment;
    [this.chosen, this.frameStatistics] = [new Uint8Array(passed.length), new Float32Array(passed.length)];
    this.estimate = new Float64Array(linearised.adjustment.unknowns);
    this.estimate.set(linearised.adjustment.control?.meanKm ?? linearised.adjustment.approximateKm);
    linearised.moveTo(this.estimate);
  }

  /** Fits each crater to the frames as they stand. On the `first` sweep they are only as good as their priors. */
  intersect({ used, craterSolved }: Structure, limit: number, first: boolean): void {
    const { adjustment, passed, estimate } = this;
    const { partials, residualX, residualY } = this.linearised;
    const { byFrame, byCrater, craterCount, tested, weights } = adjustment.measurements;
    const ofFrames = Float64Array.from(adjustment.constraints, (constraint) =>
      !first ? 0 : constraint ? Math.max(constraint.untimed[0], constraint.untimed[21]) : STARLESS_START_ARCSEC ** 2,
    );
    const varianceOf = (m: number): number => 1 / weights[m] + ofFrames[byFrame.groupOf[m]];
    const [equations, image] = [new CraterEquations(partials), new ImageCovariance()];
    let crater = 0;
    let members: Int32Array = new Int32Array();
    const fit: Trimmed = {
      fewest: adjustment.control ? 0 : 2,
      refit() {
        equations.startFromControl(adjustment.control, estimate, crater);
        for (let n = 0; n < members.length; n++) {
          const m = members[n];
          const weight = 1 / varianceOf(m);
          if (passed[m]) equations.add(m, residualX[m], residualY[m], weight, 0, weight);
        }
        if (!equations.solve()) equations.step.fill(0);
      },
      assess(members, statistics) {
        for (let n = 0; n < members.length; n++) {
          const m = members[n];
          const variance = varianceOf(m);
          image.set(variance, 0, variance).addCrater(partials, m, equations.cofactor, 0, passed[m] ? -1 : 1);
          statistics[m] = image.statistic(
            residualX[m] - equations.moves(m, 0),
            residualY[m] - equations.moves(m, 1),
            variance,
          );
        }
      },
      // A few views may fit equally well without any one of them; the approximate position then breaks the tie.
      costWithout(without) {
        passed[without] = 0;
        fit.refit();
        const offKm = plus(correctionKm(adjustment, estimate, crater), equations.step);
        let cost = 4 * Math.log1p(inner(offKm, offKm) / APPROXIMATE_KM ** 2);
        for (const m of members.filter((member) => passed[member])) {
          cost +=
            ((residualX[m] - equations.moves(m, 0)) ** 2 + (residualY[m] - equations.moves(m, 1)) ** 2) / varianceOf(m);
        }
        passed[without] = 1;
        return cost;
      },
    };
    for (; crater < craterCount; crater++) {
      if (!craterSolved[crater]) continue;
      members = usedAmong(membersOf(byCrater, crater), used);
      trim(fit, members, tested, limit, passed, this.statistics);
      for (let i = 0; i < 3; i++) estimate[3 * crater + i] += equations.step[i];
    }
    this.linearised.moveTo(estimate, NEARLY_LINEAR_KM);
  }

  /** Fits each frame to the craters as they stand. With a `limit` it trims for itself; otherwise it takes the craters' verdicts. */
  resect({ used, frameSolved }: Structure, limit: number | null): void {
    const { adjustment, estimate, linearised } = this;
    const { byFrame, tested, weights } = adjustment.measurements;
    const { chosen, frameStatistics: statistics, passed } = this;
    for (let m = 0; m < used.length; m++) chosen[m] = used[m] & passed[m];
    adjustment.constraints.forEach((constraint, frame) => {
      if (!frameSolved[frame]) return;
      const free = new Float64Array(36).map((_, i) => (i % (constraint ? 21 : 7) === 0 ? FREE_SHIFT_ARCSEC ** 2 : 0));
      const loose = inverse(constraint ? plus(constraint.untimed, free) : free);
      const fit: Trimmed = {
        fewest: 6,
        refit() {
          const { normal, right } = frameEquations(linearised, frame, chosen);
          framePart(adjustment, estimate, frame).set(timesVector(inverse(plus(normal, loose)), right));
          linearised.correct(frame, estimate);
        },
        assess(members, into) {
          const { residualX, residualY } = linearised;
          for (let n = 0; n < members.length; n++) {
            const m = members[n];
            into[m] = Math.sqrt((residualX[m] * residualX[m] + residualY[m] * residualY[m]) * weights[m]);
          }
        },
      };
      if (limit === null) fit.refit();
      else trim(fit, usedAmong(membersOf(byFrame, frame), used), tested, limit, chosen, statistics);
    });
  }
}

function usedAmong(members: Int32Array, used: Uint8Array): Int32Array {
  for (let n = 0; n < members.length; n++) if (!used[members[n]]) return members.filter((m) => used[m]);
  return members;
}

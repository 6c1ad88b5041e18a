import { inverse, plus, type Square } from "../maths/small.js";
import type { Adjustment } from "./adjustment.js";
import { CraterFit } from "./crater-fit.js";
import { PlateFit } from "./frame-equations.js";
import type { Linearisation } from "./linearise.js";

import type { Structure } from "./structure.js";
import { trim } from "./trim.js";

/** A frame's shift is all but free here, so that a wrong clock shows as one shift and not as many bad craters. */
const FREE_SHIFT_ARCSEC = 100;
/** How far a starless photograph may be out before it is fitted. */
const STARLESS_START_ARCSEC = 1;
/** Following the partials this far errs by about a metre, which no blunder test can feel. */
const NEARLY_LINEAR_KM = 10;

/**
 * The robust start. Craters and frames are fitted in turn, each trimming its own measurements. That leaves the
 * network's datum loose, but crater residuals do not depend on the datum, so it finds their blunders at little cost.
 */
export class ResectionIntersection {
  readonly estimate: Float64Array;
  private readonly adjustment: Adjustment;

  private readonly looseWeights: Square[];

  constructor(
    private readonly linearised: Linearisation,
    private readonly passed: Uint8Array,
    private readonly statistics: Float32Array,
  ) {
    this.adjustment = linearised.adjustment;

    this.looseWeights = this.adjustment.constraints.map((constraint) => {
      const free = new Float64Array(36);
      for (let i = 0; i < 36; i += constraint ? 21 : 7) free[i] = FREE_SHIFT_ARCSEC ** 2;
      return inverse(constraint ? plus(constraint.untimed, free) : free);
    });
    this.estimate = new Float64Array(linearised.adjustment.unknowns);
    this.estimate.set(linearised.adjustment.control?.startKm ?? linearised.adjustment.approximateKm);
    linearised.moveTo(this.estimate);
  }

  /** Fits each crater to the frames as they stand. On the `first` sweep they are only as good as their priors. */
  intersect({ used, craterSolved }: Structure, limit: number, first: boolean): void {
    const { adjustment, estimate } = this;
    const ofFrames = Float64Array.from(adjustment.constraints, (constraint) =>
      !first ? 0 : constraint ? Math.max(constraint.untimed[0], constraint.untimed[21]) : STARLESS_START_ARCSEC ** 2,
    );
    const fit = new CraterFit(this.linearised, used, estimate, ofFrames);
    for (let crater = 0; crater < craterSolved.length; crater++) {
      if (!craterSolved[crater]) continue;
      trim(fit.gather(crater), limit);
      fit.writeVerdicts(this.passed, this.statistics);
      for (let i = 0; i < 3; i++) estimate[3 * crater + i] += fit.equations.step[i];
    }
    this.linearised.moveTo(estimate, NEARLY_LINEAR_KM);
  }

  /** Fits each frame to the craters as they stand. With a `limit` it trims for itself; otherwise it takes the craters' verdicts. */
  resect({ used, frameSolved }: Structure, limit: number | null): void {
    const chosen = limit === null ? inBoth(used, this.passed) : used;
    const fit = new PlateFit(this.linearised, chosen, this.estimate, this.looseWeights);
    frameSolved.forEach((solved, frame) => {
      if (!solved) return;
      fit.gather(frame);
      if (limit === null) fit.refit();
      else trim(fit, limit);
    });
  }
}

function inBoth(one: Uint8Array, other: Uint8Array): Uint8Array {
  const result = new Uint8Array(one.length);
  for (let m = 0; m < result.length; m++) result[m] = one[m] & other[m];
  return result;
}

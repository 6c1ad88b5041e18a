import { RAD_PER_ARCSEC } from "../maths/units.js";
import type { Adjustment } from "./adjustment.js";

/** The observation equations (19) at one estimate, in arcseconds and kilometres. */
export class Linearisation {
  /** ∂(X, Y)/∂(x, y, z), six a measurement. Single precision, so that the published partials are the very ones used. */
  readonly partials: Float32Array;
  /** Observed minus computed, before the frame's corrections. */
  readonly misfitX: Float64Array;
  readonly misfitY: Float64Array;
  /** The same after them. */
  readonly residualX: Float64Array;
  readonly residualY: Float64Array;
  /** The computed place on the disc. At the measured place, noise would shrink every plate. */
  readonly u: Float64Array;
  readonly v: Float64Array;

  constructor(readonly adjustment: Adjustment) {
    const { count } = adjustment.measurements;
    this.partials = new Float32Array(6 * count);
    this.misfitX = new Float64Array(count);
    this.misfitY = new Float64Array(count);
    this.residualX = new Float64Array(count);
    this.residualY = new Float64Array(count);
    this.u = new Float64Array(count);
    this.v = new Float64Array(count);
  }

  at(estimate: Float64Array): this {
    for (let frame = 0; frame < this.adjustment.tethers.length; frame++) {
      this.project(frame, estimate);
      this.correct(frame, estimate);
    }
    return this;
  }

  private project(frame: number, estimate: Float64Array): void {
    const { frames, byFrame, byCrater, xArcsec, yArcsec } = this.adjustment.measurements;
    const { projector, centre, radiusRad } = frames[frame];
    const { partials, misfitX, misfitY, u, v } = this;
    const arcsecPerRad = 1 / RAD_PER_ARCSEC;
    for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
      const at = 3 * byCrater.groupOf[m];
      projector.project(estimate[at], estimate[at + 1], estimate[at + 2]);
      misfitX[m] = xArcsec[m] - projector.x * arcsecPerRad;
      misfitY[m] = yArcsec[m] - projector.y * arcsecPerRad;
      u[m] = (projector.x - centre[0]) / radiusRad;
      v[m] = (projector.y - centre[1]) / radiusRad;
      for (let i = 0; i < 6; i++) partials[6 * m + i] = projector.partials[i] * arcsecPerRad;
    }
  }

  /** Brings one frame's residuals up to date after a change of its corrections alone. */
  correct(frame: number, estimate: Float64Array): void {
    const { start } = this.adjustment.measurements.byFrame;
    const { misfitX, misfitY, residualX, residualY, u, v } = this;
    const q = this.adjustment.framesAt + 6 * frame;
    for (let m = start[frame]; m < start[frame + 1]; m++) {
      residualX[m] = misfitX[m] - estimate[q] - estimate[q + 1] * u[m] - estimate[q + 2] * v[m];
      residualY[m] = misfitY[m] - estimate[q + 3] - estimate[q + 4] * u[m] - estimate[q + 5] * v[m];
    }
  }
}

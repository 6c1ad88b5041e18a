import { addBandTimes } from "../maths/sparse-rows.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { type Adjustment, sharedPart } from "./adjustment.js";

const ARCSEC_PER_RAD = 1 / RAD_PER_ARCSEC;
/** Following the partials this far errs by less than a millimetre. */
export const EXACT_KM = 0.005;

/** The observation equations (19) at one estimate, in arcseconds and kilometres. */
export class Linearisation {
  /** ∂(X, Y)/∂(x, y, z), six a measurement. Single precision, so that the published partials are the very ones used. */
  readonly partials: Float32Array;
  /** Observed minus computed, after the shared parameters but before the frame's corrections. */
  readonly misfitX: Float64Array;
  readonly misfitY: Float64Array;
  /** The same after them. */
  readonly residualX: Float64Array;
  readonly residualY: Float64Array;
  /**
   * The place on the disc at which the partials by a frame's corrections are taken. At the measured place, noise would
   * shrink every plate. So would the computed place of a crater that control alone steadies: there it is control's.
   */
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** The computed place. */
  private readonly computedU: Float64Array;
  private readonly computedV: Float64Array;
  /** Where the craters are, and where each was last projected from. */
  readonly placeKm: Float64Array;
  private readonly projectedKm: Float64Array;
  /** What the shared parameters add to each X and Y; empty if they add nothing. */
  private readonly sharedArcsec: Float64Array;

  constructor(readonly adjustment: Adjustment) {
    const { count } = adjustment.measurements;
    this.partials = new Float32Array(6 * count);
    this.misfitX = new Float64Array(count);
    this.misfitY = new Float64Array(count);
    this.residualX = new Float64Array(count);
    this.residualY = new Float64Array(count);
    this.u = this.computedU = new Float64Array(count);
    this.v = this.computedV = new Float64Array(count);
    this.placeKm = new Float64Array(adjustment.framesAt);
    this.projectedKm = new Float64Array(adjustment.framesAt).fill(Infinity);
    this.sharedArcsec = new Float64Array(adjustment.shared.onMeasurements.column.length > 0 ? 2 * count : 0);
    if (!adjustment.control) return;
    const start = new Float64Array(adjustment.unknowns);
    start.set(adjustment.control.meanKm);
    this.moveTo(start);
    [this.u, this.v] = [this.u.slice(), this.v.slice()];
  }

  /** Moves to an estimate. A crater within `toleranceKm` of where it was last projected follows its partials, which is far cheaper. */
  moveTo(estimate: Float64Array, toleranceKm = 0): this {
    const movesKm = new Float64Array(this.placeKm.length);
    const far = this.place(estimate, toleranceKm, movesKm);
    const [anyFar, anyNear] = [far.includes(1), far.includes(0)];
    this.addShared(1);
    for (let frame = 0; frame < this.adjustment.constraints.length; frame++) {
      if (anyFar) this.project(frame, far);
      if (anyNear) this.follow(frame, far, movesKm);
    }
    const { onMeasurements } = this.adjustment.shared;
    const shared = sharedPart(this.adjustment, estimate);
    this.sharedArcsec.fill(0);
    for (let m = 0; 2 * m < this.sharedArcsec.length; m++)
      addBandTimes(onMeasurements, m, shared, 1, this.sharedArcsec, 2 * m);
    this.addShared(-1);
    for (let frame = 0; frame < this.adjustment.constraints.length; frame++) this.correct(frame, estimate);
    return this;
  }

  /** Takes the craters' new places, writes how they moved, and marks those that must be projected again. */
  private place(estimate: Float64Array, toleranceKm: number, movesKm: Float64Array): Uint8Array {
    const { placeKm, projectedKm } = this;
    const far = new Uint8Array(placeKm.length / 3);
    for (let crater = 0, at = 0; crater < far.length; crater++, at += 3) {
      for (let i = at; i < at + 3; i++) {
        movesKm[i] = estimate[i] - placeKm[i];
        placeKm[i] = estimate[i];
        if (Math.abs(estimate[i] - projectedKm[i]) > toleranceKm) far[crater] = 1;
      }
      for (let i = at; far[crater] && i < at + 3; i++) projectedKm[i] = estimate[i];
    }
    return far;
  }

  private addShared(sign: number): void {
    const { misfitX, misfitY, sharedArcsec } = this;
    for (let m = 0; 2 * m < sharedArcsec.length; m++) {
      misfitX[m] += sign * sharedArcsec[2 * m];
      misfitY[m] += sign * sharedArcsec[2 * m + 1];
    }
  }

  private project(frame: number, far: Uint8Array): void {
    const { frames, byFrame, byCrater, xArcsec, yArcsec } = this.adjustment.measurements;
    const { projector, centre, radiusRad } = frames[frame];
    const { partials, misfitX, misfitY, computedU: u, computedV: v, placeKm } = this;
    const perRadius = 1 / radiusRad;
    for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
      const crater = byCrater.groupOf[m];
      if (!far[crater]) continue;
      projector.project(placeKm[3 * crater], placeKm[3 * crater + 1], placeKm[3 * crater + 2]);
      misfitX[m] = xArcsec[m] - projector.x * ARCSEC_PER_RAD;
      misfitY[m] = yArcsec[m] - projector.y * ARCSEC_PER_RAD;
      u[m] = (projector.x - centre[0]) * perRadius;
      v[m] = (projector.y - centre[1]) * perRadius;
      for (let i = 0; i < 6; i++) partials[6 * m + i] = projector.partials[i] * ARCSEC_PER_RAD;
    }
  }

  private follow(frame: number, far: Uint8Array, movesKm: Float64Array): void {
    const { frames, byFrame, byCrater } = this.adjustment.measurements;
    const { partials, misfitX, misfitY, computedU: u, computedV: v } = this;
    const perRadius = RAD_PER_ARCSEC / frames[frame].radiusRad;
    for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
      if (far[byCrater.groupOf[m]]) continue;
      const p = 3 * byCrater.groupOf[m];
      const x =
        partials[6 * m] * movesKm[p] + partials[6 * m + 1] * movesKm[p + 1] + partials[6 * m + 2] * movesKm[p + 2];
      const y =
        partials[6 * m + 3] * movesKm[p] + partials[6 * m + 4] * movesKm[p + 1] + partials[6 * m + 5] * movesKm[p + 2];
      misfitX[m] -= x;
      misfitY[m] -= y;
      u[m] += x * perRadius;
      v[m] += y * perRadius;
    }
  }

  /** Brings one frame's residuals up to date after a change of its corrections alone. */
  correct(frame: number, estimate: Float64Array): void {
    const { start } = this.adjustment.measurements.byFrame;
    const { misfitX, misfitY, residualX, residualY, computedU: u, computedV: v } = this;
    const q = this.adjustment.framesAt + 6 * frame;
    // prettier-ignore
    const x1 = estimate[q], xu = estimate[q + 1], xv = estimate[q + 2], y1 = estimate[q + 3], yu = estimate[q + 4], yv = estimate[q + 5];
    for (let m = start[frame], end = start[frame + 1]; m < end; m++) {
      residualX[m] = misfitX[m] - x1 - xu * u[m] - xv * v[m];
      residualY[m] = misfitY[m] - y1 - yu * u[m] - yv * v[m];
    }
  }
}

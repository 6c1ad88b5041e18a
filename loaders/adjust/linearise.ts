import { Field, GROUP_ROW_BYTES, Projector } from "../maths/dense/layout.js";
import { type Contents, Workspace } from "../maths/dense/workspace.js";
import { addBandTimes } from "../maths/sparse-rows.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { type Adjustment, sharedPart } from "./adjustment.js";

/** Following the partials this far errs by less than a millimetre. */
export const EXACT_KM = 0.005;

function contentsOf({ measurements, control }: Adjustment): Contents {
  const { frames, count, craterCount, byCrater, byFrame } = measurements;
  const projectors = new Float64Array(Projector.Count * frames.length);
  frames.forEach(({ projector, centre, radiusRad }, frame) =>
    projectors.set([...projector.constants(), ...centre, 1 / radiusRad, 1 / RAD_PER_ARCSEC], Projector.Count * frame),
  );
  const [column, most] = [{ bytes: 8 * count }, Math.max(frames.length, craterCount)];
  return {
    [Field.MemberStart]: byCrater.start,
    [Field.Members]: byCrater.members,
    [Field.FrameStart]: byFrame.start,
    [Field.CraterOf]: byCrater.groupOf,
    [Field.FrameOf]: byFrame.groupOf,
    [Field.Partials]: { bytes: 24 * count },
    [Field.U]: column,
    [Field.V]: column,
    [Field.Weights]: measurements.weights,
    [Field.Used]: { bytes: count },
    [Field.Projectors]: projectors,
    [Field.FrameVariances]: { bytes: 8 * frames.length },
    [Field.PlacesKm]: { bytes: 24 * craterCount },
    [Field.MovesKm]: { bytes: 24 * craterCount },
    [Field.Far]: { bytes: craterCount },
    [Field.ObservedX]: measurements.xArcsec,
    [Field.ObservedY]: measurements.yArcsec,
    [Field.Tested]: measurements.tested,
    [Field.MisfitX]: column,
    [Field.MisfitY]: column,
    [Field.ResidualX]: column,
    [Field.ResidualY]: column,
    [Field.ComputedU]: control ? column : { sameAs: Field.U },
    [Field.ComputedV]: control ? column : { sameAs: Field.V },
    [Field.GroupMembers]: { bytes: 4 * most },
    [Field.GroupPassed]: { bytes: most },
    [Field.GroupTested]: { bytes: most },
    [Field.GroupStatistics]: { bytes: 4 * most },
    [Field.GroupRows]: { bytes: GROUP_ROW_BYTES * frames.length },
    [Field.Sums]: { bytes: 8 * 16 },
  };
}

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
  /** The kernel's memory, in which these arrays lie, and the few numbers that are passed to it and back. */
  readonly space: Workspace;
  readonly sums: Float64Array;
  /** Where the craters are, and where each was last projected from. */
  readonly placeKm: Float64Array;
  private readonly projectedKm: Float64Array;
  /** What the shared parameters add to each X and Y; empty if they add nothing. */
  private readonly sharedArcsec: Float64Array;

  constructor(readonly adjustment: Adjustment) {
    const { count } = adjustment.measurements;
    const space = (this.space = Workspace.holding(contentsOf(adjustment), { helped: false }));
    const doubles = (name: Field): Float64Array => space.view(name, Float64Array);
    this.partials = space.view(Field.Partials, Float32Array);
    [this.misfitX, this.misfitY] = [doubles(Field.MisfitX), doubles(Field.MisfitY)];
    [this.residualX, this.residualY] = [doubles(Field.ResidualX), doubles(Field.ResidualY)];
    [this.u, this.v] = [doubles(Field.U), doubles(Field.V)];
    [this.placeKm, this.sums] = [doubles(Field.PlacesKm), doubles(Field.Sums)];
    this.projectedKm = new Float64Array(adjustment.framesAt).fill(Infinity);
    this.sharedArcsec = new Float64Array(adjustment.shared.onMeasurements.column.length > 0 ? 2 * count : 0);
    if (!adjustment.control) return;
    const start = new Float64Array(adjustment.unknowns);
    start.set(adjustment.control.startKm);
    this.moveTo(start);
    this.u.set(doubles(Field.ComputedU));
    this.v.set(doubles(Field.ComputedV));
  }

  /** Moves to an estimate. A crater within `toleranceKm` of where it was last projected follows its partials, which is far cheaper. */
  moveTo(estimate: Float64Array, toleranceKm = 0): this {
    this.place(estimate, toleranceKm);
    this.addShared(1);
    for (let frame = 0; frame < this.adjustment.constraints.length; frame++) this.space.kernel.moveFrame(frame);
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
  private place(estimate: Float64Array, toleranceKm: number): void {
    const { placeKm, projectedKm, space } = this;
    const [movesKm, far] = [space.view(Field.MovesKm, Float64Array), space.view(Field.Far, Uint8Array).fill(0)];
    for (let crater = 0, at = 0; crater < far.length; crater++, at += 3) {
      for (let i = at; i < at + 3; i++) {
        movesKm[i] = estimate[i] - placeKm[i];
        placeKm[i] = estimate[i];
        if (Math.abs(estimate[i] - projectedKm[i]) > toleranceKm) far[crater] = 1;
      }
      for (let i = at; far[crater] && i < at + 3; i++) projectedKm[i] = estimate[i];
    }
  }

  private addShared(sign: number): void {
    const { misfitX, misfitY, sharedArcsec } = this;
    for (let m = 0; 2 * m < sharedArcsec.length; m++) {
      misfitX[m] += sign * sharedArcsec[2 * m];
      misfitY[m] += sign * sharedArcsec[2 * m + 1];
    }
  }

  /** Brings one frame's residuals up to date after a change of its corrections alone. */
  correct(frame: number, estimate: Float64Array): void {
    const q = this.adjustment.framesAt + 6 * frame;
    for (let i = 0; i < 6; i++) this.sums[i] = estimate[q + i];
    this.space.kernel.correctFrame(frame);
  }
}

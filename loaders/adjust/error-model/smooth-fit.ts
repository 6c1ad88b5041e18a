import { eliminated, type NormalEquations, solved, withPrior } from "../../maths/normal-equations.js";
import { blockOf, inner, inverse, plus, propagate, type Square, squareAt, timesVector } from "../../maths/small.js";
import type { SparseRows } from "../../maths/sparse-rows.js";
import type { SplineGrid } from "../../maths/spline-grid.js";
import { norm } from "../../maths/vector.js";
import type { LensEvidence } from "../../plates/lens-choice.js";
import type { Linearisation } from "../linearise.js";
import { type MeasurementPartials, weightOf } from "../parameters/block.js";
import { clockBlock } from "../parameters/clock.js";
import { type FieldBlock, fieldPartials, gridOver } from "../parameters/field.js";
import { CUBIC, cubicPartials, LOOSE_CUBIC, radialOnDisc } from "./disc-cubic.js";
import type { FieldEvidence } from "./likelihood.js";
import type { SurveyedFrame } from "./survey.js";

/** A node of the relief may be this far out, in the sigmas that control gives a height. */
const RELIEF_SIGMAS = 1.5;
/** A wrong zone. */
const CLOCK_SIGMA_S = 10_000;

/** A smooth change of heights, in sigmas of control. */
function reliefPartials(
  { adjustment, partials: p, placeKm, u, v }: Linearisation,
  grid: SplineGrid,
  sigmaKm: number,
): MeasurementPartials {
  return (m, add) => {
    const at = 3 * adjustment.measurements.byCrater.groupOf[m];
    const k = sigmaKm / norm([placeKm[at], placeKm[at + 1], placeKm[at + 2]]);
    const x = k * (p[6 * m] * placeKm[at] + p[6 * m + 1] * placeKm[at + 1] + p[6 * m + 2] * placeKm[at + 2]);
    const y = k * (p[6 * m + 3] * placeKm[at] + p[6 * m + 4] * placeKm[at + 1] + p[6 * m + 5] * placeKm[at + 2]);
    grid.visit(u[m], v[m], (node, weight) => add(node, weight * x, weight * y));
  };
}

/**
 * A frame's prediction errors as the sum of its corrections, a wrong time, the relief that control lacks, a cubic and
 * a field. Time and relief are there so that they are taken for neither lens nor air.
 */
export class SmoothFit {
  readonly grid: SplineGrid;
  private readonly radial: Float64Array;
  private readonly design: SparseRows & { size: number };
  private readonly cubicAt: number;
  /** Of all the parameters, and of the cubic and the field alone. */
  private readonly whole: NormalEquations;
  private readonly reduced: NormalEquations;

  constructor(
    private readonly surveyed: SurveyedFrame,
    spacing: number,
    hasField: boolean,
  ) {
    const { fit } = surveyed;
    const { linearised, frame } = fit;
    const { control, measurements } = linearised.adjustment;
    this.radial = radialOnDisc(measurements.frames[frame]);
    this.grid = gridOver(linearised, frame, spacing);
    const nodes = this.grid.nodes.length;
    this.cubicAt = 7 + (control ? nodes : 0);
    this.design = fit.design([
      [clockBlock(linearised, [frame]).onMeasurements?.get(frame) as MeasurementPartials, 1],
      ...(control ? [[reliefPartials(linearised, this.grid, control.sigmaHeightKm), nodes] as const] : []),
      [cubicPartials(linearised), CUBIC],
      ...(hasField ? [[fieldPartials(linearised, this.grid), 2 * nodes] as const] : []),
    ]);
    this.whole = withPrior(
      withPrior(fit.equations(this.design), 6, weightOf(1, CLOCK_SIGMA_S)),
      7,
      weightOf(this.cubicAt - 7, RELIEF_SIGMAS),
    );
    this.reduced = eliminated(this.whole, 0, this.cubicAt);
  }

  fieldEvidence(): FieldEvidence {
    return { ...eliminated(withPrior(this.reduced, 0, LOOSE_CUBIC), 0, CUBIC), grid: this.grid };
  }

  lensEvidence(field?: FieldBlock): LensEvidence {
    const equations = field
      ? eliminated(withPrior(this.reduced, CUBIC, field.weight), CUBIC, CUBIC + field.size)
      : this.reduced;
    return { ...equations, radial: this.radial, loose: LOOSE_CUBIC, checksCubic: true };
  }

  /** Leaves in the frame's fit what is each measurement's own, and gives the degrees of freedom that this took. */
  subtractAll(field: FieldBlock): number {
    const equations = withPrior(withPrior(this.whole, this.cubicAt, LOOSE_CUBIC), this.cubicAt + CUBIC, field.weight);
    this.surveyed.fit.subtract(this.design, solved(equations).values);
    const { normal } = this.fieldEvidence();
    return 6 + CUBIC + inner(inverse(plus(normal, field.weight)), normal);
  }

  /** The covariance that a field gives the frame's six corrections, where it is not solved for. */
  affineCovariance({ covariance, size }: FieldBlock): Square {
    const { normal, right } = this.whole;
    const cofactor = inverse(squareAt(normal, 0, right.length, 6));
    const coupling = [0, 1, 2, 3, 4, 5].map((i) => blockOf(normal, i, right.length).subarray(right.length - size));
    const spread = coupling.map((row) => timesVector(covariance, row));
    return propagate(cofactor, Float64Array.from(coupling.flatMap((row) => spread.map((other) => inner(row, other)))));
  }
}

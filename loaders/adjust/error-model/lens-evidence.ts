import { indices } from "../../maths/averages.js";
import { substituted, withPrior } from "../../maths/normal-equations.js";
import {
  blockOf,
  cholesky,
  definite,
  inner,
  inverse,
  longInner,
  plus,
  type Square,
  squareAt,
  times,
  timesVector,
} from "../../maths/small.js";
import { addBandTimes, type SparseRows } from "../../maths/sparse-rows.js";
import type { LensEvidence } from "../../plates/lens-choice.js";
import type { Linearisation } from "../linearise.js";
import { type MeasurementPartials, type ParameterBlock, weightOf } from "../parameters/block.js";
import { clockBlock } from "../parameters/clock.js";
import { CUBIC, cubicPartials, LOOSE_CUBIC, radialOnDisc } from "./disc-cubic.js";
import type { FrameFit } from "./frame-fit.js";
import { type Correlation, NeighbourCovariance } from "./neighbour-covariance.js";

/** A wrong zone. */
const CLOCK_SIGMA_S = 10_000;

/** What a block of control does to the measurements, through their craters. */
function throughCraters({ adjustment, partials: p }: Linearisation, block: ParameterBlock): MeasurementPartials {
  return (m, add) =>
    block.onControl?.(adjustment.measurements.byCrater.groupOf[m], (parameter, km) =>
      add(
        parameter,
        p[6 * m] * km[0] + p[6 * m + 1] * km[1] + p[6 * m + 2] * km[2],
        p[6 * m + 3] * km[0] + p[6 * m + 4] * km[1] + p[6 * m + 5] * km[2],
      ),
    );
}

/** What neighbours add to the covariance of the right-hand sides of these combinations of the parameters. */
function addedCovariance(
  fit: FrameFit,
  design: SparseRows,
  combinations: readonly Float64Array[],
  correlation: Correlation,
): Square {
  const covariance = new NeighbourCovariance(fit.linearised, fit.members, fit.leastVariances(), correlation);
  const move = new Float64Array(2);
  const weighted = combinations.map((combination) => {
    const [x, y] = [new Float64Array(fit.members.length), new Float64Array(fit.members.length)];
    for (let i = 0; i < x.length; i++) {
      if (!fit.inlier[i]) continue;
      move[0] = move[1] = 0;
      addBandTimes(design, i, combination, 1, move);
      fit.weigh(i, move[0], move[1]);
      x[i] = fit.weighted[0];
      y[i] = fit.weighted[1];
    }
    return [x, y];
  });
  const spread = weighted.map((axes) => axes.map((values) => covariance.times(values, false)));
  return Float64Array.from(weighted.flatMap(([x, y]) => spread.map(([p, q]) => longInner(x, p) + longInner(y, q))));
}

/**
 * What a frame's craters say of a cubic. A wrong time and the `relief` that control lacks are fitted beside it, and
 * neighbours count for no more than their correlation leaves them, so that none of these is taken for a lens.
 */
export function lensEvidenceOf(
  fit: FrameFit,
  relief: readonly ParameterBlock[],
  correlation?: Correlation,
): LensEvidence {
  const { linearised, frame } = fit;
  const clock = clockBlock(linearised, [frame]).onMeasurements?.get(frame) as MeasurementPartials;
  const design = fit.design([
    [clock, 1],
    ...relief.map((block) => [throughCraters(linearised, block), block.size] as const),
    [cubicPartials(linearised), CUBIC],
  ]);
  let [whole, others] = [withPrior(fit.equations(design), 6, weightOf(1, CLOCK_SIGMA_S)), 7];
  for (const { size, weight } of relief) [whole, others] = [withPrior(whole, others, weight), others + size];

  // Each term of the cubic, less the best that the other parameters can do in its place.
  const lower = definite(cholesky(squareAt(whole.normal, 0, design.size, others)));
  const rows = indices(CUBIC).map((term) => blockOf(whole.normal, others + term, design.size));
  const combinations = rows.map((row, term) => {
    const combination = new Float64Array(design.size).fill(1, others + term, others + term + 1);
    combination.set(substituted(lower, row.subarray(0, others)).map((value) => -value));
    return combination;
  });
  const normal = Float64Array.from(rows.flatMap((row) => combinations.map((combination) => inner(row, combination))));
  const right = Float64Array.from(combinations, (combination) => inner(combination, whole.right));
  const lens = {
    radial: radialOnDisc(linearised.adjustment.measurements.frames[frame]),
    loose: LOOSE_CUBIC,
    checksCubic: true,
  };
  if (!correlation) return { ...lens, normal, right };

  const ofRight = plus(plus(normal, LOOSE_CUBIC), addedCovariance(fit, design, combinations, correlation));
  const discount = times(normal, inverse(ofRight));
  return { ...lens, normal: times(discount, normal), right: timesVector(discount, right) };
}

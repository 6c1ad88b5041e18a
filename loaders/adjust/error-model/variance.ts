import { mean } from "../../maths/averages.js";
import { type Measurements, membersOf } from "../measurements.js";
import { CUBIC } from "./disc-cubic.js";
import type { FrameFit } from "./frame-fit.js";

/** A measurement's variance is `factor` times the declared one, and `addedArcsec2` for what no matcher can know of, such as seeing. */
export interface VarianceModel {
  factor: number;
  addedArcsec2: number;
}

/** No residuals are trusted to show that a declared sigma is more than three times too large. */
const LEAST_FACTOR = 0.1;
const ROUNDS = 12;

/**
 * Förstner's estimate of both parts from what the fits left, which then become the fits' variances.
 * The fits took `spent` degrees of freedom.
 */
export function estimateVariance(
  fits: readonly FrameFit[],
  declaredWeights: Float64Array,
  spent: number,
): VarianceModel {
  const typical = mean(fits.flatMap(({ members }) => Array.from(members, (m) => declaredWeights[m])));
  let [factor, addedArcsec2] = [0.7, 0.3 / typical];
  const apply = ({ members, variances }: FrameFit): void =>
    members.forEach((m, i) => (variances[i] = factor / declaredWeights[m] + addedArcsec2));
  for (let round = 0; round < ROUNDS; round++) {
    let [squares, expected, declaredSquares, declaredExpected, freedom] = [0, 0, 0, 0, 0];
    for (const fit of fits) {
      apply(fit);
      const { members, inlier, weight, weighted, variances } = fit;
      for (let i = 0; i < members.length; i++) {
        if (!inlier[i]) continue;
        fit.weigh(i);
        const square = weighted[0] * weighted[0] + weighted[1] * weighted[1];
        const trace = weight[0] + weight[3];
        squares += square;
        expected += trace;
        declaredSquares += square / declaredWeights[members[i]];
        declaredExpected += trace / declaredWeights[members[i]];
        freedom += trace * variances[i];
      }
    }
    const left = Math.max(0.5, 1 - spent / freedom);
    factor = Math.max(LEAST_FACTOR, (factor * declaredSquares) / (left * declaredExpected));
    addedArcsec2 *= squares / (left * expected);
  }
  fits.forEach(apply);
  return { factor, addedArcsec2 };
}

/** A sigma that is declared too small must not pass for a lens. */
export function noBetterThanItsScatter(fit: FrameFit): FrameFit {
  const declared = fit.variances.slice();
  estimateVariance([fit], fit.linearised.adjustment.measurements.weights, 6 + CUBIC);
  fit.variances.forEach((variance, i) => (fit.variances[i] = Math.max(variance, declared[i])));
  return fit;
}

export function reweighted(
  declared: Measurements,
  variances: readonly (readonly [frame: number, VarianceModel])[],
): Measurements {
  const weights = declared.weights.slice();
  for (const [frame, { factor, addedArcsec2 }] of variances)
    for (const m of membersOf(declared.byFrame, frame)) weights[m] = 1 / (factor / weights[m] + addedArcsec2);
  return { ...declared, weights };
}

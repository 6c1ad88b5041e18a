import { sum } from "../../maths/averages.js";
import { type NormalEquations, solved } from "../../maths/normal-equations.js";
import { inverse, plus } from "../../maths/small.js";
import type { SplineGrid } from "../../maths/spline-grid.js";
import { fieldCorrelation, type FieldShape } from "../parameters/field.js";

/** What one frame says of its field, whatever else is fitted to it. */
export interface FieldEvidence extends NormalEquations {
  grid: SplineGrid;
}

export interface FieldEstimate {
  shape: FieldShape;
  varianceArcsec2: number;
  /** Twice its logarithm, but for a constant. */
  likelihood: number;
}

/** In lunar radii. At the first, the nodes are independent. */
const REACHES = [0.03, 0.15, 0.35, 0.8, 1.6];
const POTENTIALS = [0.5, 0.85];
/** What a potential part must add to twice the log-likelihood: two sigmas. */
const POTENTIAL_GAIN = 4;
const MOST_STEPS = 12;

/** Climbs by factors of two from `startArcsec2`, and then takes the top of a parabola. */
function likeliestVariance(evidence: readonly FieldEvidence[], shape: FieldShape, startArcsec2: number): FieldEstimate {
  const priors = evidence.map(({ grid, right }) => {
    const correlation = fieldCorrelation(grid, shape);
    return { weight: inverse(correlation), logDeterminant: solved({ normal: correlation, right }).logDeterminant };
  });
  const at = (step: number): number => {
    const variance = startArcsec2 * 2 ** step;
    return sum(
      evidence.map(({ normal, right }, i) => {
        const { gain, logDeterminant } = solved({ normal: plus(normal, priors[i].weight, 1 / variance), right });
        return gain - logDeterminant - priors[i].logDeterminant - right.length * Math.log(variance);
      }),
    );
  };
  let [step, below, here, above] = [0, at(-1), at(0), at(1)];
  while (Math.abs(step) < MOST_STEPS && here < Math.max(below, above)) {
    if (above > below) [step, below, here, above] = [step + 1, here, above, at(step + 2)];
    else [step, below, here, above] = [step - 1, at(step - 2), below, here];
  }
  const bend = below + above - 2 * here;
  const past = here >= Math.max(below, above) && bend < 0 ? (below - above) / (2 * bend) : 0;
  return { shape, varianceArcsec2: startArcsec2 * 2 ** (step + past), likelihood: here + (past * (above - below)) / 4 };
}

/** The one field that is likeliest for all these frames (restricted maximum likelihood). */
export function likeliestField(evidence: readonly FieldEvidence[], startArcsec2: number): FieldEstimate {
  let best = likeliestVariance(evidence, { reach: REACHES[0], potential: 0 }, startArcsec2);
  const improves = (shape: FieldShape, by: number): boolean => {
    const trial = likeliestVariance(evidence, shape, best.varianceArcsec2);
    if (trial.likelihood <= best.likelihood + by) return false;
    best = trial;
    return true;
  };
  REACHES.slice(1).every((reach) => improves({ reach, potential: 0 }, 0));
  if (best.shape.reach === REACHES[0]) return best;
  POTENTIALS.every((potential, i) => improves({ ...best.shape, potential }, i === 0 ? POTENTIAL_GAIN : 0));
  return best;
}

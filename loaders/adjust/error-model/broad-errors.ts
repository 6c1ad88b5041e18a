import { sum } from "../../maths/averages.js";
import { solved, withPrior } from "../../maths/normal-equations.js";
import { inner } from "../../maths/small.js";
import { fitRadial, type LensEvidence, lessRadial } from "../../plates/lens-choice.js";
import type { LensModel } from "../../plates/lens.js";
import type { Linearisation } from "../linearise.js";
import { weightOf } from "../parameters/block.js";
import { type FieldBlock, fieldBlock } from "../parameters/field.js";
import { CUBIC, cubicTerms } from "./disc-cubic.js";

/** The likeliest variance of a cubic's terms, in square arcseconds; 0 if the field accounts for them as it is. */
function likeliestCubic(evidence: readonly LensEvidence[]): number {
  let best = { variance: 0, likelihood: 0 };
  for (let sigma = 1e-3; sigma < 100; sigma *= Math.SQRT2) {
    const fits = evidence.map((one) => solved(withPrior(one, 0, weightOf(CUBIC, sigma))));
    const likelihood = sum(fits.map(({ gain, logDeterminant }) => gain - logDeterminant - 2 * CUBIC * Math.log(sigma)));
    if (likelihood > best.likelihood) best = { variance: sigma * sigma, likelihood };
  }
  return best.variance;
}

/**
 * Fields are estimated with a cubic left free. Where the adjustment will solve for none, whatever such a cubic found
 * is an error too, and a group's fields are widened by it.
 */
export function withBroadErrors(
  linearised: Linearisation,
  frames: readonly { frame: number; model: LensModel; field: FieldBlock; lens: LensEvidence }[],
): FieldBlock[] {
  const variance = likeliestCubic(
    frames
      .filter(({ model }) => model !== "cubic")
      .map(({ model, lens }) => (model === "radial" ? lessRadial(lens, fitRadial([lens]).perMm2) : lens)),
  );
  return frames.map(({ frame, model, field }) => {
    if (model === "cubic" || variance === 0) return field;
    const terms = field.grid.nodes.map(([u, v]) => cubicTerms(u, v).slice());
    const covariance = field.covariance.map((value, at) => {
      const [i, j] = [Math.floor(at / field.size), at % field.size];
      return i % 2 === j % 2 ? value + variance * inner(terms[i >> 1], terms[j >> 1]) : value;
    });
    return fieldBlock(linearised, frame, field.grid, covariance);
  });
}

import { mean, sum } from "../../maths/averages.js";
import { solved, withPrior } from "../../maths/normal-equations.js";
import type { Square } from "../../maths/small.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../../maths/units.js";
import { fitRadial, type LensEvidence, lessRadial } from "../../plates/lens-choice.js";
import type { LensModel } from "../../plates/lens.js";
import { type ParameterBlock, weightOf } from "../parameters/block.js";
import { warpOf } from "../parameters/warp.js";
import { CUBIC } from "./disc-cubic.js";
import type { FrameFit } from "./frame-fit.js";
import { type Correlation, NeighbourCovariance } from "./neighbour-covariance.js";
import { estimateVariance, type VarianceModel } from "./variance.js";

/** The errors of a frame whose neighbouring craters err alike. */
export interface NeighbourErrors {
  /** Of the shared part, in one coordinate at the Moon's distance; and where its correlation falls to 1/e. */
  sigmaKm: number;
  reachKm: number;
  /** Each measurement's whole variance, and the covariance between them. */
  variance: VarianceModel;
  covariance: NeighbourCovariance;
  /** What they add to the covariance of the frame's corrections, and their cubic part where that is solved for. */
  affine: Square;
  warp: ParameterBlock | null;
  lens: LensEvidence;
}

export interface CorrelatedFrame {
  fit: FrameFit;
  model: LensModel;
  lens: LensEvidence;
}

/** The likeliest variance of a cubic's terms beyond what the correlation gives them, in square arcseconds. */
function unexplainedCubic(frames: readonly CorrelatedFrame[]): number {
  const evidence = frames
    .filter(({ model }) => model !== "cubic")
    .map(({ model, lens }) => (model === "radial" ? lessRadial(lens, fitRadial([lens]).perMm2) : lens));
  let best = { variance: 0, likelihood: 0 };
  for (let sigma = 1e-3; sigma < 100; sigma *= Math.SQRT2) {
    const fits = evidence.map((one) => solved(withPrior(one, 0, weightOf(CUBIC, sigma))));
    const likelihood = sum(fits.map(({ gain, logDeterminant }) => gain - logDeterminant - 2 * CUBIC * Math.log(sigma)));
    if (likelihood > best.likelihood) best = { variance: sigma * sigma, likelihood };
  }
  return best.variance;
}

/** For frames that share one correlation, fitted with cubics. Without `solvesWarps`, what those took counts as error again. */
export function neighbourErrorsOf(
  frames: readonly CorrelatedFrame[],
  correlation: Correlation,
  declaredWeights: Float64Array,
  solvesWarps: boolean,
): NeighbourErrors[] {
  const keepsCubic = ({ model }: CorrelatedFrame): boolean => solvesWarps || model !== "none";
  for (const { fit } of frames.filter((frame) => !keepsCubic(frame))) {
    const design = fit.design([]);
    fit.subtract(design, solved(fit.equations(design)).values);
  }
  const spent = sum(frames.map((frame) => (keepsCubic(frame) ? 6 + CUBIC : 6)));
  const variance = estimateVariance(
    frames.map(({ fit }) => fit),
    declaredWeights,
    spent,
  );
  const addedArcsec2 = solvesWarps ? unexplainedCubic(frames) : 0;

  return frames.map(({ fit: { linearised, frame, members, variances }, model, lens }) => {
    const covariance = new NeighbourCovariance(linearised, members, variances, correlation);
    const weights = variances.map((one) => 1 / one);
    const { affine, block } = warpOf(linearised, frame, covariance, weights);
    const kmPerArcsec = linearised.adjustment.measurements.frames[frame].circumstances.moon.distanceKm * RAD_PER_ARCSEC;
    return {
      sigmaKm: Math.sqrt(correlation.share / mean(Array.from(weights))) * kmPerArcsec,
      reachKm: correlation.reach * MOON_RADIUS_KM,
      variance,
      covariance,
      affine,
      warp:
        solvesWarps && (model !== "cubic" || linearised.adjustment.constraints[frame])
          ? block(model === "cubic" ? 0 : addedArcsec2)
          : null,
      lens,
    };
  });
}

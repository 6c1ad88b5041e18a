import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { scale, unit } from "../maths/vector.js";
import { covarianceAlong, type Fit, fitEquations, positionOf, scatterVariance } from "./fit.js";

/** A height, or a difference of heights, at one crater of the network. */
export interface Height {
  crater: number;
  valueKm: number;
  design: readonly number[];
}

export interface RadialFit extends Fit {
  residualsKm: number[];
}

/** Fits a linear model to heights, each weighted by its own error together with the scatter about the model. */
export function fitHeights(heights: readonly Height[], network: Network): RadialFit | null {
  const ups = heights.map(({ crater }) => unit(positionOf(network, crater)));
  const variances = heights.map(({ crater }, i) => covarianceAlong(network, crater, ups[i], ups[i]));
  const fitWith = (scatterKm2: number): RadialFit | null => {
    const fit = fitEquations(
      heights.map(({ crater, valueKm, design }, i) => {
        const weight = 1 / Math.sqrt(variances[i] + scatterKm2);
        return { crater, perKm: scale(ups[i], weight), design: design.map((d) => d * weight), value: valueKm * weight };
      }),
    );
    return fit && { ...fit, residualsKm: heights.map(({ valueKm, design }) => valueKm - inner(design, fit.values)) };
  };
  const first = fitWith(1);
  return first && fitWith(scatterVariance(first.residualsKm, variances));
}

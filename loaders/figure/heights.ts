import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { scale, type Vec3 } from "../maths/vector.js";
import { covarianceAlong, type Equation, normalsOf, scatterVariance, solve } from "./fit.js";

/** A height, or a difference of heights. Lists of them follow the network's order. */
export interface Height {
  /** A unit vector on the principal axes. */
  up: Vec3;
  valueKm: number;
  design: readonly number[];
}

/** What is left by a model of the leading terms. */
export function residualsKm(heights: readonly Height[], values: readonly number[]): number[] {
  return heights.map(({ valueKm, design }) => valueKm - inner(values, design));
}

/**
 * Weights each height by its own error together with the scatter about a model of the first `size` terms. Null where
 * that model cannot be fitted.
 */
export function weighHeights(heights: readonly Height[], size: number, network: Network): Equation[] | null {
  const variances = heights.map(({ up }, crater) => covarianceAlong(network, crater, up, up));
  const equationsWith = (scatterKm2: number): Equation[] =>
    heights.map(({ up, valueKm, design }, crater) => {
      const weight = 1 / Math.sqrt(variances[crater] + scatterKm2);
      return { crater, perKm: scale(up, weight), design: design.map((d) => d * weight), value: valueKm * weight };
    });
  const first = solve(normalsOf(equationsWith(1), size));
  return first && equationsWith(scatterVariance(residualsKm(heights, first.values), variances));
}

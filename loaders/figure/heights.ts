import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { scale, type Vec3 } from "../maths/vector.js";
import { covarianceAlong, type Equation, normalsOf, scatterVariance, solve } from "./fit.js";

/** A height, or a difference of heights. */
export interface Height {
  /** Index into the network. */
  crater: number;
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
  const variances = heights.map(({ crater, up }) => covarianceAlong(network, crater, up, up));
  const equationsWith = (scatterKm2: number): Equation[] =>
    heights.map(({ crater, up, valueKm, design }, i) => {
      const weight = 1 / Math.sqrt(variances[i] + scatterKm2);
      return { crater, perKm: scale(up, weight), design: design.map((d) => d * weight), value: valueKm * weight };
    });
  const first = solve(normalsOf(equationsWith(1), size));
  return first && equationsWith(scatterVariance(residualsKm(heights, first.values), variances));
}

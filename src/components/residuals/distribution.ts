import * as Plot from "@observablehq/plot";
import { range, sum } from "d3";
import { BLUE, GREY, INK, ORANGE } from "../kit/colours.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { corner, headroom, panel, share } from "../kit/panel.js";

/** How many standardised residuals in X and in Y lie between `low` and `high`. The outermost bins are open. */
export interface Bin {
  low: number;
  high: number;
  n_x: number;
  n_y: number;
}

const REACH = 6;

/** The normal law's quantile, good to 5e-4 (Abramowitz and Stegun 26.2.23): far less than a pixel. */
export function normalQuantile(fraction: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.min(fraction, 1 - fraction)));
  const size = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  return fraction < 0.5 ? -size : size;
}

/** The count below each bin's edge is exact, so the quantile plot needs no more than the histogram. */
export function quantilePoints(bins: readonly Bin[], column: "n_x" | "n_y"): [normal: number, observed: number][] {
  const total = sum(bins, (bin) => bin[column]);
  let below = 0;
  return bins.flatMap((bin): [number, number][] => {
    below += bin[column];
    return bin[column] > 0 && below < total ? [[normalQuantile(below / total), bin.high]] : [];
  });
}

export function distributionChart(bins: readonly Bin[]): Drawing {
  const total = sum(bins, (bin) => bin.n_x + bin.n_y);
  const density = (bin: Bin): number => (bin.n_x + bin.n_y) / total / (bin.high - bin.low);
  const normal = range(-REACH, REACH, 0.05).map((z) => [z, Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)]);
  const domain = [-REACH - 0.3, REACH + 0.3];
  return ({ width }) => [
    key(width, [
      ["X and Y together", GREY, "square"],
      ["X", BLUE],
      ["Y", ORANGE, "ring"],
      ["Normal law", INK, "line"],
    ]),
    panel({
      width: share(width, 2),
      height: 300,
      x: { label: "Standardised residual (σ)", domain },
      y: { label: "Density (1/σ)", domain: headroom(bins.map(density), 0.4) },
      marks: [
        Plot.rectY(bins, { x1: "low", x2: "high", y: density, fill: GREY, inset: 0.25 }),
        Plot.line(normal, { stroke: INK, strokeWidth: 1.2 }),
        corner("a"),
      ],
    }),
    panel({
      width: share(width, 2),
      height: 300,
      x: { label: "Quantile of the normal law (σ)", domain: [-5, 5] },
      y: { label: "Quantile of the residuals (σ)", domain },
      marks: [
        Plot.line([-5, 5], { x: Plot.identity, y: Plot.identity, stroke: INK, strokeWidth: 1 }),
        Plot.dot(quantilePoints(bins, "n_x"), { fill: BLUE, r: 2.2 }),
        Plot.dot(quantilePoints(bins, "n_y"), { stroke: ORANGE, strokeWidth: 1, r: 3.2 }),
        corner("b"),
      ],
    }),
  ];
}

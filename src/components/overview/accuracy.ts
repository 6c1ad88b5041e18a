import * as Plot from "@observablehq/plot";
import { BLUE, GREEN, INK, ORANGE, PAPER } from "../kit/colours.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { logAxis } from "../kit/log-axis.js";
import { panel } from "../kit/panel.js";

interface Percentile {
  percent: number;
  sigma_xi_m: number;
  sigma_eta_m: number;
  sigma_zeta_m: number;
}

const AXES = [
  ["sigma_xi_m", "ξ, east", BLUE],
  ["sigma_eta_m", "η, north", GREEN],
  ["sigma_zeta_m", "ζ, towards Earth", ORANGE],
] as const;

/** The share of craters whose error is below a given size, in each coordinate. */
export function accuracyChart(rows: readonly Percentile[]): Drawing {
  const sigmas = rows.flatMap((row) => AXES.map(([column]) => row[column]));
  // An error of millimetres or of kilometres has a long label.
  const labelPx =
    12 +
    8 *
      Math.max(
        ...sigmas.map(
          (sigma) => (1.3 * sigma).toLocaleString("en", { maximumSignificantDigits: 1 }).length + +(sigma < 10),
        ),
        4,
      );
  return ({ width }) => [
    key(
      width,
      AXES.map(([, label, colour]) => [label, colour, "line"]),
    ),
    panel({
      width,
      x: { label: "Standard error (m)", ...logAxis(sigmas, width - 75, labelPx), grid: true },
      y: { label: "Craters with a smaller error (%)", domain: [0, 100], grid: true },
      marks: AXES.map(([x, label, stroke], index) => [
        Plot.line(rows, { x, y: "percent", stroke, strokeWidth: 2 }),
        Plot.text(
          rows.filter(({ percent }) => percent === 25 * (index + 1)),
          { x, y: "percent", text: () => label[0], dx: -10, fontSize: 14, fill: INK, stroke: PAPER },
        ),
      ]),
    }),
  ];
}

import * as Plot from "@observablehq/plot";
import { max } from "d3";
import { BLUE, GREY } from "../kit/colours.js";
import { key } from "../kit/legends.js";
import { panel } from "../kit/panel.js";
import type { Drawing } from "../kit/sheet.js";

interface Likeness {
  side_km: number;
  pairs: number;
  correlation: number;
}

/** Twice the standard error of a mean of independent products, of which each pair gives two. */
const chanceOf = ({ pairs }: Likeness): number => 2 / Math.sqrt(2 * pairs);

/** The correlation of residuals within squares of the disc, against the squares' size. */
export function neighbourChart(rows: readonly Likeness[]): Drawing {
  const at = { x: "side_km", y: "correlation" };
  const reach = 1.15 * Math.max(0.1, max(rows, (row) => Math.max(Math.abs(row.correlation), chanceOf(row))) ?? 0);
  const lowest = Math.min(-reach / 4, ...rows.map((row) => 1.15 * Math.min(row.correlation, -chanceOf(row))));
  return ({ width }) => [
    key(width, [
      ["Residuals", BLUE],
      ["What chance would give", "#8b909950", "square"],
    ]),
    panel({
      width,
      height: 240,
      x: {
        label: "Side of the square (km)",
        type: "log",
        ticks: rows.map((row) => row.side_km),
        tickFormat: (km: number) => km.toLocaleString("en"),
        inset: 16,
      },
      y: { label: "Correlation", domain: [lowest, reach], grid: true },
      marks: [
        Plot.areaY(rows, {
          x: at.x,
          y1: (row: Likeness) => -chanceOf(row),
          y2: chanceOf,
          fill: GREY,
          fillOpacity: 0.3,
        }),
        Plot.ruleY([0], { stroke: GREY }),
        Plot.line(rows, { ...at, stroke: BLUE }),
        Plot.dot(rows, { ...at, fill: BLUE, r: 3.2 }),
      ],
    }),
  ];
}

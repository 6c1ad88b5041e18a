import * as Plot from "@observablehq/plot";
import { BLUE, GREEN, GREY, ORANGE, PAPER, PINK, SKY, YELLOW } from "../kit/colours.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { panel } from "../kit/panel.js";

interface Share {
  source: string;
  axis: string;
  share: number;
}

const SOURCES: Record<string, [label: string, colour: string]> = {
  moon: ["Whole Moon", ORANGE],
  craters: ["Crater measurement", SKY],
  stars: ["Stars", YELLOW],
  marks: ["Light marks", GREEN],
  calibration: ["Calibration", PINK],
  control: ["Control", BLUE],
  neighbours: ["Shared by neighbours", "#b5a1e6"],
  distortion: ["Distortion", "#a3c957"],
  lighting: ["Lighting of rims", "#6fc9c0"],
  clock: ["Clock", "#e0736b"],
  site: ["Site", "#b99a72"],
};
const AXES: Record<string, string> = { xi: "ξ", eta: "η", zeta: "ζ", height: "Height" };

/** Each source's share of the variance, as a bar for each coordinate. */
export function budgetChart(rows: readonly Share[]): Drawing {
  const present = new Set(rows.filter(({ share }) => share > 0).map(({ source }) => source));
  const order = [...new Set([...Object.keys(SOURCES), ...present])].filter((source) => present.has(source));
  const styleOf = (source: string): [string, string] => SOURCES[source] ?? [source, GREY];
  const stacked = { x: (row: Share) => 100 * row.share, y: (row: Share) => AXES[row.axis], z: "source", order };
  return ({ width }) => [
    key(
      width,
      order.map((source) => [...styleOf(source), "square"]),
    ),
    panel({
      width,
      height: 200,
      x: { label: "Share of the variance (%)", domain: [0, 100] },
      y: { label: null, domain: Object.values(AXES), padding: 0.2 },
      color: { type: "identity" },
      marks: [
        Plot.barX(rows, Plot.stackX({ ...stacked, fill: (row: Share) => styleOf(row.source)[1], stroke: PAPER })),
        Plot.text(
          rows,
          Plot.stackX({
            ...stacked,
            text: ({ share }: Share) => (share * width > 28 ? Math.round(100 * share).toString() : ""),
            fill: "#000",
          }),
        ),
      ],
    }),
  ];
}

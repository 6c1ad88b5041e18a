import * as Plot from "@observablehq/plot";
import { extent } from "d3";
import { BLUE, GREY, INK, ORANGE, PAPER } from "../kit/colours.js";
import { cloud } from "../kit/dense.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { logAxis } from "../kit/log-axis.js";
import { dateAxis, dateOfMjd, panel, share } from "../kit/panel.js";
import { labelOf } from "../kit/quantities.js";
import { wholeTick } from "../kit/ticks.js";
import { tips } from "../kit/tips.js";
import { AT, type Libration, librationPanel } from "./coverage.js";

interface Circumstances {
  tt_mjd: number;
}

/** Histograms of the exposures' dates, phases and zenith distances. */
export function spreadChart(rows: readonly Circumstances[]): Drawing {
  const histogram = (
    width: number,
    value: Plot.ChannelValue,
    bins: Plot.BinOptions,
    x: Plot.ScaleOptions,
  ): SVGSVGElement =>
    panel({
      width,
      height: 210,
      marginLeft: 44,
      x,
      y: { label: "Exposures", insetTop: 8, tickFormat: wholeTick },
      marks: [Plot.rectY(rows, { ...Plot.binX({ y: "count" }, { x: value, ...bins }), fill: BLUE })],
    });
  return ({ width }) => [
    histogram(
      share(width, 3),
      (row: Circumstances) => dateOfMjd(row.tt_mjd),
      { thresholds: 16 },
      { ...dateAxis(rows), domain: undefined },
    ),
    histogram(
      share(width, 3),
      "phase_angle_deg",
      { interval: 15 },
      { label: labelOf("phase_angle_deg"), domain: [-180, 180], ticks: [-180, -90, 0, 90, 180] },
    ),
    histogram(
      share(width, 3),
      "zenith_distance_deg",
      { interval: 5 },
      { label: labelOf("zenith_distance_deg"), domain: [0, 90], ticks: [0, 30, 60, 90] },
    ),
  ];
}

/** The exposures on which one crater was measured, among all of them. */
export function craterCoverageChart(rows: readonly (Libration & { used: boolean | null })[]): Drawing {
  const [used, rejected, unseen] = [true, false, null].map((state) => rows.filter((row) => row.used === state));
  return ({ width }) => [
    key(width, [
      ["Measured", BLUE],
      rejected.length > 0 && ["Rejected", ORANGE, "cross"],
      unseen.length > 0 && ["Not measured", GREY, "ring"],
    ]),
    librationPanel(width, 380, rows, [
      Plot.dot(unseen, { ...AT, stroke: GREY, strokeWidth: 1, r: 2.6 }),
      Plot.dot(used, { ...AT, fill: BLUE, r: 3.2 }),
      Plot.dot(rejected, { ...AT, stroke: ORANGE, symbol: "times", r: 4 }),
      tips(rows, AT, ["exposure"]),
    ]),
  ];
}

/** Every crater's height error against the spread of its views, with one crater singled out. */
export function heightErrorChart(
  rows: readonly { id: string; sigma_height_m: number; libration_spread_deg: number }[],
  chosen: string | null,
): Drawing {
  const at = { x: "libration_spread_deg", y: "sigma_height_m" };
  const own = rows.filter(({ id }) => id === chosen);
  const [least = 0, most = 0] = extent(rows, (row) => row.libration_spread_deg);
  const isLeft = own.some((row) => row.libration_spread_deg < (least + most) / 2);
  return (canvas) => [
    panel({
      width: canvas.width,
      height: 320,
      x: { label: labelOf(at.x), nice: true, inset: 12 },
      y: {
        label: labelOf(at.y),
        ...logAxis(
          rows.map((row) => row.sigma_height_m),
          265,
          24,
        ),
        grid: true,
      },
      marks: [
        cloud(rows, { ...at, fill: BLUE, r: 2, fillOpacity: 0.5 }),
        Plot.dot(own, { ...at, stroke: ORANGE, strokeWidth: 2.5, r: 6 }),
        Plot.text(own, {
          ...at,
          text: "crater",
          dx: isLeft ? 11 : -11,
          textAnchor: isLeft ? "start" : "end",
          fill: INK,
          stroke: PAPER,
          strokeWidth: 5,
          fontWeight: 600,
        }),
        tips(rows, at, ["crater", "n_exposures", at.y]),
      ],
    }),
  ];
}

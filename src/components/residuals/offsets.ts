import * as Plot from "@observablehq/plot";
import { BLUE, GREY, ORANGE } from "../kit/colours.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { dateAxis, dateOfMjd, headroom, LEAST_ARCSEC, panel } from "../kit/panel.js";
import { tips } from "../kit/tips.js";

/** `tt_mjd`, `exposure`, and the offsets and their sigmas as the exposures table names them. */
type Offsets = Record<string, number | null> & { tt_mjd: number };

const SOURCES = [
  { prefix: "moon", label: "From the craters", colour: BLUE, shape: "dot" },
  { prefix: "limb", label: "From the limb", colour: ORANGE, shape: "ring" },
] as const;

function pointsOf(
  rows: readonly Offsets[],
  column: string,
): { date: Date; value: number; low: number; high: number }[] {
  return rows.flatMap((row) => {
    const [value, sigma] = [row[column], row[`sigma_${column}`] ?? 0];
    if (value === null) return [];
    return [{ exposure: row.exposure, date: dateOfMjd(row.tt_mjd), value, low: value - sigma, high: value + sigma }];
  });
}

/** The Moon's observed place less the ephemeris's, through the campaign. */
export function offsetChart(rows: readonly Offsets[]): Drawing {
  const sources = SOURCES.filter(({ prefix }) => pointsOf(rows, `${prefix}_ra_offset_arcsec`).length > 0);
  const along = (width: number, coordinate: string, label: string): SVGSVGElement => {
    const series = sources.map(({ prefix }) => pointsOf(rows, `${prefix}_${coordinate}_offset_arcsec`));
    const [, reach] = headroom(
      series.flat().map(({ low, high }) => Math.max(-low, high)),
      LEAST_ARCSEC,
    );
    return panel({
      width,
      height: 210,
      x: dateAxis(rows),
      y: { label, domain: [-reach, reach] },
      marks: [
        Plot.ruleY([0], { stroke: GREY }),
        sources.map(({ colour, shape }, i) => [
          Plot.ruleX(series[i], { x: "date", y1: "low", y2: "high", stroke: colour, strokeOpacity: 0.6 }),
          Plot.dot(series[i], {
            x: "date",
            y: "value",
            ...(shape === "dot" ? { fill: colour, r: 2.4 } : { stroke: colour, r: 4 }),
          }),
        ]),
        tips(series.flat(), { x: "date", y: "value" }, ["exposure"]),
      ],
    });
  };
  return ({ width }) => [
    key(
      width,
      sources.map(({ label, colour, shape }) => [label, colour, shape]),
    ),
    along(width, "ra", "Δα cos δ (″)"),
    along(width, "dec", "Δδ (″)"),
  ];
}

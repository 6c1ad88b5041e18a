import * as Plot from "@observablehq/plot";
import { BLUE, GREY, ORANGE } from "../kit/colours.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { corner, dateAxis, dateOfMjd, headroom, LEAST_ARCSEC, panel, share } from "../kit/panel.js";
import { labelOf } from "../kit/quantities.js";
import { linkedGrid, pageLink } from "../kit/links.js";
import type { Row } from "../kit/rows.js";
import { columnsOf, type GridOptions } from "../kit/tables.js";
import { tips } from "../kit/tips.js";

interface Measurement {
  tt_mjd: number;
  used: boolean;
  residual_x_arcsec: number;
  residual_y_arcsec: number;
  statistic: number;
}

/** One crater's residuals on the sky, and their statistic through the campaign. */
export function measurementChart(rows: readonly Measurement[]): Drawing {
  const [used, rejected] = [true, false].map((state) => rows.filter((row) => row.used === state));
  const [, reach] = headroom(
    rows.flatMap((row) => [row.residual_x_arcsec, row.residual_y_arcsec].map(Math.abs)),
    LEAST_ARCSEC,
  );
  const points = (at: Plot.DotOptions): Plot.Markish[] => [
    Plot.dot(used, { ...at, fill: BLUE, r: 2.8 }),
    Plot.dot(rejected, { ...at, stroke: ORANGE, symbol: "times", r: 4 }),
    tips(rows, at, ["exposure", "date", "statistic"]),
  ];
  return ({ width }) => [
    key(width, [["Used", BLUE], rejected.length > 0 && ["Rejected", ORANGE, "cross"]]),
    panel({
      width: share(width, 2),
      height: 300,
      x: { label: labelOf("residual_x_arcsec"), domain: [-reach, reach] },
      y: { label: labelOf("residual_y_arcsec"), domain: [-reach, reach] },
      marks: [
        Plot.ruleX([0], { stroke: GREY }),
        Plot.ruleY([0], { stroke: GREY }),
        points({ x: "residual_x_arcsec", y: "residual_y_arcsec" }),
        corner("a"),
      ],
    }),
    panel({
      width: share(width, 2),
      height: 300,
      x: dateAxis(rows),
      y: {
        label: labelOf("statistic"),
        domain: headroom(
          rows.map((row) => row.statistic),
          1,
        ),
      },
      marks: [points({ x: (row: Measurement) => dateOfMjd(row.tt_mjd), y: "statistic" }), corner("b")],
    }),
  ];
}

/** A phone shows the first few. */
const LEADING = ["exposure", "residual_x_arcsec", "residual_y_arcsec", "statistic", "used"];

/** Each exposure leads to its plate, and takes the crater along. */
export function measurementTable(rows: readonly Row[], options: GridOptions, crater: string): HTMLElement {
  return linkedGrid(rows, {
    ...options,
    columns: [...new Set([...LEADING, ...columnsOf(rows)])].filter((column) => column !== "tt_mjd"),
    cell: (column, { exposure }) =>
      column === "exposure" ? pageLink("plates", String(exposure), { exposure, crater }) : undefined,
  });
}

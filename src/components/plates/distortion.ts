import * as Plot from "@observablehq/plot";
import { extent, max } from "d3";
import { sql } from "../database.js";
import { BLUE } from "../kit/colours.js";
import { panel } from "../kit/panel.js";
import type { Rows } from "../kit/rows.js";
import { roundDown, scaleBar } from "../kit/scale-bar.js";
import type { Drawing } from "../kit/sheet.js";

interface Shift {
  unit: string;
  x: number;
  y: number;
  shift_x: number;
  shift_y: number;
}

const WIDEST_FRAME_PX = 440;

/** An exposure's distortion on a grid. A cubic says nothing where nothing was measured, so it is shown only there. */
export function distortionOf(exposure: string): Promise<Rows> {
  return sql`
    WITH terms AS (FROM distortions WHERE exposure = ${exposure}),
      points AS (
        SELECT x_mm, y_mm FROM residuals WHERE exposure = ${exposure} AND used
        UNION ALL SELECT x_mm, y_mm FROM star_residuals WHERE exposure = ${exposure} AND used),
      spacing AS (SELECT greatest(max(x_mm) - min(x_mm), max(y_mm) - min(y_mm)) / 16 AS step_mm FROM points),
      nodes AS (SELECT DISTINCT step_mm * round(x_mm / step_mm) AS x_mm, step_mm * round(y_mm / step_mm) AS y_mm FROM points, spacing),
      parts AS (
        SELECT *, coalesce(radius_px / radius_mm, 1) AS per_mm,
          ((x_mm - centre_x_mm) / radius_mm) ^ power_x * ((y_mm - centre_y_mm) / radius_mm) ^ power_y AS term
        FROM nodes, terms)
    SELECT if(radius_px IS NULL, 'mm', 'px') AS unit, per_mm * x_mm AS x, per_mm * y_mm AS y,
      sum(per_mm * shift_x_mm * term) AS shift_x, sum(per_mm * shift_y_mm * term) AS shift_y
    FROM parts GROUP BY unit, x, y ORDER BY y, x`;
}

/** Arrows from where perfect optics would have put a point. Pixels run down from the top, as a picture is stored. */
export function distortionChart(rows: readonly Shift[]): Drawing {
  const { unit } = rows[0] ?? {};
  const lengthOf = (row: Shift): number => Math.hypot(row.shift_x, row.shift_y);
  const ends = [extent(rows, (row) => row.x), extent(rows, (row) => row.y)].map(([low = 0, high = 0]) => [low, high]);
  const reach = 0.6 * Math.max(...ends.map(([low, high]) => high - low));
  const aspect = Math.max(0.5, Math.min(1, (ends[1][1] - ends[1][0]) / (2 * reach) + 0.2));
  const [across, along] = ends.map(([low, high], axis) =>
    [-1, 1].map((side) => (low + high) / 2 + side * reach * (axis ? aspect : 1)),
  );
  const upward = unit === "px" ? -1 : 1;
  return ({ width }) => {
    const gain = Math.min(width, WIDEST_FRAME_PX) / 14 / (max(rows, lengthOf) || 1);
    const bar = roundDown(45 / gain);
    return [
      panel({
        width,
        aspect,
        widestFrame: WIDEST_FRAME_PX,
        x: { label: `Measured x (${unit})`, domain: across },
        y: { label: `Measured y (${unit})`, domain: along, reverse: upward < 0 },
        length: { type: "identity" },
        marks: [
          Plot.vector(rows, {
            x: "x",
            y: "y",
            length: (row: Shift) => gain * lengthOf(row),
            rotate: (row: Shift) => (Math.atan2(row.shift_x, upward * row.shift_y) * 180) / Math.PI,
            anchor: "start",
            stroke: BLUE,
            strokeWidth: 1.2,
          }),
          scaleBar("left", bar * gain, `Shift of ${bar} ${unit}`),
        ],
      }),
    ];
  };
}

import * as Plot from "@observablehq/plot";
import { LEAST_MEASURED_SHARE } from "../kit/constants.js";
import { BLUE, GREY, INK } from "../kit/colours.js";
import { cloud } from "../kit/dense.js";
import { ASSUMED, byOrigin } from "../kit/heights.js";
import { key } from "../kit/legends.js";
import { panel } from "../kit/panel.js";
import { labelOf } from "../kit/quantities.js";
import type { Drawing } from "../kit/sheet.js";
import { tips, unresolvedTip } from "../kit/tips.js";

/** How much of each height was measured, against the crater's place on the disc. */
export function shareChart(rows: readonly object[]): Drawing {
  const at = { x: "angle_deg", y: "height_share_measured" };
  const [measured, assumed] = byOrigin(rows);
  return ({ width }) => [
    key(width, [measured.length > 0 && ["Height mostly measured", BLUE], assumed.length > 0 && ASSUMED]),
    panel({
      width,
      x: { label: "Angle from the middle of the near side (°)", zero: true, inset: 6 },
      y: { label: labelOf(at.y), domain: [0, 1], inset: 6, grid: true },
      marks: [
        cloud(assumed, { ...at, fill: GREY, r: 1.6, fillOpacity: 0.5 }),
        cloud(measured, { ...at, fill: BLUE, r: 1.6, fillOpacity: 0.5 }),
        Plot.ruleY([LEAST_MEASURED_SHARE], { stroke: INK, strokeDasharray: "4 3" }),
        tips(rows, at, ["crater", "n_exposures", at.y, ...unresolvedTip(rows)]),
      ],
    }),
  ];
}

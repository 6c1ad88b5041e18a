import * as Plot from "@observablehq/plot";
import { BLUE, diverging, GREY } from "../kit/colours.js";
import { cloud } from "../kit/dense.js";
import type { Drawing } from "../kit/sheet.js";
import { ramp } from "../kit/legends.js";
import { logAxis } from "../kit/log-axis.js";
import { corner, panel, share } from "../kit/panel.js";
import { labelOf } from "../kit/quantities.js";
import { DISC, discOutline } from "../map/disc.js";
import type { Solved } from "./solve.js";

/** Where the heights moved, and what became of their errors. */
export function shiftChart(rows: readonly Solved[]): Drawing {
  const color = diverging(
    rows.map((row) => row.shift_height_m),
    1,
  );
  const sigmas = rows.flatMap((row) => [row.sigma_zeta_m, row.catalogue_sigma_zeta_m]);
  return (canvas) => {
    const width = share(canvas.width, 2, 300);
    const errorAxis = logAxis(sigmas, width - 80);
    const r = rows.length > 4000 ? 1.2 : 2.4;
    const map = panel({
      ...DISC,
      width,
      color,
      marks: [
        discOutline(),
        cloud(rows, { x: "xi_km", y: "eta_km", fill: "shift_height_m", r, stroke: r > 2 ? GREY : undefined }),
        corner("a"),
      ],
    });
    const errors = panel({
      width,
      aspect: 1,
      marginLeft: DISC.marginLeft,
      x: { ...errorAxis, label: "Error of ζ in the catalogue (m)" },
      y: { ...errorAxis, label: "Error of ζ in this page (m)" },
      marks: [
        Plot.line(errorAxis.domain, { x: Plot.identity, y: Plot.identity, stroke: GREY }),
        cloud(rows, { x: "catalogue_sigma_zeta_m", y: "sigma_zeta_m", fill: BLUE, r: 1.8, fillOpacity: 0.5 }),
        corner("b"),
      ],
    });
    const bar = ramp(width, color, labelOf("shift_height_m"));
    return width < canvas.width ? [map, errors, bar] : [map, bar, errors];
  };
}

import * as Plot from "@observablehq/plot";
import { extent } from "d3";
import { withBrush } from "../kit/brush.js";
import { BLUE, GREEN, GREY, INK, ORANGE, PAPER, translucent } from "../kit/colours.js";
import { svg } from "../kit/dom.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { type Panel, panel } from "../kit/panel.js";
import { labelOf } from "../kit/quantities.js";
import type { Range } from "../kit/sql.js";
import { tips } from "../kit/tips.js";

export interface Libration {
  libration_lon_deg: number;
  libration_lat_deg: number;
}

/** A square degree of libration that the site could have reached. */
interface Cell extends Libration {
  is_gap: boolean;
}

interface Coverage {
  exposures: readonly (Libration & { left_out?: boolean })[];
  reachable?: readonly Cell[];
  plan?: readonly (Libration & { rank: number })[];
}

export const AT = { x: "libration_lon_deg", y: "libration_lat_deg" };
/** A little short of half a degree, to leave a line between cells. */
const HALF_CELL_DEG = 0.485;
/** The room that a rank needs, across and up. */
const LABEL_DEG = [1.2, 0.5];
const [REACHED, GAP] = ["#8b909938", "#e0bc1c80"];

/** Both librations on one scale, wide enough for any site. */
export function librationPanel(
  width: number,
  widestFrame: number,
  rows: readonly Libration[],
  marks: Plot.Markish[],
): Panel {
  const reach = (values: number[], least: number): number =>
    Math.max(least, ...extent(values, Math.abs).map((end = 0) => end + 0.6));
  const lon = reach(
    rows.map((row) => row.libration_lon_deg),
    10,
  );
  const lat = reach(
    rows.map((row) => row.libration_lat_deg),
    8.6,
  );
  return panel({
    width,
    aspect: lat / lon,
    widestFrame,
    marginLeft: 46,
    x: { label: labelOf(AT.x), domain: [-lon, lon] },
    y: { label: labelOf(AT.y), domain: [-lat, lat] },
    marks,
  });
}

/** As one path, which is redrawn much sooner than hundreds of squares. */
function cellMark(cells: readonly Cell[], colour: string): Plot.RenderFunction {
  const { fill, fillOpacity } = translucent(colour);
  return (_, { x = Number, y = Number }) => {
    const side = (x(2 * HALF_CELL_DEG) - x(0)).toFixed(1);
    const squares = cells.map((cell) => {
      const corner = [x(cell.libration_lon_deg - HALF_CELL_DEG), y(cell.libration_lat_deg + HALF_CELL_DEG)];
      return `M${corner.map((pixel) => pixel.toFixed(1))}h${side}v${side}h-${side}z`;
    });
    return svg`<path d=${squares.join("")} fill=${fill} fill-opacity=${fillOpacity} />`;
  };
}

/** The best nights are often alike, and those that lie together share one label, beside the rightmost. */
function rankLabels(plan: NonNullable<Coverage["plan"]>): (Libration & { ranks: number[] })[] {
  const labels: (Libration & { ranks: number[] })[] = [];
  for (const night of [...plan].sort((a, b) => b.libration_lon_deg - a.libration_lon_deg)) {
    const near = labels.find(
      (label) =>
        label.libration_lon_deg - night.libration_lon_deg < LABEL_DEG[0] &&
        Math.abs(label.libration_lat_deg - night.libration_lat_deg) < LABEL_DEG[1],
    );
    if (near) near.ranks = [...near.ranks, night.rank].sort((a, b) => a - b);
    else labels.push({ ...night, ranks: [night.rank] });
  }
  return labels;
}

/** The exposures over what the site could have reached, with a brush that sets the choices `lon` and `lat`. */
export function coverageChart(
  { exposures, reachable = [], plan = [] }: Coverage,
  lon: Range | null,
  lat: Range | null,
): Drawing {
  const [kept, out] = [false, true].map((state) => exposures.filter(({ left_out = false }) => left_out === state));
  const [near, gaps] = [false, true].map((state) => reachable.filter(({ is_gap }) => is_gap === state));
  return ({ width }) => [
    key(width, [
      ["Exposure", BLUE],
      out.length > 0 && ["Left out", ORANGE, "cross"],
      near.length > 0 && ["Within reach", REACHED, "square"],
      gaps.length > 0 && ["Gap", GAP, "square"],
      plan.length > 0 && ["Planned, with its rank", GREEN, "diamond"],
    ]),
    withBrush(
      librationPanel(
        width,
        550,
        [...exposures, ...reachable],
        [
          cellMark(near, REACHED),
          cellMark(gaps, GAP),
          Plot.ruleX([0], { stroke: GREY, strokeOpacity: 0.5 }),
          Plot.ruleY([0], { stroke: GREY, strokeOpacity: 0.5 }),
          Plot.dot(kept, { ...AT, fill: BLUE, stroke: PAPER, strokeWidth: 0.6, r: exposures.length > 400 ? 2.4 : 4 }),
          Plot.dot(out, { ...AT, stroke: ORANGE, symbol: "times", r: 4, strokeWidth: 1.8 }),
          Plot.dot(plan, { ...AT, stroke: GREEN, symbol: "diamond2", r: 5, strokeWidth: 1.6 }),
          Plot.text(rankLabels(plan), {
            ...AT,
            text: ({ ranks }) => ranks.join(", "),
            dx: 8,
            textAnchor: "start",
            fontSize: 10,
            fill: INK,
            stroke: PAPER,
          }),
          tips(exposures, AT, ["exposure", "date", "n_craters"]),
        ],
      ),
      ["lon", lon],
      ["lat", lat],
    ),
  ];
}

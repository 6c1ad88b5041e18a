import * as Plot from "@observablehq/plot";
import { extent, type TimeInterval, utcDay, utcFormat, utcMonth, utcYear } from "d3";
import { INK } from "./colours.js";
import { thinTicks } from "./ticks.js";

const NARROWEST_PANEL_PX = 225;
const MARGIN = { top: 12, right: 16, bottom: 42 };
const MJD_OF_1970 = 40587;
const MS_PER_DAY = 86_400_000;

export type Panel = SVGSVGElement & Plot.Plot;

export interface PanelOptions extends Plot.PlotOptions {
  width: number;
  /** The frame's height over its width, for a panel whose axes share a scale. */
  aspect?: number;
  /** The frame is centred where there is more room than this. */
  widestFrame?: number;
}

/** A plot in the report's style: framed, with the axes' labels centred. */
export function panel({
  x,
  y,
  marks = [],
  aspect,
  widestFrame = Infinity,
  marginLeft = 58,
  ...options
}: PanelOptions): Panel {
  const frame = Math.min(widestFrame, options.width - marginLeft - MARGIN.right);
  const spare = (options.width - marginLeft - MARGIN.right - frame) / 2;
  const axis = { labelAnchor: "center", labelArrow: "none", tickSize: 4 } as const;
  const node = Plot.plot({
    height: aspect ? Math.round(frame * aspect) + MARGIN.top + MARGIN.bottom : 280,
    marginTop: MARGIN.top,
    marginRight: MARGIN.right + spare,
    marginBottom: MARGIN.bottom,
    marginLeft: marginLeft + spare,
    ...options,
    x: { ...axis, tickSpacing: 70, ...x },
    y: { ...axis, tickSpacing: 45, labelOffset: marginLeft - 3, ...y },
    marks: [...marks, Plot.frame({ stroke: INK, strokeOpacity: 0.55 })],
  }) as Panel;
  node.setAttribute("font-size", "12");
  // Each label of an ordinal axis names a thing, and none can be spared.
  for (const name of ["x", "y"] as const) if (!/band|point/.test(node.scale(name)?.type ?? "")) thinTicks(node, name);
  return node;
}

/** The width of each of `count` panels: side by side where they fit, else one under another. */
export function share(width: number, count: number, narrowest = NARROWEST_PANEL_PX): number {
  return width / count >= narrowest ? Math.floor(width / count) : width;
}

/** A panel's letter, inside its top left corner. */
export function corner(letter: string): Plot.Markish {
  return Plot.text([`(${letter})`], { frameAnchor: "top-left", dx: 7, dy: 7, fontWeight: 600 });
}

export const dateOfMjd = (mjd: number): Date => new Date((mjd - MJD_OF_1970) * MS_PER_DAY);
export const mjdOfDate = (date: Date): number => date.getTime() / MS_PER_DAY + MJD_OF_1970;

/** On one line, since Plot's second line would run into the axis's label. */
function dateTick(date: Date): string {
  const isStartOf = (interval: TimeInterval): boolean => +interval.floor(date) === +date;
  return utcFormat(isStartOf(utcYear) ? "%Y" : isStartOf(utcMonth) ? "%b %Y" : isStartOf(utcDay) ? "%-d %b" : "%H:%M")(
    date,
  );
}

/** A date axis with a little room at each end, which also gives a single moment an axis. */
export function dateAxis(rows: readonly { tt_mjd: number }[]): Plot.ScaleOptions {
  const [first = 0, last = 0] = extent(rows, (row) => row.tt_mjd);
  const room = 0.03 * (last - first) || 1;
  // The ticks of a short axis may name no year.
  const label = last - first < 365 ? `Date, from ${utcFormat("%-d %B %Y")(dateOfMjd(first))}` : "Date";
  return {
    label,
    type: "utc",
    domain: [first - room, last + room].map(dateOfMjd),
    tickSpacing: 40,
    tickFormat: dateTick,
  };
}

/** Residuals smaller than this are rounding, and an axis does not close in on them. */
export const LEAST_ARCSEC = 0.02;

/** An axis from zero to past the values and `least`, with room for a panel's letter. */
export function headroom(values: readonly number[], least: number): [number, number] {
  return [0, 1.2 * values.reduce((largest, value) => Math.max(largest, value), least)];
}

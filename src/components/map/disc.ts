import * as Plot from "@observablehq/plot";
import { range } from "d3";
import { MOON_RADIUS_KM } from "../../../loaders/maths/units.js";
import { GREY } from "../kit/colours.js";

const REACH_KM = 1900;

/** A square panel in ξ and η that holds the disc. */
export function discOptions(width: number): Plot.PlotOptions & { height: number } {
  const axis = { domain: [-REACH_KM, REACH_KM], ticks: [-1000, 0, 1000] };
  return {
    width,
    height: width - 22,
    marginLeft: 60,
    x: { ...axis, label: "ξ, east (km)" },
    y: { ...axis, label: "η, north (km)" },
  };
}

export function discOutline(): Plot.Markish {
  const points = range(121).map((step) =>
    [Math.cos, Math.sin].map((part) => MOON_RADIUS_KM * part((step * Math.PI) / 60)),
  );
  return Plot.line(points, { stroke: GREY, strokeWidth: 1 });
}

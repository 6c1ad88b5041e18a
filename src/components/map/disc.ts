import * as Plot from "@observablehq/plot";
import { range } from "d3";
import { MOON_RADIUS_KM } from "../kit/constants.js";
import { GREY } from "../kit/colours.js";

const REACH_KM = 1900;

const AXIS = { domain: [-REACH_KM, REACH_KM], ticks: [-1000, 0, 1000] };

/** The options of a square panel in ξ and η that holds the disc. */
export const DISC = {
  aspect: 1,
  marginLeft: 68,
  x: { ...AXIS, label: "ξ, east (km)" },
  y: { ...AXIS, label: "η, north (km)" },
};

export function discOutline(): Plot.Markish {
  const points = range(121).map((step) =>
    [Math.cos, Math.sin].map((part) => MOON_RADIUS_KM * part((step * Math.PI) / 60)),
  );
  return Plot.line(points, { stroke: GREY, strokeWidth: 1 });
}

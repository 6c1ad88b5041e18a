import * as Plot from "@observablehq/plot";
import { extent, range } from "d3";
import { BLUE, GREY, INK, ORANGE, PAPER } from "../kit/colours.js";
import { cloud } from "../kit/dense.js";
import type { Drawing } from "../kit/sheet.js";
import { ASSUMED, byOrigin } from "../kit/heights.js";
import { key } from "../kit/legends.js";
import { panel } from "../kit/panel.js";
import { labelOf } from "../kit/quantities.js";
import { tips } from "../kit/tips.js";

const ANGLES: Record<string, string> = {
  lon: "Longitude, east positive (°)",
  lat: "Latitude (°)",
  centre: "Angle from the middle of the near side (°)",
};

interface Angled {
  angle_deg: number;
}

/** Heights against an angle, with their median in bands of it. */
export function profileChart(craters: readonly Angled[], bands: readonly Angled[], against: string): Drawing {
  const at = { x: "angle_deg", y: "height_km" };
  const [measured, assumed] = byOrigin(craters);
  // The near side, and what little libration shows beyond it.
  const [least = 0, most = 0] = extent([...craters, ...bands], (row) => row.angle_deg);
  const domain = [Math.min(least, against === "centre" ? 0 : -90), Math.max(most, 90)];
  const ticks = range(-180, 181, against === "centre" ? 15 : 30).filter((deg) => deg >= domain[0] && deg <= domain[1]);
  return (canvas) => [
    key(canvas.width, [
      measured.length > 0 && ["Crater", BLUE],
      assumed.length > 0 && ASSUMED,
      bands.length > 1 && ["Median of a band", ORANGE, "line"],
    ]),
    panel({
      width: canvas.width,
      height: 320,
      x: { label: ANGLES[against], inset: 8, domain, ticks },
      y: { label: labelOf(at.y), inset: 8, grid: true },
      marks: [
        Plot.ruleY([0], { stroke: INK, strokeOpacity: 0.55 }),
        cloud(assumed, { ...at, fill: GREY, r: 1.8, fillOpacity: 0.5 }),
        cloud(measured, { ...at, fill: BLUE, r: 1.8, fillOpacity: 0.5 }),
        Plot.line(bands, { ...at, stroke: PAPER, strokeWidth: 4.5 }),
        Plot.line(bands, { ...at, stroke: ORANGE, strokeWidth: 2.2 }),
        tips(craters, at, ["crater", at.y]),
      ],
    }),
  ];
}

/** Our heights against a reference's. */
export function agreementChart(rows: readonly { height_km: number; reference_height_km: number }[]): Drawing {
  const at = { x: "reference_height_km", y: "height_km" };
  const domain = extent(rows.flatMap((row) => [row.height_km, row.reference_height_km])).map(
    (end = 0, i) => end + i - 0.5,
  );
  const [measured, assumed] = byOrigin(rows);
  return (canvas) => {
    return [
      ...(assumed.length ? [key(canvas.width, [["Height mostly measured", BLUE], ASSUMED], "centre")] : []),
      panel({
        width: canvas.width,
        aspect: 1,
        widestFrame: 400,
        x: { label: labelOf(at.x), domain },
        y: { label: "Height in this catalogue (km)", domain },
        marks: [
          Plot.line(domain, { x: Plot.identity, y: Plot.identity, stroke: GREY }),
          cloud(assumed, { ...at, fill: GREY, r: 2, fillOpacity: 0.5 }),
          cloud(measured, { ...at, fill: BLUE, r: 2, fillOpacity: 0.5 }),
          tips(rows, at, ["crater", at.y, at.x]),
        ],
      }),
    ];
  };
}

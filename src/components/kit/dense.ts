// Thousands of SVG elements make a page slow and a file large, so points of one colour share a path.
import * as Plot from "@observablehq/plot";
import { group } from "d3";
import { svg } from "./dom.js";

const MOST_SHAPES = 300;
/** One path does not darken where it overlaps itself, so translucent points are dealt among several. */
const LAYERS = 12;
const OUTLINE_PX = 0.6;

interface CloudOptions {
  x: Plot.ChannelValue;
  y: Plot.ChannelValue;
  /** A colour, or a column for the colour scale. */
  fill: Plot.ChannelValue;
  r: number;
  fillOpacity?: number;
  stroke?: string;
}

/** Plot's dots, however many. */
export function cloud(rows: readonly object[], options: CloudOptions): Plot.Markish {
  const style = { ...options, strokeWidth: OUTLINE_PX };
  if (rows.length <= MOST_SHAPES) return Plot.dot(rows, style);
  const { r, stroke, fillOpacity } = options;
  const render: Plot.RenderFunction = (index, _, { x = [], y = [], fill }) => {
    // A stroke of almost no length, with round caps, is a dot.
    const dots = (points: readonly number[], colour: unknown): SVGElement => {
      const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
      path.setAttribute("stroke", String(colour));
      path.setAttribute("d", points.map((i) => `M${x[i].toFixed(1)},${y[i].toFixed(1)}h.01`).join(""));
      return path;
    };
    const layers = group(Array.from(index), (i) => (fill ? fill[i] : fillOpacity ? i % LAYERS : 0));
    const outlines = stroke && svg`<g stroke-width=${2 * (r + OUTLINE_PX)}>${dots(Array.from(index), stroke)}</g>`;
    return svg`<g aria-label="dot" fill="none" stroke-linecap="round" stroke-width=${2 * r} stroke-opacity=${fillOpacity}
      >${outlines}${Array.from(layers, ([key, points]) => dots(points, fill ? key : options.fill))}</g>`;
  };
  return Plot.dot(rows, { ...style, render });
}

/** Outlines in pixels, as SVG path data that `trace` makes from the panel's scales. */
export function strokes(stroke: string, trace: (scales: Plot.ScaleFunctions) => string[]): Plot.RenderFunction {
  return (_, scales) => {
    const data = trace(scales).join("");
    return data ? svg`<path d=${data} fill="none" stroke=${stroke} />` : null;
  };
}

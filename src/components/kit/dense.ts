// Thousands of SVG elements make a page slow, so on screen they are painted on a canvas. Exports keep the shapes.
import * as Plot from "@observablehq/plot";
import { svg } from "./dom.js";
import type { Canvas } from "./frame.js";

const MOST_SHAPES = 500;

export const isDense = ({ vector }: Canvas, count: number): boolean => !vector && count > MOST_SHAPES;

export function embed(canvas: HTMLCanvasElement, { width, height }: Plot.Dimensions): SVGElement {
  canvas.style.cssText = `display: block; width: ${width}px; height: ${height}px`;
  return svg`<foreignObject width=${width} height=${height} pointer-events="none">${canvas}</foreignObject>`;
}

function painted(dimensions: Plot.Dimensions, paint: (pen: CanvasRenderingContext2D) => void): SVGElement {
  const canvas = document.createElement("canvas");
  const density = Math.max(1, devicePixelRatio);
  canvas.width = dimensions.width * density;
  canvas.height = dimensions.height * density;
  const pen = canvas.getContext("2d");
  if (pen) {
    pen.scale(density, density);
    paint(pen);
  }
  return embed(canvas, dimensions);
}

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
export function cloud(canvas: Canvas, rows: readonly object[], options: CloudOptions): Plot.Markish {
  const style = { ...options, strokeWidth: 0.6 };
  if (!isDense(canvas, rows.length)) return Plot.dot(rows, style);
  const render: Plot.RenderFunction = (index, _, { x = [], y = [], fill }, dimensions) =>
    painted(dimensions, (pen) => {
      Object.assign(pen, { globalAlpha: options.fillOpacity ?? 1, lineWidth: style.strokeWidth });
      Object.assign(pen, { strokeStyle: options.stroke, fillStyle: options.fill });
      for (const i of index) {
        if (fill) pen.fillStyle = fill[i];
        pen.beginPath();
        pen.arc(x[i], y[i], options.r, 0, 2 * Math.PI);
        pen.fill();
        if (options.stroke) pen.stroke();
      }
    });
  return Plot.dot(rows, { ...style, render });
}

/** Outlines in pixels, as SVG path data that `trace` makes from the panel's scales. */
export function strokes(
  canvas: Canvas,
  stroke: string,
  trace: (scales: Plot.ScaleFunctions) => string[],
): Plot.RenderFunction {
  return (_, scales, __, dimensions) => {
    const paths = trace(scales);
    if (!isDense(canvas, paths.length)) return svg`<path d=${paths.join("")} fill="none" stroke=${stroke} />`;
    return painted(dimensions, (pen) => {
      pen.strokeStyle = stroke;
      for (const path of paths) pen.stroke(new Path2D(path));
    });
  };
}

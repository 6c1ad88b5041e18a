import { extent } from "d3";
import type { Crop } from "../../../loaders/site/draw/workshop.js";
import { svg } from "../kit/dom.js";
import { LETTER_PX } from "../kit/legends.js";
import { addressOf } from "../kit/workshop.js";
import { type Affine, apply, compose, invert, pictureFromView, type PictureView, type Point } from "./geometry.js";

/** Marks on a photograph, whatever the theme. */
export const MATCH = "#38d9ff";
export const REJECT = "#ff8a2b";
export const GUIDE = "#ffe14a";

/** An exported picture keeps this many of its pixels to one of the figure's: 200 to the inch on a full page. */
const EXPORT_DENSITY = 2;
const LINE_PX = 15;

/** The part of a view that a box shows; null if it shows none. */
function cropOf(view: PictureView, boxFromView: Affine, [width, height]: Point): Crop | null {
  const viewFromBox = invert(boxFromView);
  const corners = [0, width].flatMap((x) => [0, height].map((y) => apply(viewFromBox, [x, y])));
  const [[left, right], [top, bottom]] = [view.width, view.height].map((size, axis) => {
    const [low = 0, high = 0] = extent(corners, (corner) => corner[axis]);
    return [Math.max(0, Math.floor(low) - 2), Math.min(size, Math.ceil(high) + 2)];
  });
  const scale = Math.min(1, +(EXPORT_DENSITY * Math.hypot(boxFromView[0], boxFromView[1])).toPrecision(2));
  return right > left && bottom > top ? { left, top, width: right - left, height: bottom - top, scale } : null;
}

/** A box at `[x, y]` of a panel that shows a view of a picture, with marks over it in the box's own coordinates. */
export function pictureBox(
  view: PictureView,
  boxFromPicture: Affine,
  [x, y]: Point,
  size: Point,
  marks: readonly unknown[] = [],
): SVGElement {
  const matrix = compose(boxFromPicture, pictureFromView(view));
  const crop = cropOf(view, matrix, size);
  const image = svg`<image href=${addressOf(view.file)} width=${view.width} height=${view.height} preserveAspectRatio="none"
    transform="matrix(${matrix.map((value) => value.toFixed(5)).join(" ")})" data-crop=${JSON.stringify(crop)} />`;
  return svg`<svg x=${x} y=${y} width=${size[0]} height=${size[1]} overflow="hidden"
    ><rect width=${size[0]} height=${size[1]} fill="#000" />${crop && image}${marks.flat()}</svg>`;
}

/** A panel of boxes, with lines of text under them. */
export function tile(
  width: number,
  boxesPx: number,
  boxes: readonly SVGElement[],
  lines: readonly string[],
): SVGSVGElement {
  const height = boxesPx + (lines.length ? lines.length * LINE_PX + 10 : 0);
  const most = Math.floor((1.1 * width) / LETTER_PX);
  const texts = lines.map(
    (line, index) => svg`<text x=${width / 2} y=${boxesPx + (index + 1) * LINE_PX - 2} font-weight=${index ? null : 600}
      >${line.length > most ? `${line.slice(0, most - 1)}…` : line}</text>`,
  );
  return svg`<svg width=${width} height=${height} viewBox="0 0 ${width} ${height}" font-size="11" fill="currentColor"
    text-anchor="middle" aria-label=${lines.join(", ") || null}>${boxes}${texts}</svg>`;
}

const pair = ([x, y]: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

function path(data: string, colour: string, widthPx: number): SVGElement | null {
  return data
    ? svg`<path d=${data} fill="none" stroke=${colour} stroke-width=${widthPx} stroke-linecap="round" />`
    : null;
}

export const dots = (points: readonly Point[], colour: string, radiusPx: number): SVGElement | null =>
  path(points.map((point) => `M${pair(point)}h.01`).join(""), colour, 2 * radiusPx);

export const rings = (points: readonly Point[], colour: string, r: number): SVGElement | null =>
  path(
    points.map(([x, y]) => `M${pair([x - r, y])}a${r},${r} 0 0 0 ${2 * r},0a${r},${r} 0 0 0 ${-2 * r},0`).join(""),
    colour,
    1.3,
  );

export const lines = (steps: readonly [from: Point, by: Point][], colour: string, widthPx = 1): SVGElement | null =>
  path(steps.map(([from, by]) => `M${pair(from)}l${pair(by)}`).join(""), colour, widthPx);

/** A labelled bar whose left end is at `[x, y]`. */
export function bar([x, y]: Point, lengthPx: number, label: string): SVGElement {
  return svg`<g transform="translate(${x},${y})" text-anchor="start" fill="#fff"
    ><rect x="-4" y="-19" width=${Math.max(lengthPx, label.length * 0.9 * LETTER_PX) + 8} height="23" fill="#000" fill-opacity="0.6"
    /><path d="M0,-3v3h${lengthPx.toFixed(1)}v-3" fill="none" stroke="#fff" /><text y="-7">${label}</text></g>`;
}

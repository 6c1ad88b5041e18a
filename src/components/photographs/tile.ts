import { extent, range } from "d3";
import type { Crop } from "../kit/workshop-types.js";
import { svg } from "../kit/dom.js";
import { LETTER_PX } from "../kit/legends.js";
import { addressOf } from "../kit/workshop.js";
import { pair } from "../plates/residual-path.js";
import { type Affine, apply, compose, invert, pictureFromView, type PictureView, type Point } from "./geometry.js";

/** Marks on a photograph, whatever the theme. */
export const MATCH = "#38d9ff";
export const REJECT = "#ff8a2b";
export const GUIDE = "#ffe14a";

/** An exported picture keeps this many of its pixels to one of the figure's: 200 to the inch on a full page. */
const EXPORT_DENSITY = 2;
const LINE_PX = 15;

/** The part of a view that a box shows; null if it shows none. */
function cropOf(view: PictureView, boxFromView: Affine, [width, height]: Point, marginPx: number): Crop | null {
  const viewFromBox = invert(boxFromView);
  const corners = [-marginPx, width + marginPx].flatMap((x) =>
    [-marginPx, height + marginPx].map((y) => apply(viewFromBox, [x, y])),
  );
  const [[left, right], [top, bottom]] = [view.width, view.height].map((size, axis) => {
    const [low = 0, high = 0] = extent(corners, (corner) => corner[axis]);
    return [Math.max(0, Math.floor(low) - 2), Math.min(size, Math.ceil(high) + 2)];
  });
  const scale = Math.min(1, +(EXPORT_DENSITY * Math.hypot(boxFromView[0], boxFromView[1])).toPrecision(2));
  return right > left && bottom > top ? { left, top, width: right - left, height: bottom - top, scale } : null;
}

/** `dim` lets thin marks stand out from a bright Moon. `detail` evens out the light and raises the contrast. */
export type Look = "dim" | "plain" | "detail";

/** Raises small differences about threefold, and large ones ever less, so that a lit wall is not burnt to white. */
const DETAIL_CURVE = range(-16, 17)
  .map((step) => (0.47 + (0.46 * Math.asinh((22 * step) / 32)) / Math.asinh(11)).toFixed(3))
  .join(" ");

/** Made by name, since linkedom's parser would put the name in lower case. */
function primitive(name: string, attributes: Record<string, string>, children: readonly Element[] = []): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
  made.append(...children);
  return made;
}

/** Mid-grey plus the difference from a blurred copy, which needs `marginPx` of picture around the box. */
function detailFilter(id: string, [width, height]: Point, marginPx: number): SVGElement {
  const channels = ["R", "G", "B"].map((name) =>
    primitive(`feFunc${name}`, { type: "table", tableValues: DETAIL_CURVE }),
  );
  return svg`<filter id=${id} filterUnits="userSpaceOnUse" x=${-marginPx} y=${-marginPx} width=${width + 2 * marginPx}
    height=${height + 2 * marginPx} color-interpolation-filters="sRGB"><feGaussianBlur stdDeviation=${marginPx / 2.5}
    /><feColorMatrix values="-1 0 0 0 1 0 -1 0 0 1 0 0 -1 0 1 0 0 0 0 1" /><feComposite in2="SourceGraphic"
    operator="arithmetic" k2="1" k3="1" k4="-0.5" />${primitive("feComponentTransfer", {}, channels)}</filter>`;
}

/** A box at `[x, y]` of a panel that shows a view of a picture, with marks over it in the box's own coordinates. */
export function pictureBox(
  view: PictureView,
  boxFromPicture: Affine,
  [x, y]: Point,
  size: Point,
  look: Look,
  marks: readonly unknown[],
): SVGElement {
  const [width, height] = size;
  const marginPx = look === "detail" ? Math.round(width / 2) : 0;
  const matrix = compose(boxFromPicture, pictureFromView(view));
  const crop = cropOf(view, matrix, size, marginPx);
  const image = svg`<image href=${addressOf(view.file)} width=${view.width} height=${view.height} preserveAspectRatio="none"
    transform="matrix(${matrix.map((value) => value.toFixed(5)).join(" ")})" data-crop=${JSON.stringify(crop)}
    opacity=${look === "dim" ? 0.62 : null} />`;
  // Boxes of one size may share an id.
  const id = marginPx ? `detail-${width}` : null;
  return svg`<svg x=${x} y=${y} width=${width} height=${height} overflow="hidden"
    >${id && detailFilter(id, size, marginPx)}<g filter=${id && `url(#${id})`}><rect x=${-marginPx} y=${-marginPx}
    width=${width + 2 * marginPx} height=${height + 2 * marginPx} fill="#000" />${crop && image}</g>${marks.flat()}</svg>`;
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

export function path(data: string, colour: string, widthPx: number): SVGElement | null {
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
    ><rect x="-4" y="-19" width=${Math.max(lengthPx, label.length * LETTER_PX) + 8} height="23" fill="#000" fill-opacity="0.6"
    /><path d="M0,-3v3h${lengthPx.toFixed(1)}v-3" fill="none" stroke="#fff" /><text y="-7">${label}</text></g>`;
}

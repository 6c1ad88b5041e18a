import * as Plot from "@observablehq/plot";
import { symbol, symbolCircle, symbolDiamond2, symbolSquare, symbolTimes } from "d3";
import { translucent } from "./colours.js";
import { svg } from "./dom.js";

export type Shape = "dot" | "ring" | "square" | "diamond" | "cross" | "line";
export type Key = readonly [label: string, colour: string, shape?: Shape];

const LINE_PX = 20;
/** A generous mean for 12 px text; an exported figure cannot measure its reader's font. */
export const LETTER_PX = 6.9;

const PATHS: Record<Shape, string | null> = {
  dot: symbol(symbolCircle, 50)(),
  ring: symbol(symbolCircle, 50)(),
  square: symbol(symbolSquare, 110)(),
  diamond: symbol(symbolDiamond2, 70)(),
  cross: symbol(symbolTimes, 60)(),
  line: "M-7,0H7",
};

/** A key as a panel of its own, so that it is exported with the figure. */
export function key(width: number, entries: readonly (Key | false)[]): SVGSVGElement {
  const left = width > 500 ? 56 : 8;
  let [x, y] = [left, LINE_PX / 2];
  const items = entries
    .filter((entry) => entry !== false)
    .map(([label, colour, shape = "dot"]) => {
      const length = 32 + label.length * LETTER_PX;
      if (x > left && x + length > width + 14) [x, y] = [left, y + LINE_PX];
      const filled = shape === "dot" || shape === "square";
      const { fill, fillOpacity } = translucent(filled ? colour : "none");
      const item = svg`<g transform="translate(${x + 7},${y})">
        <path d=${PATHS[shape]} fill=${fill} fill-opacity=${fillOpacity}
          stroke=${filled ? null : colour} stroke-width="1.6" />
        <text x="12" y="4">${label}</text></g>`;
      x += length;
      return item;
    });
  const height = y + LINE_PX / 2;
  return svg`<svg width=${width} height=${height} viewBox="0 0 ${width} ${height}" font-size="12" fill="currentColor"
    aria-label="Key">${items}</svg>`;
}

/** A colour scale's bar, centred in `width`. */
export function ramp(width: number, color: Plot.ScaleOptions, label: string): SVGSVGElement {
  const margin = Math.max(20, (width - 300) / 2);
  const options = { color, label, width, height: 58, marginTop: 24, marginLeft: margin, marginRight: margin, ticks: 5 };
  const node = Plot.legend(options) as SVGSVGElement;
  node.setAttribute("font-size", "12");
  node.setAttribute("aria-label", `Colour scale: ${label}`);
  node.querySelector("[font-weight]")?.removeAttribute("font-weight");
  return node;
}

import * as Plot from "@observablehq/plot";
import { range, scaleLinear, symbol, symbolCircle, symbolDiamond2, symbolSquare, symbolTimes } from "d3";
import { translucent } from "./colours.js";
import { svg } from "./dom.js";

export type Shape = "dot" | "ring" | "square" | "diamond" | "cross" | "plus" | "line";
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
  plus: "M-6,0H6M0,-6V6",
  line: "M-7,0H7",
};

/** A key as a panel of its own, so that it is exported with the figure. */
export function key(
  width: number,
  entries: readonly (Key | false)[],
  align: "left" | "centre" = "left",
): SVGSVGElement {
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
  const shift = align === "centre" ? Math.round((width + 18 - x - left) / 2) : 0;
  return svg`<svg width=${width} height=${height} viewBox="0 0 ${width} ${height}" font-size="12" fill="currentColor"
    aria-label="Key"><g transform="translate(${shift},0)">${items}</g></svg>`;
}

const RAMP_STEPS = 60;

/** A colour scale's bar, centred in `width`. Plot's own would need a canvas. A count has only `whole` ticks. */
export function ramp(width: number, color: Plot.ScaleOptions, label: string, whole = false): SVGSVGElement {
  const left = Math.max(20, (width - 300) / 2);
  const { apply, domain } = Plot.scale({ color }) as Required<Plot.Scale>;
  const x = scaleLinear(domain, [left, width - left]);
  const stepPx = (width - 2 * left) / RAMP_STEPS;
  const steps = range(RAMP_STEPS).map((step) => {
    // Each runs under the next, so that no seam shows.
    const [from, to] = [step, Math.min(RAMP_STEPS, step + 2)].map((end) => (left + end * stepPx).toFixed(1));
    return svg`<path d="M${from},24H${to}v12H${from}z" fill=${apply(x.invert(left + (step + 0.5) * stepPx))} />`;
  });
  const format = x.tickFormat(5, whole ? ",d" : undefined);
  const round = x.ticks(5).filter((tick) => !whole || Number.isInteger(tick));
  const longestPx = LETTER_PX * Math.max(...round.map((tick) => format(tick).length + 1));
  const every = Math.ceil(longestPx / (x(round[1]) - x(round[0]))) || 1;
  const zero = Math.max(0, round.indexOf(0));
  const ticks = round
    .filter((_, i) => (i - zero) % every === 0)
    .map(
      (tick) => svg`<g transform="translate(${x(tick).toFixed(1)},36)"
      ><path d="M0,0v4" stroke="currentColor" /><text y="16">${format(tick)}</text></g>`,
    );
  return svg`<svg width=${width} height="58" viewBox="0 0 ${width} 58" font-size="12" fill="currentColor"
    text-anchor="middle" aria-label="Colour scale: ${label}"><text x=${width / 2} y="17">${label}</text>${steps}${ticks}</svg>`;
}

import type { RenderFunction } from "@observablehq/plot";
import { INK, PAPER } from "./colours.js";
import { svg } from "./dom.js";

/** The largest of 1, 2 and 5 times a power of ten that is no more than `value`. */
export function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 2].find((step) => step * power <= value) ?? 1)).toPrecision(1));
}

/** A labelled bar in a bottom corner of a panel. */
export function scaleBar(side: "left" | "right", lengthPx: number, label: string): RenderFunction {
  return (_, __, ___, { width, height, marginLeft, marginRight, marginBottom }) => {
    const [x, sense] = side === "left" ? [marginLeft + 10, 1] : [width - marginRight - 10, -1];
    const bar = `M0,-3v3h${sense * lengthPx}v-3`;
    const anchor = side === "left" ? "start" : "end";
    return svg`<g transform="translate(${x},${height - marginBottom - 9})" text-anchor=${anchor} stroke-linejoin="round">
      <g stroke=${PAPER} stroke-width="3.5" fill="none"><path d=${bar} /><text y="-7">${label}</text></g>
      <path d=${bar} fill="none" stroke=${INK} /><text y="-7" fill=${INK}>${label}</text></g>`;
  };
}

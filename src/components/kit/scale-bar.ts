import type { RenderFunction } from "@observablehq/plot";
import { INK, PAPER } from "./colours.js";
import { svg } from "./dom.js";
import { LETTER_PX } from "./legends.js";

/** The largest of 1, 2 and 5 times a power of ten that is no more than `value`. */
export function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 2].find((step) => step * power <= value) ?? 1)).toPrecision(1));
}

/** A labelled bar in a bottom corner of a panel. */
export function scaleBar(side: "left" | "right", lengthPx: number, label: string): RenderFunction {
  return (_, __, ___, { width, height, marginLeft, marginRight, marginBottom }) => {
    const boxPx = Math.max(lengthPx, label.length * LETTER_PX) + 12;
    const x = side === "left" ? marginLeft + 4 + boxPx / 2 : width - marginRight - 4 - boxPx / 2;
    return svg`<g transform="translate(${x},${height - marginBottom - 9})" text-anchor="middle">
      <rect x=${-boxPx / 2} y="-21" width=${boxPx} height="26" rx="2" fill=${PAPER} fill-opacity="0.85" />
      <path d="M${-lengthPx / 2},-3v3h${lengthPx}v-3" fill="none" stroke=${INK} />
      <text y="-7" fill=${INK}>${label}</text></g>`;
  };
}

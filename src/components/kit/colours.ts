import type { ScaleOptions } from "@observablehq/plot";
import { quantile } from "d3";

// Okabe and Ito's hues for colour-blind readers, at a lightness that shows on both themes.
export const BLUE = "#2b83c6";
export const ORANGE = "#e07014";
export const GREEN = "#0f9f79";
export const PINK = "#cc79a7";
export const YELLOW = "#e0bc1c";
export const SKY = "#86c8f0";
export const GREY = "#8b9099";

/** The page's own colours, whichever the theme. An exported figure turns them to black and white. */
export const INK = "currentColor";
export const PAPER = "var(--paper, #fff)";

/** A fill's colour and opacity apart, since not every drawing program reads `#rrggbbaa`. */
export function translucent(colour: string): { fill: string; fillOpacity: number } {
  const [, fill = colour, alpha = "ff"] = /^(#\w{6})(\w\w)$/.exec(colour) ?? [];
  return { fill, fillOpacity: parseInt(alpha, 16) / 255 };
}

/** A few extreme values would otherwise take most of the scale. */
const TAIL = 0.02;

export function sequential(values: readonly number[]): ScaleOptions {
  const [low = 0, high = 1] = [TAIL, 1 - TAIL].map((fraction) => quantile(values, fraction));
  return { type: "linear", scheme: "viridis", clamp: true, domain: high > low ? [low, high] : [low - 1, low + 1] };
}

/** Centred on zero, and reaching at least `least` either way so that rounding is not shown as a pattern. */
export function diverging(values: readonly number[], least: number): ScaleOptions {
  const reach = Math.max(least, quantile(values.map(Math.abs), 1 - TAIL) ?? 0);
  return { type: "linear", scheme: "burd", clamp: true, domain: [-reach, reach] };
}

import type { Point } from "../photographs/geometry.js";

const DASHES = 6;

export const pair = ([x, y]: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

/** SVG path data for a residual. One that is cut short is dashed, so that nobody measures it against the bar. */
export function residualPath(from: Point, by: Point, isCut: boolean): string {
  if (!isCut) return `M${pair(from)}l${pair(by)}`;
  const step = pair([by[0] / (2 * DASHES - 1), by[1] / (2 * DASHES - 1)]);
  return `M${pair(from)}l${step}${`m${step}l${step}`.repeat(DASHES - 1)}`;
}

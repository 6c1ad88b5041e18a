import type { ScaleOptions } from "@observablehq/plot";
import { extent, pairs, range } from "d3";

/** Finest first. */
const STEPS = [[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8], [1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];
const ROOM = 1.3;

/** A logarithmic axis about `lengthPx` long. Plot's own ticks crowd at the top of each decade. */
export function logAxis(
  values: readonly number[],
  lengthPx: number,
  labelPx = 44,
): ScaleOptions & { domain: number[] } {
  const [least = 1, most = 1] = extent(values.filter((value) => value > 0));
  const [low, high] = [least / ROOM, most * ROOM];
  const pxPerDecade = lengthPx / Math.log10(high / low);
  const fits = (steps: number[]): boolean =>
    pairs([...steps, 10]).every(([from, to]) => pxPerDecade * Math.log10(to / from) >= labelPx);
  const steps = STEPS.find(fits) ?? [1];
  const ticks = range(Math.floor(Math.log10(low)), Math.log10(high), Math.ceil(labelPx / pxPerDecade))
    .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
    .filter((tick) => tick >= low && tick <= high);
  const tickFormat = (tick: number): string => tick.toLocaleString("en", { maximumSignificantDigits: 2 });
  return { type: "log", domain: [low, high], ticks, tickFormat };
}

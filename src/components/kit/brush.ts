import type { Scale } from "@observablehq/plot";
import { brush, brushX, type BrushSelection, type D3BrushEvent, select } from "d3";
import { setChoices } from "./choices.js";
import { dateOfMjd, mjdOfDate, type Panel } from "./panel.js";
import type { Range } from "./sql.js";
import { workshop } from "./workshop.js";

/** A range choice by name, and its present value. */
export type Brushed = readonly [choice: string, range: Range | null];

/** Between an axis's pixels and the range held in a choice. Dates are held as Modified Julian Dates. */
interface Axis {
  extent: number[];
  pixels: number[] | null;
  textOf(pixels: number[]): string;
}

const ascending = (values: number[]): number[] => values.sort((a, b) => a - b);

function axisOf(panel: Panel, direction: "x" | "y", chosen: Range | null): Axis {
  const { apply, invert, range, type } = panel.scale(direction) as Required<Scale>;
  const extent = ascending([...range]);
  const valueOf = (pixel: number): number => (type === "utc" ? mjdOfDate(invert(pixel)) : invert(pixel));
  const [least, most] = ascending(extent.map(valueOf));
  const pixelOf = (value: number): number => {
    const within = Math.min(most, Math.max(least, value));
    return apply(type === "utc" ? dateOfMjd(within) : within);
  };
  // No finer than a pixel can tell.
  const decimals = Math.min(8, Math.max(0, Math.ceil(-Math.log10((most - least) / (extent[1] - extent[0])))));
  return {
    extent,
    pixels: chosen && ascending(chosen.map(pixelOf)),
    textOf: (pixels) => ascending(pixels.map((pixel) => +valueOf(pixel).toFixed(decimals))).join(),
  };
}

/** Lets a drag across the panel set the range choice `xChoice`, and `yChoice` if given. A click of the mouse clears them. */
export function withBrush(panel: Panel, [xChoice, xRange]: Brushed, [yChoice, yRange]: Brushed = ["", null]): Panel {
  if (workshop) return panel;
  const x = axisOf(panel, "x", xRange);
  const y = axisOf(panel, "y", yRange);
  // A browser follows a tap with the events of a mouse.
  let isFinger = false;
  panel.addEventListener("pointerdown", ({ pointerType }) => (isFinger = pointerType === "touch"), { capture: true });
  const behaviour = (yChoice ? brush() : brushX())
    .extent([
      [x.extent[0], y.extent[0]],
      [x.extent[1], y.extent[1]],
    ])
    // A finger must still be able to scroll past the figure; it has the fields instead.
    .touchable(false)
    .filter((event) => !isFinger && !event.ctrlKey && !event.button);
  const layer = select(panel).append("g").attr("class", "brush").call(behaviour);
  if (x.pixels || y.pixels) {
    const [across, down] = [x.pixels ?? x.extent, y.pixels ?? y.extent];
    const box = yChoice ? [0, 1].map((end) => [across[end], down[end]]) : across;
    layer.call(behaviour.move, box as BrushSelection);
  }
  behaviour.on("start", () => layer.classed("dragging", true));
  behaviour.on("end", ({ selection }: D3BrushEvent<unknown>) => {
    layer.classed("dragging", false);
    const ends = selection?.map((end) => [end].flat());
    const textAlong = (axis: Axis, index: number): string | null =>
      ends ? axis.textOf(ends.map((end) => end[index])) : null;
    setChoices({ [xChoice]: textAlong(x, 0), ...(yChoice && { [yChoice]: textAlong(y, 1) }) });
  });
  return panel;
}

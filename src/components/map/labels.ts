import * as Plot from "@observablehq/plot";
import { LETTER_PX } from "../kit/legends.js";

export const OUTLINE = "#16181c";
const LINE_PX = 15;

interface Named {
  row: { crater: string };
  x: number;
  y: number;
}

type Box = [left: number, right: number, y: number];

const touch = (a: Box, b: Box): boolean => a[0] < b[1] && b[0] < a[1] && Math.abs(a[2] - b[2]) < LINE_PX;

/**
 * Names beside their spots, `offsetPx` away. The first is always named. Each of the others is named only where that
 * covers no spot among them and no name before it.
 */
export function nameMarks(spots: readonly Named[], width: number, offsetPx: number): Plot.Markish[] {
  const taken = spots.map(({ x, y }): Box => [x - offsetPx / 2, x + offsetPx / 2, y]);
  const sides: Named[][] = [[], []];
  for (const [index, spot] of spots.entries()) {
    const { x, y } = spot;
    const endPx = offsetPx + spot.row.crater.length * LETTER_PX + 6;
    const boxes: Box[] = [
      [x + offsetPx, x + endPx, y],
      [x - endPx, x - offsetPx, y],
    ];
    const isFree = (box: Box): boolean => index === 0 || !taken.some((other) => touch(box, other));
    const found = boxes.findIndex((box) => box[0] >= 0 && box[1] <= width && isFree(box));
    if (found < 0 && index > 0) continue;
    const side = Math.max(0, found);
    sides[side].push(spot);
    taken.push(boxes[side]);
  }
  return sides.map((named, side) =>
    Plot.text(named, {
      x: "x",
      y: "y",
      text: ({ row }: Named) => row.crater,
      textAnchor: side ? "end" : "start",
      dx: side ? -offsetPx : offsetPx,
      fill: "#fff",
      stroke: OUTLINE,
      strokeWidth: 4,
      fontWeight: 600,
    }),
  );
}

import { PAPER } from "./colours.js";
import { svg } from "./dom.js";
import { LETTER_PX } from "./legends.js";

export type Named = readonly [x: number, y: number, text: string];
type Box = readonly [left: number, top: number, right: number, bottom: number];

const [GAP_PX, HALF_LINE_PX] = [8, 8];

/** Writes beside their points the first `most` texts that fit within `frame` and overprint no earlier one. */
export function names(points: readonly Named[], frame: Box, most: number, fill: string, halo = PAPER): SVGElement {
  const taken: Box[] = [];
  const isFree = ([left, top, right, bottom]: Box): boolean =>
    left >= frame[0] &&
    top >= frame[1] &&
    right <= frame[2] &&
    bottom <= frame[3] &&
    taken.every((other) => left > other[2] || right < other[0] || top > other[3] || bottom < other[1]);
  const texts: SVGElement[] = [];
  for (const [x, y, text] of points) {
    if (texts.length >= most) break;
    const lengthPx = text.length * LETTER_PX + GAP_PX;
    const box = [x, x - lengthPx]
      .map((left): Box => [left, y - HALF_LINE_PX, left + lengthPx, y + HALF_LINE_PX])
      .find(isFree);
    if (!box) continue;
    taken.push(box);
    const [anchor, dx] = box[0] === x ? ["start", GAP_PX] : ["end", -GAP_PX];
    texts.push(svg`<text x=${(x + dx).toFixed(1)} y=${(y + 4).toFixed(1)} text-anchor=${anchor}>${text}</text>`);
  }
  return svg`<g aria-label="names" font-size="11" fill=${fill} stroke=${halo} stroke-width="3" stroke-linejoin="round"
    paint-order="stroke">${texts}</g>`;
}

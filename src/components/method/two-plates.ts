import { BLUE, GREY, INK, ORANGE, PAPER } from "../kit/colours.js";
import { svg } from "../kit/dom.js";
import type { Drawing } from "../kit/sheet.js";
import { key } from "../kit/legends.js";
import { share } from "../kit/panel.js";

const HEIGHT = 310;
// prettier-ignore
const STARS = [[-84, -72], [-28, -106], [44, -88], [98, -52], [-106, -8], [80, 14], [-74, 62], [104, 72], [-40, 108], [52, 104]];
// prettier-ignore
const CRATERS = [[-22, -30], [14, -38], [32, -8], [-36, 6], [-4, -4], [20, 26], [-14, 36]];
const FLASH_SHIFTS = [-14, 0, 14];

/** A lamp's place in the first panel. */
interface Lamp {
  plate: "star" | "lunar";
  x: number;
  y: number;
}

const dot = ([x, y]: number[], radius: number, fill: string): SVGElement =>
  svg`<circle cx=${x} cy=${y} r=${radius} fill=${fill} />`;

function sheet(width: number, title: string, content: unknown[]): SVGSVGElement {
  return svg`<svg width=${width} height=${HEIGHT} viewBox="0 0 ${width} ${HEIGHT}" font-size="12" text-anchor="middle"
    fill=${INK} aria-label=${title}><text x=${width / 2} y="20" font-weight="600">${title}</text>
    <g transform="translate(${width / 2},168)">${content.flat()}</g></svg>`;
}

function square(half: number, fill: string): SVGElement {
  return svg`<rect x=${-half} y=${-half} width=${2 * half} height=${2 * half} fill=${fill} stroke=${INK} />`;
}

const inTheTelescope = (lamps: readonly Lamp[]): unknown[] => [
  square(134, "none"),
  STARS.map((place) => dot(place, 2.2, INK)),
  square(44, PAPER),
  dot([0, 0], 25, GREY),
  lamps.map(({ plate, x, y }) => dot([x, y], 4.5, plate === "star" ? BLUE : ORANGE)),
  svg`<g><text y="-116">Star plate</text><text y="-51">Lunar plate</text>
    <path d="M-24,58H24m-7,-4l7,4l-7,4" fill="none" stroke=${INK} /><text y="77">follows the Moon</text></g>`,
];

const afterwards = (lamps: readonly Lamp[]): unknown[] => [
  square(134, "none"),
  dot([0, 0], 76, GREY),
  CRATERS.map(
    ([x, y]) => svg`<circle cx=${1.5 * x} cy=${1.5 * y} r="5" fill="none" stroke=${PAPER} stroke-width="1.5" />`,
  ),
  lamps
    .filter(({ plate }) => plate === "lunar")
    .flatMap(({ x, y }) => FLASH_SHIFTS.map((shift) => dot([3 * x + shift, 3 * y], 4.5, ORANGE))),
  svg`<text y="104">one mark a flash</text>`,
];

/** The two plates and their eight lamps, not to scale. */
export const twoPlates =
  (lamps: readonly Lamp[]): Drawing =>
  ({ width }) => [
    key(width, [
      ["Lamps of the star plate", BLUE],
      ["Lamps of the lunar plate", ORANGE],
      ["Stars", INK],
    ]),
    sheet(share(width, 2, 300), "(a) In the telescope", inTheTelescope(lamps)),
    sheet(share(width, 2, 300), "(b) The lunar plate, developed", afterwards(lamps)),
  ];

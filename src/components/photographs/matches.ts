// One picture with the craters measured on it, to be zoomed into and asked for names.
import * as Plot from "@observablehq/plot";
import { least, mean, pointer, sort } from "d3";
import { choose } from "../kit/choices.js";
import type { Choosable } from "../kit/chooser.js";
import { figure } from "../kit/frame.js";
import { key } from "../kit/legends.js";
import { type Named, names } from "../kit/names.js";
import { formatNumber } from "../kit/quantities.js";
import type { Rows } from "../kit/rows.js";
import { type Drawing, WIDTHS_PX } from "../kit/sheet.js";
import { tips } from "../kit/tips.js";
import { type Affine, apply, centring, compose, type Point } from "./geometry.js";
import { type Match, type Picture, placeOf, placesOf, residualMarks, upright } from "./pictures.js";
import { dots, GUIDE, MATCH, pictureBox, REJECT, rings } from "./tile.js";

export const MOST_ZOOM = 12;
const PICK_PX = 16;
const CHOSEN = "#fff";

interface Crater extends Match {
  id: string;
  name: string;
  diameter_km?: number | null;
  reason: string | null;
}

interface MatchOptions {
  magnify: number;
  zoom: number;
  /** The id of the crater that is ringed, and that the zoom closes in on. */
  crater: string | null;
}

/** Zoomed about the chosen crater, or else the middle of them all, as far as the box stays filled. */
function viewOf(picture: Picture, craters: readonly Crater[], { zoom, crater }: MatchOptions, side: number): Affine {
  const whole = upright(picture, side);
  const chosen = craters.filter(({ id }) => id === crater);
  const places = (chosen.length > 0 ? chosen : craters).map((each) => apply(whole, placeOf(each)));
  const reach = side / 2 / zoom;
  const [x, y] = [0, 1].map((axis) => Math.max(reach, Math.min(side - reach, mean(places, (at) => at[axis]) ?? 0)));
  return compose(centring([x, y], zoom, [side / 2, side / 2]), whole);
}

function matchChart(picture: Picture, solved: Crater[], unsolved: Crater[], options: MatchOptions): Drawing {
  const { magnify, zoom, crater } = options;
  return ({ width }) => {
    const size: Point = [width, width];
    const map = viewOf(picture, [...solved, ...unsolved], options, width);
    const at = (each: Crater): Point => apply(map, placeOf(each));
    const isInView = (each: Crater): boolean => at(each).every((px) => px >= 0 && px <= width);
    const shown = [...solved, ...unsolved].filter(isInView);
    const chosen = shown.filter(({ id }) => id === crater);
    const spacingPx = (zoom * width) / Math.sqrt(solved.length + 1);
    const radiusPx = Math.max(0.6, Math.min(2.5, spacingPx / 11));
    const byClaim = sort(
      shown,
      ({ id }) => id !== crater,
      ({ used }) => zoom > 1 && used,
      ({ diameter_km }) => -(diameter_km ?? 0),
    ).map((each): Named => [...at(each), each.name]);
    const marks = [
      residualMarks(solved, map, size, magnify * Math.max(2, Math.min(14, spacingPx / 3))),
      dots(placesOf(shown, map, true), MATCH, radiusPx),
      rings(placesOf(shown, map, false), REJECT, radiusPx + 2.5),
      rings(chosen.map(at), CHOSEN, 6.5),
      // Above the scale bar.
      names(byClaim, [0, 0, width, width - 32], Math.round(width / (zoom > 1 ? 24 : 60)), CHOSEN, "#000"),
    ];
    const inPixels = { x: (each: Crater) => at(each)[0], y: (each: Crater) => at(each)[1] };
    const panel = Plot.plot({
      width,
      height: width,
      margin: 0,
      x: { type: "identity", axis: null },
      y: { type: "identity", axis: null },
      marks: [
        () => pictureBox(picture, map, [0, 0], size, "dim", marks),
        tips(shown, inPixels, ["name", "residual_x_px", "residual_y_px", "statistic", "reason"]),
      ],
    }) as SVGSVGElement;
    panel.setAttribute("font-size", "11");
    const entries = key(width, [
      ["Crater", MATCH],
      shown.some(({ used }) => !used) && ["Rejected", REJECT, "ring"],
      ["Residual", GUIDE, "line"],
    ]);
    return [entries, panel];
  };
}

/** Fills the frame `name`. A click or a tap on a crater chooses it. */
export function exploreMatches(
  name: string,
  picture: Picture,
  craters: Rows<Crater>,
  unsolved: Rows<Crater> | undefined,
  options: MatchOptions,
): void {
  figure(name, unsolved ? { craters, unsolved } : craters, matchChart(picture, craters, unsolved ?? [], options), {
    nothing: "No crater of this picture entered the solution.",
    onDrawn(body, layout) {
      const panel = body.querySelector<SVGSVGElement>(".sheet > svg:last-child");
      const all = [...craters, ...(unsolved ?? [])];
      const map = viewOf(picture, all, options, WIDTHS_PX[layout]);
      panel?.classList.add("choice");
      // Not `click`, which is lost when the tip is redrawn between press and release.
      panel?.addEventListener("pointerup", (event) => {
        const [x, y] = pointer(event, panel);
        const distance = (each: Crater): number => {
          const [u, v] = apply(map, placeOf(each));
          return Math.hypot(u - x, v - y);
        };
        const nearest = least(all, distance);
        if (!event.button && nearest && distance(nearest) <= PICK_PX) choose({ crater: nearest.id });
      });
    },
  });
}

/** What a tip says of the chosen crater, for a reader who has no pointer to hold over it. */
export function matchNote(craters: readonly Crater[], chosen: Choosable | undefined, exposure: string): string {
  if (!chosen) return "";
  const [name, match] = [chosen.name ?? chosen.id, craters.find(({ id }) => id === chosen.id)];
  if (!match)
    return chosen.lack ? `${name} ${chosen.lack}, and is not drawn.` : `${name} was not measured on ${exposure}.`;
  const state = chosen.lack
    ? `It ${chosen.lack}.`
    : `Its residual is ${formatNumber(Math.hypot(match.residual_x_px, match.residual_y_px), 2)} px.`;
  return `${name} is ringed in white. ${state}${match.used ? "" : ` It was rejected here: ${match.reason}.`}`;
}

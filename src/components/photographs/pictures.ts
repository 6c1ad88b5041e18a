import { group, median } from "d3";
import { setChoices } from "../kit/choices.js";
import { key } from "../kit/legends.js";
import { formatNumber } from "../kit/quantities.js";
import { roundDown } from "../kit/scale-bar.js";
import type { Drawing } from "../kit/sheet.js";
import { type Affine, apply, centring, compose, discFromPicture, pictureFromView } from "./geometry.js";
import { type PictureView, type Point, type Solution, turn } from "./geometry.js";
import { bar, dots, GUIDE, lines, MATCH, pictureBox, REJECT, rings, tile } from "./tile.js";

/** A view with its exposure. The solution's columns are null where the exposure could not be placed on the sky. */
export interface Picture extends PictureView, Solution {
  exposure: string;
  view: "moon" | "drawing" | "frame";
  utc: string;
  libration_lon_deg: number;
  libration_lat_deg: number;
  n_craters: number;
}

/** A crater or a star as it was measured. */
export interface Match {
  exposure: string;
  used: boolean;
  x_px: number;
  y_px: number;
  residual_x_px: number;
  residual_y_px: number;
}

export const GAP_PX = 3;
/** Of the box's width. */
const [DISC_SHARE, LONGEST_ARROW] = [0.95, 0.05];
/** Darker than the other marks, since the gallery is not dimmed. */
const GALLERY_DOT = "#0a8fe0";
const LEAST_RESIDUAL_PX = 0.01;

export const isPlaced = (picture: Picture): boolean => picture.plate_a !== null && picture.north_x !== null;
export const placeOf = ({ x_px, y_px }: Pick<Match, "x_px" | "y_px">): Point => [x_px, y_px];

const signed = (degrees: number): string => `${degrees > 0 ? "+" : ""}${formatNumber(degrees, 1)}°`;
export const librationOf = (picture: Picture): string =>
  `l ${signed(picture.libration_lon_deg)}, b ${signed(picture.libration_lat_deg)}`;

/** The whole view as it is stored, in the middle of a box. */
function fitted(view: PictureView, [width, height]: Point): Affine {
  const middle = apply(pictureFromView(view), [view.width / 2, view.height / 2]);
  return centring(middle, Math.min(width / view.width, height / view.height) / view.step_px, [width / 2, height / 2]);
}

/** The Moon north up in a square box. */
function upright(picture: Picture, side: number): Affine {
  if (!isPlaced(picture)) return fitted(picture, [side, side]);
  return compose(centring([0, 0], (DISC_SHARE * side) / 2, [side / 2, side / 2]), discFromPicture(picture));
}

/** Each picture small, with a sample of its craters. A click chooses one. */
export function galleryChart(pictures: readonly Picture[], craters: readonly Match[]): Drawing {
  const byExposure = group(craters, ({ exposure }) => exposure);
  return ({ width }) => {
    const across = Math.min(pictures.length > 4 || pictures.length === 3 ? 3 : 2, width < 500 ? 2 : 3);
    const side = width / across - 2 * GAP_PX;
    return pictures.map((picture) => {
      const { exposure, utc } = picture;
      const map = upright(picture, side);
      const places = (byExposure.get(exposure) ?? []).map((crater) => apply(map, placeOf(crater)));
      const box = pictureBox(picture, map, [GAP_PX, 0], [side, side], "plain", [
        dots(places, GALLERY_DOT, side > 300 ? 1 : 0.8),
      ]);
      const panel = tile(
        width / across,
        side,
        [box],
        [picture.n_craters ? exposure : `${exposure} (not used)`, `${utc} UTC`, librationOf(picture)],
      );
      panel.classList.add("choice");
      panel.addEventListener("click", () => setChoices({ exposure }));
      return panel;
    });
  };
}

/** The residuals as lines from their points, and the bar that gives their scale. */
function residualMarks(matches: readonly Match[], map: Affine, [width, height]: Point, usualPx: number): unknown[] {
  const lengthOf = (match: Match): number => Math.hypot(match.residual_x_px, match.residual_y_px);
  const usual = Math.max(
    LEAST_RESIDUAL_PX,
    median(
      matches.filter(({ used }) => used),
      lengthOf,
    ) ?? 0,
  );
  const [gain, mapScale] = [usualPx / usual, Math.hypot(map[0], map[1])];
  const arrows = (state: boolean): [Point, Point][] =>
    matches
      .filter(({ used }) => used === state)
      .map((match) => {
        const scale = Math.min(gain, (LONGEST_ARROW * width) / lengthOf(match)) / mapScale;
        return [apply(map, placeOf(match)), turn(map, [scale * match.residual_x_px, scale * match.residual_y_px])];
      });
  const barPx = roundDown(60 / gain);
  return [
    lines(arrows(true), GUIDE, 0.8),
    lines(arrows(false), REJECT, 0.8),
    matches.length ? bar([12, height - 10], barPx * gain, `Residual of ${barPx} px`) : null,
  ];
}

const placesOf = (matches: readonly Match[], map: Affine, state: boolean): Point[] =>
  matches.filter(({ used }) => used === state).map((match) => apply(map, placeOf(match)));

/** One picture of the Moon, with every crater that was matched on it and its residual. */
export function matchChart(picture: Picture, craters: readonly Match[], magnify: number): Drawing {
  return ({ width }) => {
    const size: Point = [width, width];
    const map = upright(picture, width);
    const spacingPx = width / Math.sqrt(craters.length + 1);
    const radiusPx = Math.max(0.6, Math.min(2.5, spacingPx / 11));
    const marks = [
      residualMarks(craters, map, size, magnify * Math.max(2, Math.min(14, spacingPx / 3))),
      dots(placesOf(craters, map, true), MATCH, radiusPx),
      dots(placesOf(craters, map, false), REJECT, radiusPx + 0.6),
    ];
    return [
      key(width, [
        ["Crater", MATCH],
        craters.some(({ used }) => !used) && ["Rejected", REJECT],
        ["Residual", GUIDE, "line"],
      ]),
      tile(width, width, [pictureBox(picture, map, [0, 0], size, "dim", marks)], []),
    ];
  };
}

/** The whole frame as it is stored, with the stars that were measured on it. */
export function frameChart(picture: Picture, stars: readonly Match[], magnify: number): Drawing {
  return ({ width }) => {
    const size: Point = [width, Math.round(width * Math.min(1, picture.height / picture.width))];
    const map = fitted(picture, size);
    const marks = [
      rings(placesOf(stars, map, true), MATCH, 6),
      rings(placesOf(stars, map, false), REJECT, 6),
      residualMarks(stars, map, size, (magnify * width) / 50),
    ];
    return [
      key(width, [
        ["Star", MATCH, "ring"],
        stars.some(({ used }) => !used) && ["Rejected", REJECT, "ring"],
        ["Residual", GUIDE, "line"],
      ]),
      tile(width, size[1], [pictureBox(picture, map, [0, 0], size, "plain", marks)], []),
    ];
  };
}

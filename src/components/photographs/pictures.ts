import { group, median, sort } from "d3";
import { choose } from "../kit/choices.js";
import type { FigureOptions } from "../kit/frame.js";
import { key } from "../kit/legends.js";
import { type Named, names } from "../kit/names.js";
import { formatNumber } from "../kit/quantities.js";
import { roundDown } from "../kit/scale-bar.js";
import type { Drawing } from "../kit/sheet.js";
import { residualPath } from "../plates/residual-path.js";
import { type Affine, apply, centring, compose, discFromPicture, pictureFromView } from "./geometry.js";
import { type PictureView, type Point, type Solution, turn } from "./geometry.js";
import { bar, dots, GUIDE, MATCH, path, pictureBox, REJECT, rings, tile } from "./tile.js";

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
export function upright(picture: Picture, side: number): Affine {
  if (!isPlaced(picture)) return fitted(picture, [side, side]);
  return compose(centring([0, 0], (DISC_SHARE * side) / 2, [side / 2, side / 2]), discFromPicture(picture));
}

/** Each picture small, with a sample of its craters. */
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
      return tile(
        width / across,
        side,
        [box],
        [picture.n_craters ? exposure : `${exposure} (not used)`, `${utc} UTC`, librationOf(picture)],
      );
    });
  };
}

/** Makes each picture of the gallery a link, for pointer and keyboard, to the section that shows it large. */
export function galleryLinks(pictures: readonly Picture[], chosen: string): FigureOptions {
  const show = (exposure: string): void => {
    choose({ exposure });
    document.getElementById("one-picture")?.scrollIntoView();
    document.getElementById("choice-exposure")?.focus({ preventScroll: true });
  };
  return {
    onDrawn(body) {
      body.querySelectorAll<SVGSVGElement>(".sheet > svg").forEach((panel, index) => {
        const { exposure } = pictures[index];
        panel.classList.add("choice");
        Object.assign(panel, { tabIndex: 0, role: "link", ariaCurrent: String(exposure === chosen) });
        panel.onclick = () => show(exposure);
        panel.onkeydown = (event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          show(exposure);
        };
      });
    },
  };
}

/** The residuals as lines from their points, and the bar that gives their scale. */
export function residualMarks(
  matches: readonly Match[],
  map: Affine,
  [width, height]: Point,
  usualPx: number,
): unknown[] {
  const lengthOf = (match: Match): number => Math.hypot(match.residual_x_px, match.residual_y_px);
  const kept = matches.filter(({ used }) => used);
  // Where the whole picture was rejected, its rejected points are all there is to set the scale.
  const usual = Math.max(LEAST_RESIDUAL_PX, median(kept.length > 0 ? kept : matches, lengthOf) ?? 0);
  const [gain, mapScale] = [usualPx / usual, Math.hypot(map[0], map[1])];
  const arrows = (state: boolean): string =>
    matches
      .filter(({ used }) => used === state)
      .map((match) => {
        const scale = Math.min(gain, (LONGEST_ARROW * width) / lengthOf(match));
        const by = turn(map, [(scale / mapScale) * match.residual_x_px, (scale / mapScale) * match.residual_y_px]);
        return residualPath(apply(map, placeOf(match)), by, scale < gain);
      })
      .join("");
  const barPx = roundDown(60 / gain);
  return [
    path(arrows(true), GUIDE, 0.8),
    path(arrows(false), REJECT, 0.8),
    matches.length ? bar([12, height - 10], barPx * gain, `Residual of ${barPx} px`) : null,
  ];
}

export const placesOf = (matches: readonly Match[], map: Affine, state: boolean): Point[] =>
  matches.filter(({ used }) => used === state).map((match) => apply(map, placeOf(match)));

/** The whole frame as it is stored, with the stars that were measured on it. */
export function frameChart(picture: Picture, stars: readonly (Match & { id: string })[], magnify: number): Drawing {
  return ({ width }) => {
    const size: Point = [width, Math.round(width * Math.min(1, picture.height / picture.width))];
    const map = fitted(picture, size);
    const labels = sort(stars, ({ used }) => used).map((star): Named => [...apply(map, placeOf(star)), star.id]);
    const marks = [
      rings(placesOf(stars, map, true), MATCH, 6),
      rings(placesOf(stars, map, false), REJECT, 6),
      residualMarks(stars, map, size, (magnify * width) / 50),
      names(labels, [0, 0, width, size[1] - 32], width / 30, "#fff", "#000"),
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

import * as Plot from "@observablehq/plot";
import { median, range } from "d3";
import { MOON_RADIUS_KM } from "../kit/constants.js";
import { BLUE, GREY, ORANGE } from "../kit/colours.js";
import { key } from "../kit/legends.js";
import { panel } from "../kit/panel.js";
import { formatNumber } from "../kit/quantities.js";
import { roundDown } from "../kit/scale-bar.js";
import type { Drawing } from "../kit/sheet.js";
import { tips } from "../kit/tips.js";
import { apply, centring, compose, discFromPicture, invert, type Point, skyFromPicture, turn } from "./geometry.js";
import { GAP_PX, isPlaced, librationOf, type Match, type Picture, placeOf } from "./pictures.js";
import { bar, dots, GUIDE, lines, MATCH, pictureBox, REJECT, rings, tile } from "./tile.js";

/** One crater on one picture. */
export interface Sighting extends Match {
  diameter_km: number | null;
  measured_diameter_km: number | null;
  height_km: number;
  sigma_height_km: number;
  /** From where it would stand on the reference sphere to where it was measured, in standard coordinates. */
  offset_x_arcsec: number;
  offset_y_arcsec: number;
  /** Of the angle between the line of sight and the crater's vertical. */
  sine: number;
  /** The part of the offset that points away from the middle of the disc, and the measurement's error. */
  outward_km: number;
  sigma_km: number;
  /** Why it was rejected. */
  reason: string | null;
}

const MOST_CUT_OUTS = 24;
/** A cut-out spans this many diameters, and at least this many of the median picture's pixels. */
const [DIAMETERS, LEAST_PIXELS] = [2, 24];
const ARM_PX = 7;

const RIM_POINTS = 48;

/** A circle on the ground about a place on the disc, foreshortened towards the limb. In lunar radii. */
function rimAbout([u, v]: Point, diameterKm: number): Point[] {
  const [radius, outward] = [diameterKm / 2 / MOON_RADIUS_KM, Math.atan2(v, u)];
  const [cos, sin, foreshortening] = [Math.cos(outward), Math.sin(outward), Math.sqrt(Math.max(0, 1 - u * u - v * v))];
  return range(RIM_POINTS).map((k): Point => {
    const angle = (2 * Math.PI * k) / RIM_POINTS;
    const [along, across] = [radius * foreshortening * Math.cos(angle), radius * Math.sin(angle)];
    return [u + along * cos - across * sin, v + along * sin + across * cos];
  });
}

function cutOutsOf(
  pictures: readonly Picture[],
  sightings: readonly Sighting[],
): { sighting: Sighting; moon: Picture; drawing: Picture }[] {
  const stride = Math.ceil(sightings.length / MOST_CUT_OUTS);
  return sightings.flatMap((sighting, index) => {
    const [moon, drawing] = ["moon", "drawing"].map((view) =>
      pictures.find((picture) => picture.exposure === sighting.exposure && picture.view === view),
    );
    return moon && drawing && isPlaced(moon) && index % stride === 0 ? { sighting, moon, drawing } : [];
  });
}

/** For the caption: why there are fewer cut-outs than pictures, and why any of them was rejected. */
export function cutOutNote(pictures: readonly Picture[], sightings: readonly Sighting[]): string {
  const [shown, all] = [cutOutsOf(pictures, sightings), pictures.filter(({ view }) => view === "moon")];
  const sample = shown.length < sightings.length ? `, and ${shown.length} of those are shown` : "";
  const count = `It was measured on ${sightings.length} of the ${all.length} pictures${sample}.`;
  const rejections = shown
    .filter(({ sighting }) => !sighting.used)
    .map(({ sighting }) => `Rejected on ${sighting.exposure}: ${sighting.reason}.`);
  return [...(sightings.length > 0 && shown.length < all.length ? [count] : []), ...rejections].join(" ");
}

/** The crater on every picture beside our drawing of it, north up and at one scale, in the order of `sightings`. */
export function cutOutChart(pictures: readonly Picture[], sightings: readonly Sighting[]): Drawing {
  const shown = cutOutsOf(pictures, sightings);
  const kmPerPx = median(
    shown,
    ({ moon }) => MOON_RADIUS_KM * moon.step_px * Math.hypot(...turn(discFromPicture(moon), [1, 0])),
  );
  const spanKm = Math.max(DIAMETERS * (sightings[0]?.diameter_km ?? 0), LEAST_PIXELS * (kmPerPx ?? 1));

  return ({ width }) => {
    const across = (shown.length > 4 ? 3 : 2) - Number(width < 500);
    const side = Math.floor(width / across / 2) - GAP_PX - 2;
    const middle = side / 2;
    const barKm = roundDown(spanKm / 3);
    const tiles = shown.map(({ sighting, moon, drawing }, index) => {
      const [dx, dy] = turn(invert(skyFromPicture(moon)), [sighting.offset_x_arcsec, sighting.offset_y_arcsec]);
      const disc = discFromPicture(moon);
      const onSphere = apply(disc, [sighting.x_px - dx, sighting.y_px - dy]);
      const boxFromDisc = centring(onSphere, (side * MOON_RADIUS_KM) / spanKm, [middle, middle]);
      const map = compose(boxFromDisc, disc);
      const rim = sighting.measured_diameter_km
        ? rimAbout(apply(disc, placeOf(sighting)), sighting.measured_diameter_km)
        : [];
      const fitted = dots(
        rim.map((point) => apply(boxFromDisc, point)),
        MATCH,
        0.9,
      );
      const arms: [Point, Point][] = [
        [
          [middle - ARM_PX, middle],
          [2 * ARM_PX, 0],
        ],
        [
          [middle, middle - ARM_PX],
          [0, 2 * ARM_PX],
        ],
      ];
      const measured = rings([apply(map, placeOf(sighting))], sighting.used ? MATCH : REJECT, 4);
      const scale = index === 0 ? bar([7, side - 6], (barKm * side) / spanKm, `${barKm} km`) : null;
      const boxes = [
        pictureBox(moon, map, [GAP_PX + 1, 0], [side, side], "detail", [lines(arms, GUIDE), measured, fitted]),
        pictureBox(drawing, map, [GAP_PX + 3 + side, 0], [side, side], "detail", [lines(arms, GUIDE), scale]),
      ];
      return tile(width / across, side, boxes, [moon.exposure, librationOf(moon)]);
    });
    const rejected = shown.some(({ sighting }) => !sighting.used);
    return [
      key(width, [
        ["As measured", MATCH, "ring"],
        rejected && ["Rejected", REJECT, "ring"],
        ["At zero height", GUIDE, "plus"],
      ]),
      ...tiles,
    ];
  };
}

/** The crater's outward displacement on each picture, and the line whose slope is its height. */
export function parallaxChart(rows: readonly Sighting[]): Drawing {
  const { height_km = 0, sigma_height_km = 0 } = rows[0] ?? {};
  const at = { x: "sine", y: "outward_km" };
  const errorBar = {
    x: at.x,
    y1: (row: Sighting) => row.outward_km - row.sigma_km,
    y2: (row: Sighting) => row.outward_km + row.sigma_km,
  };
  const [used, rejected] = [true, false].map((state) => rows.filter((row) => row.used === state));
  const slope =
    (km: number): ((sine: number) => number) =>
    (sine) =>
      sine * km;
  const band = { x: Plot.identity, y1: slope(height_km - sigma_height_km), y2: slope(height_km + sigma_height_km) };
  return ({ width }) => [
    key(width, [
      ["Picture", BLUE],
      rejected.length > 0 && ["Rejected", ORANGE, "cross"],
      [`Height of ${formatNumber(height_km, 2)} ± ${formatNumber(sigma_height_km, 2)} km`, GREY, "line"],
    ]),
    panel({
      width,
      x: { label: "Distance from the middle of the disc (radii)", domain: [0, 1] },
      y: { label: "Outward displacement (km)", inset: 10, grid: true },
      marks: [
        Plot.areaY([0, 1], { ...band, fill: GREY, fillOpacity: 0.2 }),
        Plot.line([0, 1], { x: Plot.identity, y: slope(height_km), stroke: GREY }),
        Plot.ruleX(used, { ...errorBar, stroke: BLUE }),
        Plot.dot(used, { ...at, fill: BLUE, r: 3.5 }),
        Plot.dot(rejected, { ...at, stroke: ORANGE, symbol: "times", r: 4 }),
        tips(rows, at, ["exposure", "outward_km", "reason"]),
      ],
    }),
  ];
}

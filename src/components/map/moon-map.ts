import * as Plot from "@observablehq/plot";
import { geoGraticule, geoPath, median } from "d3";
import { MOON_RADIUS_KM } from "../kit/constants.js";
import { diverging, GREY, sequential, YELLOW } from "../kit/colours.js";
import { cloud, strokes } from "../kit/dense.js";
import { svg } from "../kit/dom.js";
import type { Drawing } from "../kit/sheet.js";
import { ASSUMED, isAssumed } from "../kit/heights.js";
import { key, ramp } from "../kit/legends.js";
import { labelOf } from "../kit/quantities.js";
import { roundDown, scaleBar } from "../kit/scale-bar.js";
import { tips, unresolvedTip } from "../kit/tips.js";
import { albedoMark } from "./albedo.js";
import { ellipseOf, ellipsePath, type Errors } from "./ellipses.js";
import { nameMarks, OUTLINE } from "./labels.js";
import { type Region, regionMark } from "./region.js";
import { MEAN_VIEW, type Place, screenOf, type View } from "./view.js";

export interface MapCrater extends Place {
  id: string;
  crater: string;
}

export interface MapOptions {
  /** The column that colours the craters. */
  colour: string;
  /** Makes the colours diverge from zero, reaching at least this far. */
  divergeBy?: number;
  view?: View;
  /** The rows must then hold the columns of `Errors`. */
  ellipses?: boolean;
  /** The id of the crater to single out. */
  chosen?: string;
  /** Ids of others to ring, and to name where there is room. */
  marked?: readonly string[];
  region?: Region;
}

interface Spot {
  row: MapCrater;
  x: number;
  y: number;
}

const MOST_NAMES = 40;
const CLEAR_PX = 90;
const MOST_OUTLINED = 2500;

function ellipseMarks(spots: readonly Spot[], view: View, usualPx: number): Plot.Markish[] {
  const ellipses = spots.map(({ row }) => ellipseOf(row as MapCrater & Errors, view));
  const usualM = median(ellipses, ({ majorM }) => majorM);
  if (!usualM) return [];
  const pxPerM = usualPx / usualM;
  const barM = roundDown(50 / pxPerM);
  return [
    strokes(OUTLINE, () => spots.map(({ x, y }, i) => ellipsePath([x, y], ellipses[i], pxPerM))),
    scaleBar("right", barM * pxPerM, `Ellipses: ${barM.toLocaleString("en", { maximumSignificantDigits: 1 })} m`),
  ];
}

/** Craters on the orthographic near side, over the albedo map. */
export function moonMap(rows: readonly MapCrater[], options: MapOptions): Drawing {
  const { colour, divergeBy, view = MEAN_VIEW, ellipses = false, chosen, marked = [], region } = options;
  const valueOf = (row: MapCrater): number => Reflect.get(row, colour);
  // A height that came from the crater list must not pass for a result.
  const isGrey = (row: MapCrater): boolean => /^(residual_)?height_km$/.test(colour) && isAssumed(row);
  const values = rows.filter((row) => !isGrey(row)).map(valueOf);
  const color = divergeBy ? diverging(values, divergeBy) : sequential(values);
  const markedIds = new Set(marked);

  return (canvas) => {
    const screen = screenOf(view, canvas.width);
    const { width, height, projection } = screen;
    const spots = rows.flatMap((row): Spot[] => {
      const pixel = valueOf(row) === null ? null : screen.pixelOf(row);
      return pixel ? [{ row, x: pixel[0], y: pixel[1] }] : [];
    });
    const isCrowded = spots.length > MOST_OUTLINED;
    const spacingPx = height / Math.sqrt(spots.length + 1);
    const r = Math.max(1.5, Math.min(5, spacingPx / (ellipses ? 8 : isCrowded ? 4.2 : 5.2)));
    const [own, others] = [true, false].map((state) => spots.filter(({ row }) => (row.id === chosen) === state));
    const ringed = others.filter(({ row }) => markedIds.has(row.id));
    // On the whole disc, the names of a crater's satellites would only crowd it.
    const isClear = (spot: Spot): boolean =>
      view.zoom > 1 || own.every(({ x, y }) => Math.hypot(spot.x - x, spot.y - y) > CLEAR_PX);
    const named = spots.length <= MOST_NAMES && view.zoom > 1 ? others : ringed.length <= MOST_NAMES ? ringed : [];
    const pxPerKm = projection.scale() / MOON_RADIUS_KM;
    const barKm = roundDown(width / 7 / pxPerKm);
    const compass = view.zoom === 1 ? [["N", 0, -1] as const, ["E", 1, 0] as const] : [];

    const map = Plot.plot({
      width,
      height,
      margin: 0,
      color,
      x: { type: "identity", axis: null },
      y: { type: "identity", axis: null },
      marks: [
        () => svg`<path d=${geoPath(projection)({ type: "Sphere" })} fill=${GREY} />`,
        albedoMark(screen),
        () =>
          svg`<path d=${geoPath(projection)(geoGraticule().step([30, 30])())} fill="none" stroke="#fff" stroke-opacity="0.3" />`,
        cloud(
          spots.filter(({ row }) => isGrey(row)),
          { x: "x", y: "y", r: 0.6 * r, fill: "#c9ccd1", stroke: OUTLINE },
        ),
        cloud(
          spots.filter(({ row }) => !isGrey(row)),
          {
            x: "x",
            y: "y",
            r,
            fill: ({ row }: Spot) => valueOf(row),
            stroke: r > 2 && !isCrowded ? OUTLINE : undefined,
          },
        ),
        ellipses ? ellipseMarks(spots, view, Math.max(3, Math.min(16, spacingPx / 3))) : null,
        region && regionMark(screen, region),
        Plot.dot(ringed, { x: "x", y: "y", r: r + 2, stroke: OUTLINE, strokeWidth: 2.2 }),
        Plot.dot(ringed, { x: "x", y: "y", r: r + 2, stroke: "#fff", strokeWidth: 1 }),
        Plot.dot(own, { x: "x", y: "y", r: r + 5, stroke: OUTLINE, strokeWidth: 4.5 }),
        Plot.dot(own, { x: "x", y: "y", r: r + 5, stroke: YELLOW, strokeWidth: 2.5 }),
        nameMarks([...own, ...named.filter(isClear)], width, r + 9),
        Plot.text(compass, {
          text: ([letter]) => letter,
          x: ([, right]) => width / 2 + right * (screen.baseRadiusPx + 10),
          y: ([, , down]) => height / 2 + down * (screen.baseRadiusPx + 10),
        }),
        scaleBar("left", barKm * pxPerKm, `${barKm} km`),
        tips(
          spots.map(({ row }) => row),
          { x: spots.map(({ x }) => x), y: spots.map(({ y }) => y) },
          ["crater", "lon_deg", "lat_deg", colour, ...unresolvedTip(rows)],
        ),
      ],
    }) as SVGSVGElement;
    map.setAttribute("font-size", "12");
    map.classList.add("map");
    return [
      map,
      ...(values.length ? [ramp(width, color, labelOf(colour), colour === "n_exposures")] : []),
      ...(values.length < rows.length ? [key(width, [ASSUMED], "centre")] : []),
    ];
  };
}

import * as Plot from "@observablehq/plot";
import { extent, median, range, sort } from "d3";
import { BLUE, GREEN, GREY, INK, ORANGE, PINK } from "../kit/colours.js";
import { cloud, strokes } from "../kit/dense.js";
import type { Canvas, Drawing } from "../kit/sheet.js";
import { key, type Shape } from "../kit/legends.js";
import { type Named, names } from "../kit/names.js";
import { formatNumber } from "../kit/quantities.js";
import { LEAST_ARCSEC, panel } from "../kit/panel.js";
import { roundDown, scaleBar } from "../kit/scale-bar.js";
import { residualPath } from "./residual-path.js";
import type { Point } from "../photographs/geometry.js";
import { tips } from "../kit/tips.js";

export interface PlatePoint {
  kind: "star" | "mark" | "crater" | "limb";
  name: string;
  used: boolean;
  standard_x_arcsec: number;
  standard_y_arcsec: number;
  residual_x_arcsec: number;
  residual_y_arcsec: number;
}

/** A rejected crater that has no residual. */
type Unsolved = Pick<PlatePoint, "name" | "standard_x_arcsec" | "standard_y_arcsec">;

/** Null on a calibration. */
export type Disc = Record<"moon_x_arcsec" | "moon_y_arcsec" | "moon_radius_arcsec", number | null>;

const KINDS = {
  star: ["Star", INK, "dot"],
  mark: ["Light mark", GREEN, "diamond"],
  crater: ["Crater", BLUE, "dot"],
  limb: ["Limb point", PINK, "ring"],
} satisfies Record<string, [string, string, Shape]>;

const AT = { x: "standard_x_arcsec", y: "standard_y_arcsec" } as const;
const WIDEST_FRAME_PX = 560;
/** As a share of the figure's width. */
const LONGEST = 0.09;
const MOST_NAMED = 12;

const lengthOf = (point: PlatePoint): number => Math.hypot(point.residual_x_arcsec, point.residual_y_arcsec);

const isCut = (canvas: Canvas, point: PlatePoint, pxPerArcsec: number): boolean =>
  lengthOf(point) * pxPerArcsec > LONGEST * canvas.width;

function vectors(canvas: Canvas, points: readonly PlatePoint[], stroke: string, pxPerArcsec: number): Plot.Markish {
  return strokes(stroke, ({ x = Number, y = Number }) =>
    points.map((point) => {
      const scale = Math.min(pxPerArcsec, (LONGEST * canvas.width) / lengthOf(point));
      // East is to the left and north is up, as on the sky.
      const by: Point = [-scale * point.residual_x_arcsec, -scale * point.residual_y_arcsec];
      return residualPath([x(point[AT.x]), y(point[AT.y])], by, isCut(canvas, point, pxPerArcsec));
    }),
  );
}

function outlineOf({ moon_x_arcsec: x, moon_y_arcsec: y, moon_radius_arcsec: radius }: Disc): number[][] {
  if (x === null || y === null || radius === null) return [];
  return range(121).map((step) => [
    x + radius * Math.cos((step * Math.PI) / 60),
    y + radius * Math.sin((step * Math.PI) / 60),
  ]);
}

/** Points in their places on the sky with their residuals magnified, and the ephemeris's disc. */
export function plateChart(
  points: readonly PlatePoint[],
  disc: Disc,
  magnify: number,
  unsolved: readonly Unsolved[] = [],
): Drawing {
  const outline = outlineOf(disc);
  const places = [...outline, ...points.map((point) => [point[AT.x], point[AT.y]])];
  const ends = [0, 1].map((axis) => extent(places, (place) => place[axis]).map((end = 0) => end));
  const reach = 0.57 * Math.max(1, ...ends.map(([low, high]) => high - low));
  const [across, up] = ends.map(([low, high]) => [(low + high) / 2 - reach, (low + high) / 2 + reach]);
  const rejected = points.filter(({ used }) => !used);
  const usedOf = (kind: string): PlatePoint[] => points.filter((point) => point.used && point.kind === kind);
  const [stars, marks, craters, limb] = Object.keys(KINDS).map(usedOf);
  // Where the whole exposure was rejected, its rejected points are all there is to set the scale.
  const scaling = rejected.length < points.length ? [stars, marks, craters, limb] : [rejected];
  const usual = Math.max(LEAST_ARCSEC, ...scaling.map((kind) => median(kind, lengthOf) ?? 0));
  const labelled = [
    ...(rejected.length < points.length ? sort(rejected, (point) => -lengthOf(point)) : []).map((point) => ({
      ...point,
      name: `${point.name}, ${formatNumber(lengthOf(point), 1)}″`,
    })),
    ...unsolved,
  ];
  const labels: Plot.RenderFunction = (_, { x = Number, y = Number }, __, frame) =>
    names(
      labelled.map((point): Named => [x(point[AT.x]), y(point[AT.y]), point.name]),
      [frame.marginLeft, frame.marginTop, frame.width - frame.marginRight, frame.height - frame.marginBottom - 32],
      MOST_NAMED,
      INK,
    );

  return (canvas) => {
    const side = Math.min(canvas.width, WIDEST_FRAME_PX);
    const spacingPx = side / Math.sqrt(points.length);
    const pxPerArcsec = (magnify * Math.max(4, Math.min(side / 28, spacingPx / 2.5))) / usual;
    const crossSize = rejected.length > 50 ? { r: 2.2, strokeWidth: 1 } : { r: 4.5, strokeWidth: 1.8 };
    const barArcsec = roundDown(50 / pxPerArcsec);
    return [
      key(canvas.width, [
        ...Object.entries(KINDS).map(([kind, entry]) => usedOf(kind).length > 0 && entry),
        rejected.length + unsolved.length > 0 && ["Rejected", ORANGE, "cross"],
        outline.length > 0 && ["The Moon, from the ephemeris", GREY, "line"],
      ]),
      panel({
        width: canvas.width,
        aspect: 1,
        widestFrame: WIDEST_FRAME_PX,
        marginLeft: reach < 9000 ? 72 : 80,
        x: { label: "Standard X, east to the left (″)", domain: across, reverse: true },
        y: { label: "Standard Y, north (″)", domain: up },
        marks: [
          Plot.line(outline, { stroke: GREY, strokeWidth: 1 }),
          vectors(canvas, craters, BLUE, pxPerArcsec),
          cloud(craters, { ...AT, fill: BLUE, r: spacingPx < 12 ? 0.8 : 1.6 }),
          vectors(canvas, limb, PINK, pxPerArcsec),
          Plot.dot(limb, { ...AT, stroke: PINK, r: 2.4, strokeWidth: 1.2 }),
          vectors(canvas, marks, GREEN, pxPerArcsec),
          Plot.dot(marks, { ...AT, stroke: GREEN, symbol: "diamond2", r: 4, strokeWidth: 1.2 }),
          vectors(canvas, stars, INK, pxPerArcsec),
          Plot.dot(stars, { ...AT, fill: INK, r: 2.8 }),
          vectors(canvas, rejected, ORANGE, pxPerArcsec),
          Plot.dot([...rejected, ...unsolved], { ...AT, stroke: ORANGE, symbol: "times", ...crossSize }),
          labels,
          scaleBar("left", barArcsec * pxPerArcsec, `Residual of ${barArcsec}″`),
          tips([...points, ...unsolved], AT, [
            "name",
            "kind",
            "residual_x_arcsec",
            "residual_y_arcsec",
            "statistic",
            "reason",
          ]),
        ],
      }),
    ];
  };
}

import * as Plot from "@observablehq/plot";
import { type Brushed, withBrush } from "../kit/brush.js";
import { BLUE, GREY, sequential } from "../kit/colours.js";
import type { Drawing } from "../kit/sheet.js";
import { ramp } from "../kit/legends.js";
import { corner, dateAxis, dateOfMjd, headroom, LEAST_ARCSEC, panel, share } from "../kit/panel.js";
import { labelOf } from "../kit/quantities.js";
import type { Range } from "../kit/sql.js";
import { tips } from "../kit/tips.js";
import { DISC, discOutline } from "../map/disc.js";

interface Group {
  rms_arcsec: number;
}

interface ExposureGroup extends Group {
  tt_mjd: number;
  zenith_distance_deg: number;
}

const within = (value: number, range: Range | null): boolean => !range || (value >= range[0] && value <= range[1]);

const rmsAxis = (rows: readonly Group[]): Plot.ScaleOptions => ({
  label: labelOf("rms_arcsec"),
  domain: headroom(
    rows.map((row) => row.rms_arcsec),
    LEAST_ARCSEC,
  ),
  grid: true,
});

/** Each exposure's rms against its date and zenith distance, with brushes for the choices `mjd` and `zenith`. */
export function exposureTrends(rows: readonly ExposureGroup[], mjd: Range | null, zenith: Range | null): Drawing {
  const passes = (row: ExposureGroup): boolean => within(row.tt_mjd, mjd) && within(row.zenith_distance_deg, zenith);
  const [selected, others] = [true, false].map((state) => rows.filter((row) => passes(row) === state));
  const trend = (
    width: number,
    letter: string,
    x: Plot.ChannelValue,
    axis: Plot.ScaleOptions,
    choice: Brushed,
  ): SVGSVGElement => {
    const at = { x, y: "rms_arcsec" };
    const marks = [
      Plot.dot(others, { ...at, stroke: GREY, strokeWidth: 1, r: 2.2 }),
      Plot.dot(selected, { ...at, fill: BLUE, r: 2.6 }),
      tips(rows, at, ["exposure", "measurements", "rms_arcsec"]),
      corner(letter),
    ];
    return withBrush(panel({ width, height: 260, x: axis, y: rmsAxis(rows), marks }), choice);
  };
  return ({ width }) => [
    trend(share(width, 2), "a", (row: ExposureGroup) => dateOfMjd(row.tt_mjd), dateAxis(rows), ["mjd", mjd]),
    trend(share(width, 2), "b", "zenith_distance_deg", { label: labelOf("zenith_distance_deg"), domain: [0, 90] }, [
      "zenith",
      zenith,
    ]),
  ];
}

/** Rms by the Sun's altitude at the crater, with a brush for the choice `sun`. */
export function sunTrend(rows: readonly (Group & { from_deg: number })[], sun: Range | null): Drawing {
  const domain = [Math.min(0, ...rows.map((row) => row.from_deg)), 90];
  const marks = [
    Plot.rectY(rows, { x1: "from_deg", x2: "to_deg", y: "rms_arcsec", fill: BLUE, insetLeft: 0.5, insetRight: 0.5 }),
  ];
  return ({ width }) => [
    withBrush(
      panel({ width, height: 220, x: { label: labelOf("sun_altitude_deg"), domain }, y: rmsAxis(rows), marks }),
      ["sun", sun],
    ),
  ];
}

/** Rms by place on the disc, with a brush for the choices `xi` and `eta`. */
export function discTrend(rows: readonly Group[], xi: Range | null, eta: Range | null): Drawing {
  const values = rows.map((row) => row.rms_arcsec);
  const color = sequential(values.some((value) => value > LEAST_ARCSEC) ? values : [0, LEAST_ARCSEC]);
  const cells = {
    x1: "xi_from_km",
    x2: "xi_to_km",
    y1: "eta_from_km",
    y2: "eta_to_km",
    fill: "rms_arcsec",
    inset: 0.5,
  };
  return ({ width }) => {
    const options = { ...DISC, width, widestFrame: 390 };
    return [
      withBrush(panel({ ...options, color, marks: [Plot.rect(rows, cells), discOutline()] }), ["xi", xi], ["eta", eta]),
      ramp(width, color, labelOf("rms_arcsec")),
    ];
  };
}

import type { Crater } from "../../campaign/types.js";
import type { Content } from "../../formats/write/content.js";
import { csvCell } from "../../formats/write/csv.js";
import type { Row } from "../../formats/write/row.js";
import type { Star } from "../../sky/types.js";
import { formatInstant } from "../../time/instant.js";
import type { MeasuredPoint } from "../measured-picture.js";
import type { Run } from "../run.js";
import type { Entry } from "./entries.js";

const lineOf = (cells: readonly Row[string][]): string => `${cells.map((cell) => csvCell(cell ?? null)).join(",")}\n`;

/** Leaves out the columns that no row fills. */
export function csv(rows: readonly Row[]): string {
  const names = Object.keys(rows[0]).filter((name) => rows.some((row) => (row[name] ?? null) !== null));
  return [names, ...rows.map((row) => names.map((name) => row[name]))].map(lineOf).join("");
}

export const isStarTied = ({ measured }: Entry): boolean => measured.stars.length > 0;

export function exposureRows(entries: readonly Entry[]): Row[] {
  const anyCorrected = entries.some(({ measured }) => measured.timing.clockCorrectionS !== 0);
  return entries.map((entry) => {
    const { source, measured } = entry;
    const { utc, clockCorrectionS, sigmaS } = measured.timing;
    return {
      exposure: entry.exposure,
      kind: isStarTied(entry) ? "moon" : "photograph",
      time: `${formatInstant(utc, 3)}Z`,
      clock_correction_s: anyCorrected ? clockCorrectionS : null,
      time_sigma_s: sigmaS && Number(sigmaS.toPrecision(2)),
      site: entry.site,
      instrument: entry.instrument,
      // A spreadsheet would take such a name for a formula.
      image: /^[=+\-@]/.test(source.name) ? `./${source.name}` : source.name,
      centre_x_px: (source.width - 1) / 2,
      centre_y_px: (source.height - 1) / 2,
      patch_radius_px: measured.patchRadiusPx,
      temperature_c: source.weather.temperatureC,
      pressure_hpa: source.weather.pressureHpa,
      humidity_percent: source.weather.humidity && Number((100 * source.weather.humidity).toFixed(1)),
    };
  });
}

export function plateRows({ exposure, measured }: Entry): Row[] {
  const rowOf = (kind: string, { id, xPx, yPx, sigmaPx, diameterKm, sigmaDiameterKm = 0 }: MeasuredPoint): Row => ({
    exposure,
    kind,
    id,
    x_px: xPx.toFixed(3),
    y_px: yPx.toFixed(3),
    sigma_px: Math.max(sigmaPx, 0.001).toFixed(3),
    measured_by: kind === "crater" ? measured.measuredBy : null,
    diameter_km: diameterKm?.toFixed(3),
    sigma_diameter_km: diameterKm ? Math.max(sigmaDiameterKm, 0.001).toFixed(3) : null,
  });
  return [
    ...measured.stars.map((star) => rowOf("star", star)),
    ...measured.craters.map((each) => rowOf("crater", each)),
  ];
}

const PLATE_COLUMNS = ["exposure", "kind", "id", "x_px", "y_px", "sigma_px", "measured_by"];

/** A picture at a time, made when it is written. */
export function platesCsv(entries: readonly Entry[]): Content {
  const hasRims = entries.some(({ measured }) => measured.measuredBy === "rim");
  const names = hasRims ? [...PLATE_COLUMNS, "diameter_km", "sigma_diameter_km"] : PLATE_COLUMNS;
  return {
    *[Symbol.iterator]() {
      yield Buffer.from(lineOf(names));
      for (const entry of entries)
        yield Buffer.from(
          plateRows(entry)
            .map((row) => lineOf(names.map((name) => row[name])))
            .join(""),
        );
    },
  };
}

/** The gazetteer's own, and 3 m on the Moon. */
const FINE_DECIMALS = 4;
const MOST_DECIMALS = 8;

const decimalsOf = (deg: number): number => deg.toFixed(MOST_DECIMALS).replace(/0+$/, "").split(".")[1].length;

/**
 * The reduction takes a place to be no better than its digits. A patch is matched at the very place that is listed,
 * however round; but a rim's centre is known only as well as the user typed it.
 */
export function craterRows(craters: readonly Crater[], run?: Pick<Run, "match" | "selection">): Row[] {
  const typed = new Map(run?.match === "rims" ? run.selection.own.map(({ id, decimals }) => [id, decimals]) : []);
  return craters.map(({ id, name, lonDeg, latDeg, radiusKm, diameterKm, sigmaKm }) => {
    const decimals = Math.max(
      Math.min(typed.get(id) ?? Infinity, FINE_DECIMALS),
      decimalsOf(lonDeg),
      decimalsOf(latDeg),
    );
    return {
      id,
      name,
      lon_deg: lonDeg.toFixed(decimals),
      lat_deg: latDeg.toFixed(decimals),
      radius_km: radiusKm.toFixed(3),
      diameter_km: diameterKm,
      sigma_km: sigmaKm === Infinity ? "free" : sigmaKm,
    };
  });
}

/** For stars on the ICRS. */
export function starRows(stars: readonly Star[]): Row[] {
  return stars.map(({ id, raDeg, decDeg, properMotion, parallaxMas, epochYear, mag }) => ({
    id,
    ra_deg: raDeg,
    dec_deg: decDeg,
    pmra_mas_yr: properMotion?.raMasYr,
    pmdec_mas_yr: properMotion?.decMasYr,
    parallax_mas: parallaxMas,
    epoch: epochYear,
    mag,
  }));
}

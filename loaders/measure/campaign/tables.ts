import { csvFormatRows } from "d3-dsv";
import type { Content } from "../../formats/write/content.js";
import type { Star } from "../../sky/types.js";
import { formatInstant } from "../../time/instant.js";
import { cratersOnTerrain } from "../gazetteer.js";
import type { MeasuredPoint } from "../measured-picture.js";
import type { Entry } from "./entries.js";

type Cell = string | number | null | undefined;

/** Leaves out the columns that no row fills. */
function csv(rows: readonly Record<string, Cell>[]): string {
  const names = Object.keys(rows[0]).filter((name) => rows.some((row) => (row[name] ?? null) !== null));
  return `${csvFormatRows([names, ...rows.map((row) => names.map((name) => String(row[name] ?? "")))])}\n`;
}

export const isStarTied = ({ measured }: Entry): boolean => measured.stars.length > 0;

export function exposuresCsv(entries: readonly Entry[]): string {
  const anyCorrected = entries.some(({ measured }) => measured.timing.clockCorrectionS !== 0);
  return csv(
    entries.map((entry) => {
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
        temperature_c: source.weather.temperatureC,
        pressure_hpa: source.weather.pressureHpa,
        humidity_percent: source.weather.humidity && Number((100 * source.weather.humidity).toFixed(1)),
      };
    }),
  );
}

const PLATE_COLUMNS = ["exposure", "kind", "id", "x_px", "y_px", "sigma_px"];

/** A picture at a time, made when it is written. */
export function platesCsv(entries: readonly Entry[]): Content {
  const linesOf = (rows: string[][]): Uint8Array => Buffer.from(`${csvFormatRows(rows)}\n`);
  const rowsOf = (exposure: string, kind: string, points: readonly MeasuredPoint[]): string[][] =>
    points.map(({ id, xPx, yPx, sigmaPx }) => [
      exposure,
      kind,
      id,
      ...[xPx, yPx, Math.max(sigmaPx, 0.001)].map((px) => px.toFixed(3)),
    ]);
  return {
    *[Symbol.iterator]() {
      yield linesOf([PLATE_COLUMNS]);
      for (const { exposure, measured } of entries)
        yield linesOf([...rowsOf(exposure, "star", measured.stars), ...rowsOf(exposure, "crater", measured.craters)]);
    },
  };
}

export function cratersCsv(entries: readonly Entry[]): string {
  const ids = new Set<string>();
  for (const { measured } of entries) for (const { id } of measured.craters) ids.add(id);
  return csv(
    cratersOnTerrain()
      .filter(({ id }) => ids.has(id))
      .map(({ id, name, lonDeg, latDeg, radiusKm, diameterKm }) => ({
        id,
        name,
        lon_deg: lonDeg,
        lat_deg: latDeg,
        radius_km: radiusKm.toFixed(3),
        diameter_km: diameterKm,
      })),
  );
}

/** For stars of the shipped list, which are on the ICRS. */
export function starsCsv(stars: readonly Star[]): string {
  return csv(
    stars.map(({ id, raDeg, decDeg, properMotion, parallaxMas, epochYear, mag }) => ({
      id,
      ra_deg: raDeg,
      dec_deg: decDeg,
      pmra_mas_yr: properMotion?.raMasYr,
      pmdec_mas_yr: properMotion?.decMasYr,
      parallax_mas: parallaxMas,
      epoch: epochYear,
      mag,
    })),
  );
}

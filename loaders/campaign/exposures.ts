import { inputError } from "../problems.js";
import { coordinateColumns, coordinateSpec, filledColumn } from "./coordinates.js";
import { IdIndex } from "./ids.js";
import { kindAt } from "./kinds.js";
import { LIMITS } from "./limits.js";
import type { DateOrder } from "./parse/date.js";
import type { Reading } from "./reading.js";
import type { CampaignFile } from "./settings/read.js";
import { angleReader, DEGREE_UNITS, RA_UNITS } from "./table/angles.js";
import type { Column } from "./table/column.js";
import { readTable } from "./table/read.js";
import type { Table } from "./table/table.js";
import { TIME_COLUMNS, TimeReader, type TypedTime } from "./table/times.js";
import type { Exposure } from "./types.js";
import { readWeather, WEATHER_COLUMNS } from "./weather.js";
import { quoted, some } from "./wording.js";

export const EXPOSURE_COLUMN = { names: ["exposure", "exposure_id"], required: true } as const;
const KINDS = ["moon", "calibration", "photograph"] as const;
const SECONDS = { s: 1, sec: 1, seconds: 1, ms: 0.001 };

/** A row of the exposures table. `kind` and `time` are null where they could not be read. */
export type LoggedExposure = Omit<
  Exposure,
  "kind" | "clock" | "timeAsTyped" | "starPlate" | "lunarPlate" | "flashes"
> & {
  kind: Exposure["kind"] | null;
  time: TypedTime | null;
};

export interface ExposureLog {
  /** Numbered as in `index`. */
  exposures: LoggedExposure[];
  index: IdIndex;
  dateOrder: DateOrder | null;
}

/** Whether a row has both halves of a pair. One half alone is an error. */
function hasPair(table: Table, row: number, halves: readonly (Column | null)[], names: string): boolean {
  const given = halves.filter((column) => column && !column.isBlank(row)).length;
  if (given === 1) table.error(row, "value", `${names} go together, but only one of them is given`);
  return given === 2;
}

function resolveCalibrations({ exposures, index }: ExposureLog, reading: Reading): void {
  for (const exposure of exposures) {
    if (exposure.calibration === null) continue;
    const named = exposures[index.find(exposure.calibration)];
    if (!named)
      reading.error("unknown-id", `calibration names an ${index.explain(exposure.calibration)}`, exposure.source);
    else if (named.kind && named.kind !== "calibration") {
      const message = `calibration ${quoted(named.id)} is of kind ${named.kind}; expected an exposure of kind calibration`;
      reading.error("calibration", message, exposure.source);
    } else exposure.calibration = exposure.kind === "calibration" || exposure.kind === "photograph" ? null : named.id;
  }
}

export function readExposures(path: string, { settings, clock }: CampaignFile, reading: Reading): ExposureLog {
  const { pixelMm } = settings.instrument;
  const layout = {
    exposure: EXPOSURE_COLUMN,
    kind: { names: ["kind", "type"], required: true },
    calibration: { names: ["calibration"], oftenBlank: true },
    ...TIME_COLUMNS,
    correction: {
      names: ["clock_correction"],
      units: SECONDS,
      defaultUnit: "s",
      range: [-86400, 86400],
      resembles: /clock|corr|поправ/,
    },
    deltaT: { names: ["delta_t", "δt"], units: SECONDS, defaultUnit: "s", range: [-100, 1000] },
    ra: { names: ["centre_ra", "ra"], units: RA_UNITS, defaultUnit: "deg" },
    dec: { names: ["centre_dec", "dec"], units: DEGREE_UNITS, defaultUnit: "deg" },
    x: coordinateSpec("centre_x", pixelMm),
    y: coordinateSpec("centre_y", pixelMm),
    ...WEATHER_COLUMNS,
  } as const;
  const table = readTable(path, layout, reading, { sheet: "exposures" });
  if (table.rowCount === 0) throw inputError("table", "there are no exposures under the header", table.headerSource);
  if (table.rowCount > LIMITS.exposures) {
    throw inputError("limit", `more than the limit of ${LIMITS.exposures} exposures`, table.source(LIMITS.exposures));
  }
  // Most columns here are optional, so one under an unforeseen name would be missed in silence.
  if (table.ignored.length > 0) {
    reading.notice("column", `columns that are not used: ${some(table.ignored.map(quoted), 10)}`, table.headerSource);
  }
  const [ids, kinds] = [table.column("exposure"), table.column("kind")];
  const [calibration, correction, deltaT, ra, dec] = (
    ["calibration", "correction", "deltaT", "ra", "dec"] as const
  ).map((field) => table.optional(field));
  const [raOf, decOf] = [ra && angleReader(ra, "right-ascension"), dec && angleReader(dec, "latitude")];
  const [xs, ys] = [coordinateColumns(table, "x"), coordinateColumns(table, "y")];
  const times = new TimeReader(table, clock);
  const weather = readWeather(table, ids, settings.site.heightM);
  const log: ExposureLog = { exposures: [], index: new IdIndex("exposure", table.file), dateOrder: times.dateOrder };
  const uncorrected: LoggedExposure[] = [];

  for (let row = 0; row < table.rowCount; row++) {
    const id = ids.id(row);
    if (id === null || !log.index.add(id, ids, row)) continue;
    const [x, y] = [filledColumn(xs, row), filledColumn(ys, row)];
    const exposure: LoggedExposure = {
      id,
      kind: KINDS[kindAt(kinds, row, KINDS)] ?? null,
      calibration: calibration && !calibration.isBlank(row) ? calibration.text(row) : null,
      time: times.read(row),
      clockCorrectionS: correction?.optionalNumber(row) ?? 0,
      deltaTS: deltaT?.optionalNumber(row) ?? null,
      centreOnSky: hasPair(table, row, [ra, dec], "centre_ra_deg and centre_dec_deg")
        ? { raDeg: raOf?.(row) ?? NaN, decDeg: decOf?.(row) ?? NaN }
        : null,
      centreOnPlate: hasPair(table, row, [x, y], "centre_x_mm and centre_y_mm")
        ? { xMm: x?.number(row) ?? NaN, yMm: y?.number(row) ?? NaN }
        : null,
      weather: weather[row],
      source: table.source(row),
    };
    log.exposures.push(exposure);
    if (correction?.isBlank(row)) uncorrected.push(exposure);
  }
  if (uncorrected.length > 0 && uncorrected.length < log.exposures.length) {
    const message = `${some(uncorrected.map(({ id }) => id))}: no clock correction is given, though other exposures have one; 0 s is assumed`;
    reading.warn("clock-correction", message, uncorrected[0].source);
  }
  if (log.exposures.some(({ kind }) => kind === "moon")) times.warnOfWholeSeconds();
  resolveCalibrations(log, reading);
  return log;
}

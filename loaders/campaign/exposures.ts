import { inputError } from "../problems.js";
import { coordinateSpec, Lengths } from "./coordinates.js";
import { IdIndex } from "./ids.js";
import { kindAt } from "./kinds.js";
import type { LengthUnits } from "./length-units.js";
import { LIMITS } from "../formats/limits.js";
import type { DateOrder } from "./parse/date.js";
import { pickFrom } from "./picking.js";
import type { Reading } from "./reading.js";
import type { CampaignFile } from "./settings/read.js";
import { angleReader, DEGREE_UNITS, RA_UNITS } from "./table/angles.js";
import type { Column } from "./table/column.js";
import { readTable } from "./table/read.js";
import type { Table } from "./table/table.js";
import { CLOCK_COLUMNS, type TypedTime } from "./times/cells.js";
import { DURATION_COLUMN, SECONDS } from "./times/duration.js";
import { TimeReader } from "./times/reader.js";
import type { Exposure } from "./types.js";
import { readWeather, WEATHER_COLUMNS } from "./weather.js";
import { quoted, some } from "../wording.js";

export const EXPOSURE_COLUMN = { names: ["exposure", "exposure_id"], required: true } as const;
const KINDS = ["moon", "calibration", "photograph"] as const;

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
  /** Which entry of the settings each one's instrument is. Negative where its name was bad. */
  instruments: number[];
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

/** Each site has its own clock. A correction that comes with an error of its own was found for that exposure alone. */
function warnOfUncorrected(all: readonly LoggedExposure[], blank: ReadonlySet<LoggedExposure>, reading: Reading): void {
  const corrected = new Set(all.filter((each) => !blank.has(each) && !each.timeSigmaS).map(({ site }) => site));
  const missed = [...blank].filter(({ site }) => corrected.has(site));
  if (missed.length === 0) return;
  const message = `${some(missed.map(({ id }) => id))}: no clock correction is given, though other exposures have one; 0 s is assumed`;
  reading.warn("clock-correction", message, missed[0].source);
}

export function readExposures(
  path: string,
  campaignFile: CampaignFile,
  units: LengthUnits,
  reading: Reading,
): ExposureLog {
  const { settings, sites, instruments, clock } = campaignFile;
  const layout = {
    exposure: EXPOSURE_COLUMN,
    kind: { names: ["kind", "type"], required: true },
    calibration: { names: ["calibration"], oftenBlank: true },
    ...CLOCK_COLUMNS,
    duration: DURATION_COLUMN,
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
    x: coordinateSpec("centre_x"),
    y: coordinateSpec("centre_y"),
    site: { names: ["site"], hasLookalikes: true },
    instrument: { names: ["instrument"] },
    image: { names: ["image"] },
    timeSigma: { names: ["time_sigma", "sigma_time"], units: SECONDS, defaultUnit: "s", range: [0, 86400] },
    patch: { names: ["patch_radius"], units: { px: 1, pix: 1 }, defaultUnit: "px", range: [1, 10_000] },
    ...WEATHER_COLUMNS,
  } as const;
  const table = readTable(path, layout, reading, { sheet: "exposures" });
  if (table.rowCount === 0) throw inputError("table", "there are no exposures under the header", table.headerSource);
  if (table.rowCount > LIMITS.exposures) {
    throw inputError("limit", `more than the limit of ${LIMITS.exposures} exposures`, table.source(LIMITS.exposures));
  }
  const [ids, kinds] = [table.column("exposure"), table.column("kind")];
  const [calibration, correction, deltaT, ra, dec, image, timeSigma, patch] = (
    ["calibration", "correction", "deltaT", "ra", "dec", "image", "timeSigma", "patch"] as const
  ).map((field) => table.optional(field));
  const [raOf, decOf] = [ra && angleReader(ra, "right-ascension"), dec && angleReader(dec, "latitude")];
  const [siteOf, instrumentOf] = [pickFrom(sites, table, "site"), pickFrom(instruments, table, "instrument")];
  const [xs, ys] = (["x", "y"] as const).map(
    (field) => new Lengths(table.candidates(field), units, (row) => instrumentOf[row]),
  );
  const times = new TimeReader(table, clock, table.optional("duration"));
  const weather = readWeather(table, ids, (row) => sites.entries[siteOf[row]]?.item.heightM ?? NaN);
  const log: ExposureLog = {
    exposures: [],
    instruments: [],
    index: new IdIndex("exposure", table.file),
    dateOrder: times.dateOrder,
  };
  const uncorrected = new Set<LoggedExposure>();

  for (let row = 0; row < table.rowCount; row++) {
    const id = ids.id(row);
    if (id === null || !log.index.add(id, ids, row)) continue;
    const timeSigmaS = timeSigma?.optionalNumber(row) ?? null;
    const patchRadiusPx = patch?.optionalNumber(row) ?? null;
    const exposure: LoggedExposure = {
      id,
      kind: KINDS[kindAt(kinds, row, KINDS)] ?? null,
      calibration: calibration && !calibration.isBlank(row) ? calibration.text(row) : null,
      time: times.read(row, undefined, timeSigmaS ?? 0),
      clockCorrectionS: correction?.optionalNumber(row) ?? 0,
      deltaTS: deltaT?.optionalNumber(row) ?? null,
      centreOnSky: hasPair(table, row, [ra, dec], "centre_ra_deg and centre_dec_deg")
        ? { raDeg: raOf?.(row) ?? NaN, decDeg: decOf?.(row) ?? NaN }
        : null,
      centreOnPlate: hasPair(table, row, [xs.filled(row), ys.filled(row)], "centre_x and centre_y")
        ? { xMm: xs.mm(row), yMm: ys.mm(row) }
        : null,
      weather: weather[row],
      ...(sites.named && { site: sites.entries[siteOf[row]]?.name }),
      ...(instruments.named && { instrument: instruments.entries[instrumentOf[row]]?.name }),
      ...(image && !image.isBlank(row) && { image: image.text(row) }),
      ...(timeSigmaS !== null && { timeSigmaS }),
      ...(patchRadiusPx !== null && { patchRadiusPx }),
      source: table.source(row),
    };
    log.exposures.push(exposure);
    log.instruments.push(instrumentOf[row]);
    if (correction?.isBlank(row)) uncorrected.add(exposure);
  }
  warnOfUncorrected(log.exposures, uncorrected, reading);
  // Two plates are timed by their flashes, far better than a clock's error can excuse.
  const allowedS = ({ calibration, timeSigmaS = 0 }: LoggedExposure): number =>
    Math.max(timeSigmaS, calibration === null ? (settings.sigma.clockS ?? 0) : 0);
  times.warnOfWholeSeconds(log.exposures.filter(({ kind }) => kind === "moon").map(allowedS));
  resolveCalibrations(log, reading);
  const place = table.extra("longitude", "longitudedeg", "lon", "londeg", "sitelong", "sitelongitudedeg");
  if (place) {
    const message = `the column ${quoted(place.heading.name)} is not read: sites are given in campaign.yaml, and picked by a column site`;
    reading.warn("unread-column", message, table.headerSource);
  }
  // Most columns here are optional, so one under an unforeseen name would be missed in silence.
  table.warnOfNearMisses();
  const unused = table.tellOfUnread();
  if (unused.length > 0)
    reading.notice("column", `columns that are not used: ${some(unused.map(quoted), 10)}`, table.headerSource);
  return log;
}

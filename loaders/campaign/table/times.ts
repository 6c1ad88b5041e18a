import { type ClockScale, formatDate, type Instant, mjdOfDate } from "../../time/instant.js";
import { type DateOrder, dateOrderShown } from "../parse/date.js";
import { type ClockReading, parseClockReading, parseZone } from "../parse/time.js";
import { quoted } from "../../wording.js";
import type { Column } from "./column.js";
import type { Table } from "./table.js";

export const TIME_COLUMNS = {
  // prettier-ignore
  time: {
    names: [
      "time", "date_time", "timestamp", "time_utc", "time_ut", "utc", "ut", "time_obs", "time_ut0", "time_ut1", "time_ut2",
      "time_tt",
    ],
  },
  date: { names: ["date", "date_obs", "date_utc", "date_ut"] },
  jd: { names: ["jd", "julian_date", "time_jd", "jd_utc"] },
  mjd: { names: ["mjd", "time_mjd", "mjd_obs", "mjd_utc"] },
  zone: { names: ["zone", "time_zone", "tz", "utc_offset"] },
} as const;

export interface ClockSettings {
  scale: ClockScale;
  dateOrder: DateOrder | null;
  zoneMinutes: number;
}

export type TypedTime = ClockReading<ClockScale> & { typed: string };
type TimeTable = Table<keyof typeof TIME_COLUMNS>;

const SPREADSHEET_EPOCH_MJD = mjdOfDate(1899, 12, 30);
/** The Moon moves a kilometre a second. */
const COARSE_STEP_S = 5;
/** One time may fall on a whole second by chance; when all are this coarse, digits were probably dropped. */
const WHOLE_SECOND_STEP_S = 0.5;
/** Rounding errs by 0.29 of its step, rms. */
const ROUNDING_SIGMA = 0.28;
const SCALE_IN_NAME = /(?:^|_)(ut[c012]?|tt)$/;

/** Whether a time so labelled claims another scale. `Z`, `UT` and `GMT` fit any clock that follows the Earth. */
function contradicts(label: string, scale: ClockScale): boolean {
  const named = /^(?:UT[C012]?|TT|GMT|Z)/i.exec(label)?.[0].toUpperCase();
  return named === "Z" || named === "UT" || named === "GMT" ? scale === "TT" : !!named && named !== scale;
}

/** Reads a table's times, from whichever of its columns hold them. */
export class TimeReader {
  /** As the setting or the table's own dates have it. */
  readonly dateOrder: DateOrder | null;
  private readonly columns: Record<keyof typeof TIME_COLUMNS, Column | null>;
  private readonly first: Column;
  private readonly warned = new Set<string>();
  private finest: { row: number; typed: string; stepS: number } | null = null;

  /** `usualOrder` is another table's, for where this one does not show its own. */
  constructor(
    private readonly table: TimeTable,
    private readonly clock: ClockSettings,
    usualOrder: DateOrder | null = null,
  ) {
    const [time, date, jd, mjd, zone] = (["time", "date", "jd", "mjd", "zone"] as const).map((f) => table.optional(f));
    this.columns = { time, date, jd, mjd, zone };
    this.first = time ?? jd ?? mjd ?? date ?? table.column("time");
    this.dateOrder = clock.dateOrder ?? this.orderShown() ?? usualOrder;
  }

  /** `near` lends its date and zone to a time of day that stands alone. `sigmaS` is the error allowed it. */
  read(row: number, near?: { instant: Instant; zoneMinutes: number }, sigmaS = 0): TypedTime | null {
    const { time, date, jd, mjd, zone } = this.columns;
    const column = [time, jd, mjd, date].find((candidate) => candidate?.text(row));
    if (!column) return this.first.error(row, "is empty; expected a date and time");
    const cell = column.text(row);
    const timeOfDay = column === time && /^(?:\d\d?(?::|\s*h|[ .]\d\d[ .]\d\d(?!\d))|\d{6}(?!\d))/i.test(cell);
    // A spreadsheet writes a date as its midnight.
    const day = timeOfDay ? date?.text(row).replace(/[T ]0?0:00(?::00(?:\.0+)?)?$/, "") : "";
    const typed = day ? `${day} ${cell}` : cell;
    const prefix = /^\d[\d.,]*$/.test(cell) ? (column === jd ? "JD " : column === mjd ? "MJD " : "") : "";
    let zoneMinutes = timeOfDay && !day && near ? near.zoneMinutes : this.clock.zoneMinutes;
    const headed = SCALE_IN_NAME.exec(column.name)?.[1] ?? "";
    if (headed) zoneMinutes = 0;
    else if (zone?.text(row)) zoneMinutes = zone.parse(row, (text) => parseZone(text.replace(/^(?=\d)/, "+"))) ?? 0;
    const options = { dateOrder: this.dateOrder, zoneMinutes, near: near?.instant };
    const reading = column.parse(row, (text) => parseClockReading(text, this.clock.scale, options), prefix + typed);
    if (!reading) return null;
    if (reading.stepS >= 86400) return column.error(row, `${quoted(typed)} has no time of day`);
    if (reading.stepS > COARSE_STEP_S && sigmaS < ROUNDING_SIGMA * reading.stepS) {
      const step = `is given only to ${Math.round(reading.stepS)} s, and the Moon moves 1 km a second`;
      this.warnOnce(row, "coarse-time", `${quoted(typed)} ${step}; a spreadsheet may have dropped digits`);
    }
    if (reading.stepS < (this.finest?.stepS ?? Infinity)) this.finest = { row, typed, stepS: reading.stepS };
    const label = [reading.label, headed].find((text) => contradicts(text, this.clock.scale));
    if (label) {
      const { scale } = this.clock;
      const message = `${quoted(typed)} is marked as ${label.toUpperCase()}, but is read as ${scale}, which time.scale in campaign.yaml sets; correct one of them`;
      this.warnOnce(row, "time-scale", message);
    }
    if (!prefix && /^\d{5}[.,]\d*$/.test(typed)) {
      const [taken, other] = [0, SPREADSHEET_EPOCH_MJD].map((shift) => formatDate(reading.instant.mjd + shift));
      const message = `${quoted(typed)} is taken as an MJD (${taken}), not as a spreadsheet's day number (${other}); name the column mjd to confirm it`;
      this.warnOnce(row, "day-number", message);
    }
    return { ...reading, typed };
  }

  /** For a table whose times place the Moon among stars, once every row is read. `sigmasS` are the errors allowed them. */
  warnOfWholeSeconds(sigmasS: readonly number[]): void {
    if (!this.finest || this.finest.stepS < WHOLE_SECOND_STEP_S) return;
    const roundingS = ROUNDING_SIGMA * this.finest.stepS;
    if (sigmasS.every((sigmaS) => sigmaS >= roundingS)) return;
    const message =
      `no time here is finer than ${quoted(this.finest.typed)}, and half a second moves a crater by 500 m. ` +
      `A spreadsheet may have dropped digits; if the times are exact, confirm it with one more decimal`;
    this.warnOnce(this.finest.row, "coarse-time", message);
  }

  private warnOnce(row: number, topic: string, message: string): void {
    if (!this.warned.has(topic)) this.table.reading.warn(topic, message, this.table.source(row));
    this.warned.add(topic);
  }

  private orderShown(): DateOrder | null {
    const rows = new Map<DateOrder, number>();
    for (let row = 0; row < this.table.rowCount; row++) {
      for (const column of [this.columns.date, this.columns.time]) {
        const order = dateOrderShown(column?.text(row) ?? "");
        if (order && !rows.has(order)) rows.set(order, row);
      }
    }
    if (rows.size < 2) return [...rows.keys()][0] ?? null;
    const [dayFirst, monthFirst] = [rows.get("dmy") ?? 0, rows.get("mdy") ?? 0];
    const message = `this date has the month first, but the one on line ${this.table.source(dayFirst).line} has the day first`;
    this.table.error(monthFirst, "value", message);
    return null;
  }
}

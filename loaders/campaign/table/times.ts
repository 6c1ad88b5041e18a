import { type ClockScale, formatDate, type Instant, mjdOfDate } from "../../time/instant.js";
import { type DateOrder, dateOrderShown } from "../parse/date.js";
import { type ClockReading, parseClockReading, parseZone } from "../parse/time.js";
import { quoted } from "../wording.js";
import type { Column } from "./column.js";
import type { Table } from "./table.js";

export const TIME_COLUMNS = {
  time: { names: ["time", "date_time", "timestamp", "time_utc", "time_ut", "utc", "ut", "time_obs"] },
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

/** Reads a table's times, from whichever of its columns hold them. */
export class TimeReader {
  /** As the setting or the table's own dates have it. */
  readonly dateOrder: DateOrder | null;
  private readonly columns: Record<keyof typeof TIME_COLUMNS, Column | null>;
  private readonly first: Column;
  private readonly warned = new Set<string>();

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

  /** `near` lends its date and zone to a time of day that stands alone. */
  read(row: number, near?: { instant: Instant; zoneMinutes: number }): TypedTime | null {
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
    if (column.name.includes("ut")) zoneMinutes = 0;
    else if (zone?.text(row)) zoneMinutes = zone.parse(row, (text) => parseZone(text.replace(/^(?=\d)/, "+"))) ?? 0;
    const options = { dateOrder: this.dateOrder, zoneMinutes, near: near?.instant };
    const reading = column.parse(row, (text) => parseClockReading(text, this.clock.scale, options), prefix + typed);
    if (!reading) return null;
    if (reading.stepS >= 86400) return column.error(row, `${quoted(typed)} has no time of day`);
    if (reading.stepS > COARSE_STEP_S) {
      const step = `is given only to ${Math.round(reading.stepS)} s, and the Moon moves 1 km a second`;
      this.warnOnce(row, "coarse-time", `${quoted(typed)} ${step}; a spreadsheet may have dropped digits`);
    }
    if (!prefix && /^\d{5}[.,]\d*$/.test(typed)) {
      const [taken, other] = [0, SPREADSHEET_EPOCH_MJD].map((shift) => formatDate(reading.instant.mjd + shift));
      const message = `${quoted(typed)} is taken as an MJD (${taken}), not as a spreadsheet's day number (${other}); name the column mjd to confirm it`;
      this.warnOnce(row, "day-number", message);
    }
    return { ...reading, typed };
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

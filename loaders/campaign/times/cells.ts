import { keyOf } from "../../formats/tables/layout.js";
import { unreadable } from "../../formats/text/plain.js";
import { CLOCK_SCALES, type ClockScale, formatDate, mjdOfDate } from "../../time/instant.js";
import { either, quoted } from "../../wording.js";
import type { DateOrder } from "../parse/date.js";
import { type ClockReading, parseClockReading, parseZone } from "../parse/time.js";
import type { Table } from "../table/table.js";
import { orderShown, type TimeColumn, timeColumnsOf } from "./columns.js";
import { parseCounted } from "./counted.js";
import { roleOfKey } from "./headings.js";
import { asClock, clockScaleOf, type NamedScale, scaleNamed } from "./scales.js";

export const CLOCK_COLUMNS = {
  time: {
    names: ["time"],
    answersTo: (key: string) => roleOfKey(key) !== null,
    ucd: /^time\.(?:epoch|start|end)/,
    expected: true,
  },
  zone: { names: ["zone", "time_zone", "tz", "utc_offset"] },
  scale: { names: ["time_scale", "timesys", "time_system"] },
} as const;

export interface ClockSettings {
  scale: NamedScale;
  dateOrder: DateOrder | null;
  zoneMinutes: number | null;
}

export interface TypedTime extends ClockReading<ClockScale> {
  typed: string;
  /** The scale that the file names for it. */
  stated: NamedScale | null;
  /** Whether the file settles its zone: by naming one or a scale, or by giving a day number. */
  zoned: boolean;
}

/** Lends its date and zone to a time of day that stands alone. */
export type Nearby = Pick<TypedTime, "instant" | "zoneMinutes">;

const SPREADSHEET_EPOCH_MJD = mjdOfDate(1899, 12, 30);
const GPS_SECONDS = { originMjd: 44244, unitS: 1 };
const SCALE_AT_END = /(?<=\d) ?\(?(UT[C012]|TT|TDT|ET|TAI|TDB|TC[GB]|GPST?)\)?$/i;

export const isTimeOfDay = (cell: string): boolean =>
  /^(?:\d\d?(?::|\s*h|[ .]\d\d[ .]\d\d(?!\d))|\d{6}(?!\d))/i.test(cell);

/** `3`, `5.5` and `+05:30:00` are as spreadsheets leave a zone. */
function zoneOfCell(text: string): number {
  const hours = /^[+-]?\d\d?[.,](?:0+|25|50?|75)$/.test(text) ? Number(text.replace(",", ".")) : NaN;
  return Math.abs(hours) <= 14 ? 60 * hours : parseZone(text.replace(/^(?=\d)/, "+").replace(/(:\d\d):00$/, "$1"));
}

/** Reads single times from a table, each on the scale and in the zone that the file or the settings give it. */
export class TimeCells {
  /** Best first. */
  readonly columns: TimeColumn[];
  /** As the setting or the table's own dates have it. */
  readonly dateOrder: DateOrder | null;
  private readonly said = new Set<string>();

  /** `usualOrder` is another table's, for where this one does not show its own. Throws if no column holds times. */
  constructor(
    readonly table: Table<keyof typeof CLOCK_COLUMNS>,
    private readonly clock: ClockSettings,
    usualOrder: DateOrder | null,
  ) {
    this.columns = timeColumnsOf(table);
    this.dateOrder = clock.dateOrder ?? orderShown(table, this.columns) ?? usualOrder;
  }

  /** `date` is the column that dates a time of day. A bad cell is an error, and gives null. */
  read(row: number, source: TimeColumn, date?: TimeColumn, near?: Nearby): TypedTime | null {
    const { column } = source;
    const cell = column.text(row);
    // A spreadsheet writes a date as its midnight.
    const day = date?.column.text(row).replace(/[T ]0?0:00(?::00(?:\.0+)?)?$/, "");
    const typed = day ? `${day} ${cell}` : cell;
    return column.parse(row, () => {
      const suffix = SCALE_AT_END.exec(typed);
      const ofColumn = this.labelOf(row, source, date);
      const label = suffix?.[1] ?? ofColumn;
      const named = label ? scaleNamed(label) : undefined;
      if (named === null)
        throw unreadable(
          typed,
          `is on the scale ${quoted(label ?? "")}, which is not known; expected ${either([...CLOCK_SCALES, "TAI", "GPS"])}`,
        );
      const stated = named === "UT" ? null : (named ?? null);
      const scale = stated ?? this.clock.scale;
      const zoneMinutes = this.zoneOf(row, source, label, isTimeOfDay(cell) && !day ? near : undefined);
      const reading = this.parse(row, typed.slice(0, suffix?.index), source, scale, zoneMinutes, near);
      this.noteScale(row, typed, scale, stated ? "" : (label ?? reading.label));
      const zoned = Boolean(
        label ||
        reading.label ||
        this.table.optional("zone")?.text(row) ||
        source.count ||
        /^(?:M?JD|\d{5,7}(?:[.,]|$))/i.test(typed),
      );
      return { ...reading, instant: asClock(reading.instant, scale), typed, stated, zoned };
    });
  }

  /** For what one cause would have every row say. */
  sayOnce(severity: "warn" | "notice", row: number, topic: string, message: string): void {
    if (!this.said.has(severity + topic)) this.table.reading[severity](topic, message, this.table.source(row));
    this.said.add(severity + topic);
  }

  private labelOf(row: number, source: TimeColumn, date?: TimeColumn): string | undefined {
    const [ofRow, { parameters }] = [this.table.optional("scale"), this.table.raw];
    // A bare `scale` may be anything.
    const bare = parameters?.get("scale") ?? "";
    const ofFile =
      CLOCK_COLUMNS.scale.names.map((name) => parameters?.get(keyOf(name))).find(Boolean) ??
      (scaleNamed(bare) ? bare : undefined);
    const general = ofRow && !ofRow.isBlank(row) ? ofRow.text(row) : ofFile;
    return source.local
      ? undefined
      : (source.scale ?? date?.scale ?? (/^local$/i.test(general ?? "") ? undefined : general));
  }

  private zoneOf(row: number, { local, column }: TimeColumn, label?: string, near?: Nearby): number {
    const zone = this.table.optional("zone");
    const ofRow = zone?.text(row) ? (zone.parse(row, zoneOfCell) ?? 0) : null;
    const minutes = ofRow ?? near?.zoneMinutes ?? this.clock.zoneMinutes;
    if (local && minutes === null && !/(?:Z|[+-]\d\d:?\d\d)$/.test(column.text(row))) {
      throw unreadable(
        column.text(row),
        "is local time, with no zone; add a column zone, or set time.zone in campaign.yaml",
      );
    }
    if (label && minutes) {
      const message = `${ofRow ? "the column zone" : "time.zone"} is not applied to ${quoted(column.heading.name)}, which is marked as ${label.toUpperCase()}`;
      this.sayOnce(ofRow ? "warn" : "notice", row, "time-zone", message);
    }
    return label ? 0 : (minutes ?? 0);
  }

  private parse(
    row: number,
    text: string,
    source: TimeColumn,
    scale: NamedScale,
    zoneMinutes: number,
    near?: Nearby,
  ): ClockReading<ClockScale> {
    const count = source.count ?? (scale === "GPS" && /^\d{9,10}(?:[.,]|$)/.test(text) ? GPS_SECONDS : undefined);
    const counted = count && parseCounted(text, count, clockScaleOf(scale));
    if (counted) return counted;
    const prefix = /^\d[\d.,]*$/.test(text) && source.form?.endsWith("JD") ? `${source.form} ` : "";
    const options = { dateOrder: this.dateOrder, zoneMinutes, near: near?.instant };
    const reading = parseClockReading(prefix + text, clockScaleOf(scale), options);
    if (!prefix && /^\d{5}[.,]\d*$/.test(text)) {
      const [taken, other] = [0, SPREADSHEET_EPOCH_MJD].map((shift) => formatDate(reading.instant.mjd + shift));
      const message = `${quoted(text)} is taken as an MJD (${taken}), not as a spreadsheet's day number (${other}); name the column mjd to confirm it`;
      this.sayOnce("warn", row, "day-number", message);
    }
    return reading;
  }

  /** `loose` is a label such as `Z`, which people add to any time, and so decides nothing. */
  private noteScale(row: number, typed: string, scale: NamedScale, loose: string): void {
    if (scale !== this.clock.scale) {
      const message = `the file gives ${quoted(typed)} on ${scale}, which is used in place of time.scale (${this.clock.scale})`;
      this.sayOnce("notice", row, "file-time-scale", message);
    } else if (loose && clockScaleOf(scale) === "TT" && /^(?:UT|GMT|Z)/i.test(loose)) {
      const message = `${quoted(typed)} is marked as ${loose.toUpperCase()}, but is read as ${scale}, which time.scale in campaign.yaml sets; correct one of them`;
      this.sayOnce("warn", row, "time-scale", message);
    }
  }
}

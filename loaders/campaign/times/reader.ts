import { type Instant, secondsBetween } from "../../time/instant.js";
import { advanceClock } from "../../time/scales.js";
import { taiOfUtc } from "../../time/utc.js";
import { quoted } from "../../wording.js";
import type { DateOrder } from "../parse/date.js";
import type { Column } from "../table/column.js";
import type { Table } from "../table/table.js";
import {
  type CLOCK_COLUMNS,
  type ClockSettings,
  isTimeOfDay,
  type Nearby,
  TimeCells,
  type TypedTime,
} from "./cells.js";
import type { TimeColumn } from "./columns.js";
import { durationAt } from "./duration.js";
import { onScale } from "./scales.js";

/** The Moon moves a kilometre a second. */
const COARSE_STEP_S = 5;
/** One time may fall on a whole second by chance; when all are this coarse, digits were probably dropped. */
const WHOLE_SECOND_STEP_S = 0.5;
/** Rounding errs by 0.29 of its step, rms. */
const ROUNDING_SIGMA = 0.28;
const LONGEST_EXPOSURE_S = 6 * 3600;
/** A camera may stamp the end once it has read the chip out. */
const READ_OUT_S = 2;

/** The cells that hold one moment of a row. */
interface Cells {
  source: TimeColumn;
  date?: TimeColumn;
  edge: TimeColumn["edge"];
}

const uniform = (at: Instant): Instant => (at.scale === "UTC" ? taiOfUtc({ ...at, scale: "UTC" }) : at);

/** Reads each row's middle moment, from whichever columns hold it: itself, or its start or end and its length. */
export class TimeReader {
  private readonly cells: TimeCells;
  private finest: { row: number; typed: string; stepS: number } | null = null;

  /** `usualOrder` is another table's order of dates, for where this one does not show its own. */
  constructor(
    private readonly table: Table<keyof typeof CLOCK_COLUMNS>,
    clock: ClockSettings,
    private readonly duration: Column | null = null,
    usualOrder: DateOrder | null = null,
  ) {
    this.cells = new TimeCells(table, clock, usualOrder);
  }

  get dateOrder(): DateOrder | null {
    return this.cells.dateOrder;
  }

  /** `sigmaS` is the error allowed this time. */
  read(row: number, near?: Nearby, sigmaS = 0): TypedTime | null {
    const time = this.find(row, near);
    if (time === undefined) return this.cells.columns[0].column.error(row, "is empty; expected a date and time");
    if (!time) return null;
    const { typed, stepS } = time;
    if (stepS >= 86400) return this.cells.columns[0].column.error(row, `${quoted(typed)} has no time of day`);
    if (stepS > COARSE_STEP_S && sigmaS < ROUNDING_SIGMA * stepS) {
      const step = `is given only to ${Math.round(stepS)} s, and the Moon moves 1 km a second`;
      this.cells.sayOnce("warn", row, "coarse-time", `${quoted(typed)} ${step}; a spreadsheet may have dropped digits`);
    }
    if (stepS < (this.finest?.stepS ?? Infinity)) this.finest = { row, typed, stepS };
    return time;
  }

  /** Like `read`, but takes a date alone and any precision. Undefined where the row gives no time. */
  find(row: number, near?: Nearby): TypedTime | null | undefined {
    const [mid, plain, start, obs, end] = (["mid", undefined, "start", "obs", "end"] as const).map((edge) =>
      this.cellsAt(row, edge),
    );
    // Beside a start, a column `date` holds the night, or the day on which a file was written.
    const chosen =
      mid ??
      (plain?.source.form === "date" ? (start ?? obs ?? (end?.date ? end : plain)) : (plain ?? start ?? obs ?? end));
    if (!chosen) return undefined;
    const time = this.cells.read(row, chosen.source, chosen.date, near);
    if (!time || chosen.edge === "mid" || time.stepS >= 86400) return time;
    if (chosen.edge) return this.middleOf(row, time, chosen, chosen === end ? undefined : end);
    const unused = end?.source.column ?? this.duration;
    if (unused && !unused.isBlank(row) && !start) {
      const message = `${quoted(chosen.source.column.heading.name)} is taken as mid-exposure, so ${quoted(unused.heading.name)} is not used; name the first time_start if it is the start, or time_mid to confirm it`;
      this.cells.sayOnce("warn", row, "time-edge", message);
    }
    return time;
  }

  /** For a table whose times place the Moon among stars, once every row is read. `sigmasS` are the errors allowed them. */
  warnOfWholeSeconds(sigmasS: readonly number[]): void {
    if (!this.finest || this.finest.stepS < WHOLE_SECOND_STEP_S) return;
    const roundingS = ROUNDING_SIGMA * this.finest.stepS;
    if (sigmasS.every((sigmaS) => sigmaS >= roundingS)) return;
    const message =
      `no time here is finer than ${quoted(this.finest.typed)}, and half a second moves a crater by 500 m. ` +
      `A spreadsheet may have dropped digits; if the times are exact, confirm it with one more decimal`;
    this.cells.sayOnce("warn", this.finest.row, "coarse-time", message);
  }

  private cellsAt(row: number, edge: TimeColumn["edge"]): Cells | undefined {
    const filled = this.cells.columns.filter(({ column }) => !column.isBlank(row));
    const source = filled.find((each) => each.edge === edge);
    if (!source || source.form?.endsWith("JD") || source.count || !isTimeOfDay(source.column.text(row)))
      return source && { source, edge };
    const dates = filled.filter((each) => each.form === "date" && each !== source);
    const date = dates.find((each) => each.edge === edge) ?? dates.find((each) => each.edge !== "end");
    // DATE-OBS with UT is the older way of FITS, and means the start too.
    return { source, date, edge: edge ?? (date?.edge === "mid" ? undefined : date?.edge) };
  }

  /** NaN after an error. */
  private secondsUntil(row: number, start: TypedTime, { source, date }: Cells): number {
    // An end with no date of its own follows the start, across midnight too.
    const end = this.cells.read(row, source, date?.edge === "end" ? date : undefined, start);
    if (!end) return NaN;
    const spanS = secondsBetween(uniform(onScale(end.instant, start.instant.scale)), uniform(start.instant));
    if (spanS >= 0 && spanS <= LONGEST_EXPOSURE_S) return spanS;
    const fault = spanS < 0 ? "before" : "more than six hours after";
    source.column.error(row, `${quoted(end.typed)} is ${fault} the start, ${quoted(start.typed)}`);
    return NaN;
  }

  private middleOf(row: number, time: TypedTime, { source, edge }: Cells, end?: Cells): TypedTime | null {
    const name = quoted(source.column.heading.name);
    const ofFile = parseFloat(this.table.raw.parameters?.get("exptime") ?? "");
    const durationS =
      durationAt(this.duration, row) ?? (ofFile >= 0 && ofFile <= 86400 && !this.duration && !end ? ofFile : null);
    const spanS = end ? this.secondsUntil(row, time, end) : null;
    const lengthS = durationS ?? spanS;
    if (Number.isNaN(spanS) || (durationS === null && this.duration?.isBlank(row) === false)) return null;
    if (lengthS === null && edge !== "obs") {
      const other = edge === "end" ? "time_start" : "time_end";
      return source.column.error(
        row,
        `is the ${edge} of the exposure, whose middle is needed; give exposure_s or ${other} too`,
      );
    }
    if (lengthS === null) {
      const message = `${name} is usually an exposure's start, but with no exposure_s it is taken as the middle`;
      this.cells.sayOnce(this.duration ? "warn" : "notice", row, "time-edge", message);
      return time;
    }
    if (spanS !== null && Math.abs(spanS - lengthS) > READ_OUT_S + time.stepS) {
      const message = `the exposure lasts ${lengthS} s, which is used, but its end is ${Number(spanS.toFixed(3))} s after its start`;
      this.cells.sayOnce("warn", row, "exposure-length", message);
    }
    const step = edge === "end" ? "end, so half its length is taken off" : "start, so half its length is added";
    this.cells.sayOnce("notice", row, "mid-exposure", `${name} is the exposure's ${step}`);
    return { ...time, instant: advanceClock(time.instant, ((edge === "end" ? -1 : 1) * lengthS) / 2) };
  }
}

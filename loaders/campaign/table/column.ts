import { InputError, type Source } from "../../problems.js";
import { LIMITS } from "../../formats/limits.js";
import { type DecimalMark, doubtfulMark, parseNumber, twoReadings } from "../../formats/text/number.js";
import { meansBlank, plain, unreadable } from "../../formats/text/plain.js";
import { quoted } from "../../wording.js";
import { type MarkEvidence, markEvidence, settleMark } from "./decimal-mark.js";
import type { Grid } from "../../formats/tables/grid.js";
import type { Heading, RawTable } from "../../formats/tables/raw-table.js";
import { UNCALCULATED } from "../../formats/tables/workbook/parts.js";
import type { ColumnSpec } from "../../formats/tables/layout.js";
import type { Reading } from "../reading.js";

/** What a column needs of its table. */
export interface ColumnHost {
  readonly raw: RawTable;
  readonly reading: Reading;
  readonly rowCount: number;
  readonly headerSource: Source;
  source(row: number): Source;
  error(row: number, topic: string, message: string): void;
  checked(column: Column): Column;
  extra(...names: string[]): Column | null;
  numericColumns(): Column[];
  unitOf(column: Column, typed: string): string | null;
}

/** One column of a table. A cell that cannot be read is noted as an error with its line, and comes back as null. */
export class Column {
  private readonly grid: Grid;
  private readonly factor: number;
  private readonly zero: number;
  private readonly least: number;
  private readonly most: number;
  private evidence?: MarkEvidence;
  private readonly marks = new Map<DecimalMark, DecimalMark | null>();
  /** The mark that a cell such as `1.234` is known to have as its decimal mark. */
  private settled: DecimalMark | null;

  constructor(
    readonly table: ColumnHost,
    private readonly index: number,
    readonly spec: ColumnSpec,
    /** Which of the spec's names it goes by. */
    readonly name: string,
    /** As the spec spells it. Null where the file states none. */
    readonly unit: string | null,
    /** How many of that unit make one of the file's. */
    readonly scale = 1,
  ) {
    this.grid = table.raw.grid;
    this.settled =
      table.raw.format !== "text" || (table.raw.commaFree && table.reading.decimalMark !== ",") ? "." : null;
    this.factor = scale * (spec.units?.[unit ?? spec.defaultUnit ?? ""] ?? 1);
    this.zero = spec.zeros?.[unit ?? ""] ?? 0;
    [this.least, this.most] = spec.range ?? [-Infinity, Infinity];
  }

  get heading(): Heading {
    return this.table.raw.headings[this.index];
  }

  text(row: number): string {
    return this.grid.cell(row, this.index);
  }

  isBlank(row: number): boolean {
    return meansBlank(this.text(row));
  }

  error(row: number, message: string, topic = "value"): null {
    const formula =
      "is a formula that was never calculated; open the workbook in a spreadsheet, recalculate it and save it";
    this.table.error(row, topic, `${this.heading.name} ${this.text(row) === UNCALCULATED ? formula : message}`);
    return null;
  }

  /** Runs a parser, and places its error at this cell. */
  parse<Value>(row: number, parser: (text: string) => Value, text = this.text(row)): Value | null {
    try {
      return parser(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.error(row, error.message);
    }
  }

  /** Text that must be there. */
  id(row: number): string | null {
    const text = this.text(row);
    if (text === "" || text === UNCALCULATED) return this.error(row, "is empty");
    if (text.length > LIMITS.valueLength) return this.error(row, `is longer than ${LIMITS.valueLength} characters`);
    if (text.length > 5 && /^\d[.,]\d+E\+?[12]\d$/i.test(text)) {
      return this.error(row, `${quoted(text)} was rounded by a spreadsheet; keep long ids in cells formatted as text`);
    }
    return text;
  }

  /** In the spec's own unit and within its range. Null for a blank cell. */
  optionalNumber(row: number): number | null {
    let value: number | null = this.grid.plainNumber(row, this.index, this.settled);
    if (Number.isNaN(value)) value = this.isBlank(row) ? null : this.parse(row, (text) => this.slowNumber(text));
    if (value === null) return null;
    value *= this.factor;
    if (this.zero) value += this.zero;
    if (value >= this.least && value <= this.most) return value;
    const [least, most] = [this.least, this.most].map((limit) =>
      Number(((limit - this.zero) / this.factor).toPrecision(4)),
    );
    return this.error(row, `${quoted(this.text(row))} is outside ${least} to ${most}`);
  }

  number(row: number): number | null {
    const value = this.optionalNumber(row);
    if (value !== null || !this.isBlank(row)) return value;
    return this.error(
      row,
      this.text(row) ? `${quoted(this.text(row))} is not a number` : "is empty; expected a number",
    );
  }

  /** `number` for every row at once, which is faster.  NaN where the cell is bad. */
  numbers(): Float64Array {
    const { grid, index, factor, least, most } = this;
    const values = new Float64Array(grid.rowCount);
    for (let row = 0; row < values.length; row++) {
      const value = grid.plainNumber(row, index, this.settled) * factor;
      values[row] = !this.zero && value >= least && value <= most ? value : (this.number(row) ?? NaN);
    }
    return values;
  }

  /** The column's different texts, and which of them each row has. */
  distinct(): { texts: string[]; which: Int32Array } {
    return this.grid.distinct(this.index);
  }

  markEvidence(): MarkEvidence {
    const possible = (value: number): boolean => value * this.factor >= this.least && value * this.factor <= this.most;
    return (this.evidence ??= markEvidence(this.grid, this.index, possible));
  }

  private slowNumber(typed: string): number {
    const text = this.withoutUnit(plain(typed));
    const doubtful = doubtfulMark(text);
    if (!doubtful || doubtful === this.settled) return parseNumber(text, this.settled);
    if (!this.marks.has(doubtful)) {
      const { raw, reading } = this.table;
      const everywhere = (): MarkEvidence[] => this.table.numericColumns().map((column) => column.markEvidence());
      this.marks.set(
        doubtful,
        settleMark(doubtful, this.markEvidence(), everywhere, reading.decimalMark, raw.delimiter),
      );
    }
    const mark = this.marks.get(doubtful);
    if (!mark) throw twoReadings(text);
    if (mark === doubtful) this.settled = mark;
    return parseNumber(text, mark);
  }

  /** A cell may repeat its column's unit, as in `12.5 mm`. */
  private withoutUnit(text: string): string {
    const [, digits, typed] = /^(.*\d) ?([\p{L}°%][\p{L}/ ]*)$/u.exec(text) ?? [];
    const unit = typed && this.table.unitOf(this, typed);
    if (!unit) return text;
    if (this.spec.units?.[unit] !== this.factor) throw unreadable(text, "is not in the unit of its column");
    return digits;
  }
}

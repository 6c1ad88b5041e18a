// Adds rows to a table that a person has edited and a spreadsheet may have saved. No byte of theirs is lost.
import { type InputError, inputError } from "../../problems.js";
import { keyOf, Matcher } from "../tables/layout.js";
import type { RawTable } from "../tables/raw-table.js";
import { readRawTable } from "../tables/read.js";
import { splitLine } from "../tables/text/header.js";
import { editedText } from "../text/decode.js";
import { type DecimalMark, marksShown } from "../text/number.js";
import { csvCell } from "./csv.js";
import type { Row } from "./row.js";

const LINE_END = /(\r\r\n|\r\n?|\n)/;
const DECIMAL = /^-?\d+\.\d+(?:e-?\d+)?$/;
/** Cells of other columns may look like numbers and be names. */
const NUMERIC = /_(?:px|km|deg|s|c|hpa|percent|mas|yr)$|^(?:epoch|mag)$/;

/** Those that a heading need not state. */
const USUAL_UNIT = /_deg$|(?<=^radius|^diameter)_km$/;

/** A table in delimited text. */
export class AppendableTable {
  private readonly raw: RawTable;
  private readonly delimiter: string;

  /** Throws InputError unless it is one, and has the `required` columns under those very names. */
  constructor(
    private readonly bytes: Buffer,
    file: string,
    required: readonly string[],
    private readonly settings: { encoding: string | null; decimalMark: DecimalMark | null },
  ) {
    const layout = Object.fromEntries(
      required.map((name) => [name, { names: [name, name.replace(USUAL_UNIT, "")], required: true }]),
    );
    const refusal = (): InputError =>
      inputError("add", `rows can be added only to a CSV file with the columns ${required.join(", ")}. Save it so.`, {
        file,
      });
    try {
      this.raw = readRawTable(bytes, new Matcher(layout), file, settings);
    } catch {
      throw refusal();
    }
    this.delimiter = this.raw.delimiter ?? " ";
    const isPlain = this.raw.format === "text" && /^[,;\t|]$/.test(this.delimiter) && bytes[0] !== 0x1f;
    if (!isPlain || required.some((name) => this.columnOf(name) < 0)) throw refusal();
  }

  /** Negative if it has none. */
  columnOf(name: string): number {
    const keys = this.raw.headings.map((heading) => keyOf(heading.name));
    return keys.includes(keyOf(name)) ? keys.indexOf(keyOf(name)) : keys.indexOf(keyOf(name.replace(USUAL_UNIT, "")));
  }

  private usesDecimalComma(): boolean {
    const { grid, headings } = this.raw;
    const columns = headings.flatMap(({ name }, column) => (NUMERIC.test(name.toLowerCase()) ? column : []));
    for (let row = 0; row < grid.rowCount; row++) {
      for (const column of columns) {
        const { decimal } = marksShown(grid.cell(row, column));
        if (decimal) return decimal === ",";
      }
    }
    return (this.settings.decimalMark ?? (this.delimiter === ";" ? "," : ".")) === ",";
  }

  private cellText(value: Row[string], name: string, comma: boolean): string {
    const isFraction = NUMERIC.test(name) && DECIMAL.test(String(value));
    if (!isFraction) return csvCell(value ?? null).replace(/^[^"].*\|.*/s, (text) => `"${text}"`);
    if (!comma) return String(value);
    // Alone, 1,234 may be taken for thousands.
    const text = String(value)
      .replace(".", ",")
      .replace(/,\d{3}$/, "$&0");
    return this.delimiter === "," ? `"${text}"` : text;
  }

  /** Gives the header and each row the cells of the new columns. `lines` alternate with their ends. */
  private widen(lines: string[], names: readonly string[], cellsOf: (row: number) => string[]): void {
    const { grid, headings, headerLine = 1 } = this.raw;
    const extend = (firstLine: number, lineCount: number, cells: readonly string[]): void => {
      const [first, last] = [2 * (firstLine - 1), 2 * (firstLine + lineCount - 2)];
      const lacking = headings.length - splitLine(lines.slice(first, last + 1).join(""), this.delimiter).length;
      // A row may stop short of the header, or run past it with empty cells.
      const parts = lines[last].split(this.delimiter);
      const own = lacking < 0 ? parts.slice(0, lacking) : [...parts, ...Array<string>(lacking).fill("")];
      lines[last] = [...own, ...cells].join(this.delimiter);
    };
    extend(headerLine, 1, names);
    for (let row = 0; row < grid.rowCount; row++)
      extend(grid.line(row), grid.cells(row).join("").split("\n").length, cellsOf(row));
  }

  /**
   * The file with `rows` at its end, in its own delimiter, decimal mark, line ends and encoding. A column that they
   * fill and it lacks is added, and so is one of `earlier`, which gives the cells of the rows that it has already.
   */
  withRows(
    rows: readonly Row[],
    earlier: Record<string, (cell: (name: string) => string | null) => string> = {},
  ): Buffer {
    const filled = Object.keys(rows[0] ?? {}).filter((name) => rows.some((row) => (row[name] ?? null) !== null));
    const wanted = [...new Set([...filled, ...Object.keys(earlier)])];
    const added = wanted.filter((name) => this.columnOf(name) < 0);
    const names = [
      ...this.raw.headings.map((_, at) => wanted.find((name) => this.columnOf(name) === at) ?? ""),
      ...added,
    ];
    const comma = this.usesDecimalComma();
    const cellAt = (row: number) => (name: string) => {
      const column = this.columnOf(name);
      return column < 0 ? null : this.raw.grid.cell(row, column);
    };
    return editedText(this.bytes, this.settings.encoding, (text) => {
      const lines = text.split(LINE_END);
      const end = lines[1] ?? "\n";
      const cellsOf = (row: number): string[] =>
        added.map((name) => this.cellText(earlier[name]?.(cellAt(row)), name, comma));
      if (added.length > 0) this.widen(lines, added, cellsOf);
      const fresh = rows.map(
        (row) => names.map((name) => this.cellText(row[name], name, comma)).join(this.delimiter) + end,
      );
      return lines.join("") + (lines.at(-1) === "" ? "" : end) + fresh.join("");
    });
  }
}

import { inputError, type Source } from "../../../problems.js";
import { quoted } from "../../../wording.js";
import { Grid, isComment } from "../grid.js";
import type { RawTable } from "../raw-table.js";
import type { TextHeader } from "./header.js";

const [SPACE, QUOTE, HASH] = [32, 34, 35];

function indexOrEnd(text: string, what: string, from: number): number {
  const at = text.indexOf(what, from);
  return at < 0 ? text.length : at;
}

function countLines(text: string): number {
  let count = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Reads the rows under a header whose cells are parted by one character, with quoting as in RFC 4180. */
class Rows {
  readonly grid: Grid;
  readonly commentedLines: number[] = [];
  readonly shortLines: number[] = [];
  /** Where the row being read ends. A quoted cell may move it to a later line. */
  private end: number;
  private line: number;
  private readonly width: number;
  private readonly namedWidth: number;
  private readonly delimiter: number;

  constructor(
    private readonly text: string,
    private readonly header: TextHeader,
    private readonly file: string,
  ) {
    [this.end, this.line, this.width] = [header.end, header.line, header.names.length];
    this.namedWidth = header.names.findLastIndex(Boolean) + 1;
    this.delimiter = header.delimiter.charCodeAt(0);
    this.grid = new Grid(file, this.width, text, countLines(text));
  }

  readAll(): void {
    const { text, grid } = this;
    let special = -1;
    while (this.end + 1 < text.length) {
      const start = this.end + 1;
      const line = ++this.line;
      this.end = indexOrEnd(text, "\n", start);
      if (special < start) special = this.nextSpecial(start);
      const cells = special < this.end ? this.carefulRow(start) : this.plainRow(start);
      if (grid.endRow(line) && cells < this.namedWidth) this.shortLines.push(line);
    }
  }

  /** The next quote or `#`. Rows before it need no care. */
  private nextSpecial(from: number): number {
    const special = /["#]/g;
    special.lastIndex = from;
    return special.test(this.text) ? special.lastIndex - 1 : this.text.length;
  }

  private plainRow(start: number): number {
    const { text, grid, end, delimiter, width } = this;
    let column = 0;
    for (let at = start; at <= end; at++) {
      if (at < end && text.charCodeAt(at) !== delimiter) continue;
      if (column < width) grid.setSpan(column, start, at);
      else this.refuseSurplus(text.slice(start, at));
      column++;
      start = at + 1;
    }
    return column;
  }

  private carefulRow(start: number): number {
    const { text, grid, delimiter } = this;
    let first = start;
    while (text.charCodeAt(first) === SPACE) first++;
    if (text.charCodeAt(first) === QUOTE) first++;
    if (text.charCodeAt(first) === HASH && isComment(text.slice(first, first + 12))) {
      const cells = text.slice(start, this.end).split(this.header.delimiter, this.width + 1);
      if (cells.length === this.width && cells.filter(Boolean).length > 2) this.commentedLines.push(this.line);
      return 0;
    }
    let column = 0;
    for (let at = start; at <= this.end; at++, column++) {
      while (text.charCodeAt(at) === SPACE) at++;
      const close = text.charCodeAt(at) === QUOTE ? this.closingQuote(at) : -1;
      const from = close < 0 ? at : at + 1;
      if (close > this.end) this.runOn(from, close);
      at = Math.max(at, close);
      while (at < this.end && text.charCodeAt(at) !== delimiter) at++;
      const to = close < 0 ? at : close;
      if (column >= this.width) this.refuseSurplus(text.slice(from, to));
      else if (close >= 0 && text.indexOf('"', from) < close)
        grid.setText(column, text.slice(from, to).replaceAll('""', '"'));
      else grid.setSpan(column, from, to);
    }
    return column;
  }

  /** Where the quote that opens at `start` closes, or -1 if the cell only happens to start with one. */
  private closingQuote(start: number): number {
    const { text } = this;
    let close = text.indexOf('"', start + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    if (close < 0) return -1;
    let after = close + 1;
    while (text.charCodeAt(after) === SPACE) after++;
    return after >= text.length || text.charCodeAt(after) === this.delimiter || text[after] === "\n" ? close : -1;
  }

  /** A quoted cell with line breaks. Two stray quotes, such as ditto marks, would swallow the rows between them. */
  private runOn(from: number, close: number): void {
    const { text, header, width } = this;
    const rowEnd = indexOrEnd(text, "\n", close);
    const within = text.slice(from, close);
    const lines = within.split("\n");
    const delimiters = within.split(header.delimiter, width).length - 1;
    if (delimiters >= width - 1 && lines.slice(1).some((line) => line.includes(header.delimiter) || line === "")) {
      throw inputError(
        "table",
        "a quotation mark opens here and runs over the next row; remove or close it",
        this.source(),
      );
    }
    this.line += lines.length - 1;
    this.end = rowEnd;
  }

  private refuseSurplus(cell: string): void {
    if (!cell.trim()) return;
    const hint =
      this.header.delimiter === "," ? "; a decimal comma or a comma in a name needs quotes around its cell" : "";
    throw inputError("table", `${quoted(cell)} stands beyond the header's ${this.width} columns${hint}`, this.source());
  }

  private source(): Source {
    return { file: this.file, line: this.line };
  }
}

export function readDelimited(
  text: string,
  header: TextHeader,
  file: string,
): Pick<RawTable, "grid" | "shortLines" | "commentedLines"> {
  const rows = new Rows(text, header, file);
  rows.readAll();
  return { grid: rows.grid, shortLines: rows.shortLines, commentedLines: rows.commentedLines };
}

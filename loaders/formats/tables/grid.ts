import { inputError } from "../../problems.js";
import { LIMITS } from "../limits.js";
import { type DecimalMark, plainNumber } from "../text/number.js";

const MOST_LONE_LINES = 10_000;
const HASH_SLOTS = 1 << 14;

function isSpace(code: number): boolean {
  if (code < 0xa0) return code <= 32;
  return code === 0xa0 || (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x3000;
}

/** A row that starts with `#` is a comment, unless it starts with a spreadsheet's error value. */
export function isComment(firstCell: string): boolean {
  return firstCell.startsWith("#") && !/^#(?:N\/A|[A-Z/0]+[!?])/.test(firstCell);
}

/** Trimmed cells, kept as places in the file's text so that a large table costs no object per cell. */
export class Grid {
  rowCount = 0;
  /** The lines of rows that have a single cell. */
  readonly loneLines = new Set<number>();
  /** Start and end of each cell. A negative start points into `literals`. */
  private bounds: Int32Array;
  private lines: Int32Array;
  private readonly literals: string[] = [];
  private filled = 0;

  constructor(
    private readonly file: string,
    readonly width: number,
    private readonly text = "",
    likelyRows = 256,
  ) {
    if (width > LIMITS.columns) throw inputError("limit", `more than ${LIMITS.columns} columns`, { file });
    const rows = Math.min(likelyRows, LIMITS.rows, Math.ceil(LIMITS.cells / width)) + 2;
    this.lines = new Int32Array(rows);
    this.bounds = new Int32Array(2 * rows * width);
  }

  /** Sets a cell of the row being built to a stretch of the text. */
  setSpan(column: number, start: number, end: number): void {
    while (start < end && isSpace(this.text.charCodeAt(start))) start++;
    while (start < end && isSpace(this.text.charCodeAt(end - 1))) end--;
    if (start === end) return;
    const at = 2 * (this.rowCount * this.width + column);
    this.bounds[at] = start;
    this.bounds[at + 1] = end;
    this.filled++;
  }

  setText(column: number, text: string): void {
    const cell = text.trim();
    if (!cell) return;
    this.bounds[2 * (this.rowCount * this.width + column)] = -this.literals.push(cell);
    this.filled++;
  }

  /** Keeps the row being built unless it is empty, and says whether it did. */
  endRow(line: number): boolean {
    if (this.filled === 0) return false;
    if (this.filled === 1 && this.loneLines.size < MOST_LONE_LINES) this.loneLines.add(line);
    this.filled = 0;
    this.lines[this.rowCount++] = line;
    const cells = this.rowCount * this.width;
    if (this.rowCount > LIMITS.rows || cells > LIMITS.cells) {
      const message = `the table is beyond the limit of ${LIMITS.rows} rows or ${LIMITS.cells} cells`;
      throw inputError("limit", message, { file: this.file, line });
    }
    if (this.rowCount === this.lines.length) this.lines = doubled(this.lines);
    if (2 * (cells + this.width) > this.bounds.length) this.bounds = doubled(this.bounds);
    return true;
  }

  addRow(cells: readonly string[], line: number): void {
    for (let column = 0; column < Math.min(cells.length, this.width); column++) this.setText(column, cells[column]);
    this.endRow(line);
  }

  /** Closes the table without the rows that `unwanted` picks. */
  dropRows(unwanted: (row: number) => boolean): void {
    const stride = 2 * this.width;
    let kept = 0;
    for (let row = 0; row < this.rowCount; row++) {
      if (unwanted(row)) continue;
      if (kept < row) this.bounds.copyWithin(kept * stride, row * stride, (row + 1) * stride);
      this.lines[kept++] = this.lines[row];
    }
    this.rowCount = kept;
  }

  /** Changes a cell of a finished row. */
  replace(row: number, column: number, text: string): void {
    this.bounds[2 * (row * this.width + column)] = -this.literals.push(text);
  }

  line(row: number): number {
    return this.lines[row];
  }

  allLines(): Int32Array {
    return this.lines.slice(0, this.rowCount);
  }

  cell(row: number, column: number): string {
    const at = 2 * (row * this.width + column);
    const start = this.bounds[at];
    return start < 0 ? this.literals[-start - 1] : this.text.slice(start, this.bounds[at + 1]);
  }

  /** The code of a cell's first character, or NaN if it is empty. */
  firstCode(row: number, column: number): number {
    const at = 2 * (row * this.width + column);
    const start = this.bounds[at];
    if (start < 0) return this.literals[-start - 1].charCodeAt(0);
    return start < this.bounds[at + 1] ? this.text.charCodeAt(start) : NaN;
  }

  /** A column's different texts, and which of them each row has. Making a string of every cell takes longer. */
  distinct(column: number): { texts: string[]; which: Int32Array } {
    const { bounds, text, width, rowCount } = this;
    const which = new Int32Array(rowCount);
    const numbers = new Map<string, number>();
    const texts: string[] = [];
    const recent = new Int32Array(HASH_SLOTS).fill(-1);
    for (let row = 0, at = 2 * column; row < rowCount; row++, at += 2 * width) {
      const start = bounds[at];
      const end = bounds[at + 1];
      // Most rows repeat the exposure and kind of the one before.
      if (row > 0 && start >= 0 && standsAt(texts[which[row - 1]], text, start, end)) {
        which[row] = which[row - 1];
        continue;
      }
      const slot = start < 0 ? 0 : slotOf(text, start, end);
      let number = recent[slot];
      if (start < 0 || number < 0 || !standsAt(texts[number], text, start, end)) {
        const cell = this.cell(row, column);
        number = numbers.get(cell) ?? -1;
        if (number < 0) numbers.set(cell, (number = texts.push(cell) - 1));
        recent[slot] = number;
      }
      which[row] = number;
    }
    return { texts, which };
  }

  cells(row: number): string[] {
    return Array.from({ length: this.width }, (_, column) => this.cell(row, column));
  }

  /** The cell's value if it is a plain number, or else NaN. */
  plainNumber(row: number, column: number, settled: DecimalMark | null): number {
    const at = 2 * (row * this.width + column);
    const start = this.bounds[at];
    if (start >= 0) return plainNumber(this.text, start, this.bounds[at + 1], settled);
    const literal = this.literals[-start - 1];
    return plainNumber(literal, 0, literal.length, settled);
  }
}

function slotOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (hash * 11 + text.charCodeAt(at)) & (HASH_SLOTS - 1);
  return hash;
}

function standsAt(word: string, text: string, start: number, end: number): boolean {
  if (word.length !== end - start) return false;
  for (let at = start; at < end; at++) if (text.charCodeAt(at) !== word.charCodeAt(at - start)) return false;
  return true;
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}

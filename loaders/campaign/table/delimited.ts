import { inputError } from "../../problems.js";
import { quoted } from "../wording.js";
import { Grid, isComment } from "./grid.js";
import type { TextHeader } from "./header.js";

const [NEWLINE, SPACE, QUOTE, HASH] = [10, 32, 34, 35];

/** Where the quote that opens at `start` closes, or -1 if the cell only happens to start with one. */
function closingQuote(text: string, start: number, delimiter: number): number {
  let close = text.indexOf('"', start + 1);
  while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
  if (close < 0) return -1;
  let after = close + 1;
  while (text.charCodeAt(after) === SPACE) after++;
  const next = text.charCodeAt(after);
  return after >= text.length || next === delimiter || next === NEWLINE ? close : -1;
}

/** Reads the rows under a header whose cells are parted by one character, with quoting as in RFC 4180. */
export function readDelimited(text: string, header: TextHeader, file: string): { grid: Grid; shortLine?: number } {
  const width = header.names.length;
  const namedWidth = header.names.findLastIndex(Boolean) + 1;
  const delimiter = header.delimiter.charCodeAt(0);
  const grid = new Grid(file, width, text);
  let shortLine: number | undefined;
  let line = header.line;
  let at = header.end + 1;
  while (at < text.length) {
    const rowLine = ++line;
    let first = at;
    while (text.charCodeAt(first) === SPACE) first++;
    if (text.charCodeAt(first) === QUOTE) first++;
    if (text.charCodeAt(first) === HASH && isComment(text.slice(first, first + 12))) {
      at = text.indexOf("\n", at) + 1 || text.length;
      continue;
    }
    let column = 0;
    for (let code = delimiter; code === delimiter; column++, at++) {
      while (text.charCodeAt(at) === SPACE) at++;
      let start = at;
      let content: string | null = null;
      const close = text.charCodeAt(at) === QUOTE ? closingQuote(text, at, delimiter) : -1;
      if (close >= 0) {
        content = text.slice(++start, close);
        at = close;
        if (content.includes("\n")) line += linesWithin(content, header, { file, line: rowLine });
      }
      while ((code = at < text.length ? text.charCodeAt(at) : NEWLINE) !== delimiter && code !== NEWLINE) at++;
      const end = close < 0 ? at : close;
      if (column >= width) refuseSurplus(text.slice(start, end), header, { file, line: rowLine });
      else if (content?.includes('""')) grid.setText(column, content.replaceAll('""', '"'));
      else grid.setSpan(column, start, end);
    }
    if (grid.endRow(rowLine) && column < namedWidth) shortLine ??= rowLine;
  }
  return { grid, shortLine };
}

/** Two stray quotes, such as ditto marks, would swallow the rows between them. */
function linesWithin(content: string, header: TextHeader, source: { file: string; line: number }): number {
  const lines = content.split("\n");
  if (lines.slice(1).some((line) => line.split(header.delimiter).length >= header.names.length)) {
    throw inputError("table", "a quotation mark opens here and runs over the next row; remove or close it", source);
  }
  return lines.length - 1;
}

function refuseSurplus(cell: string, header: TextHeader, source: { file: string; line: number }): void {
  if (!cell.trim()) return;
  const hint = header.delimiter === "," ? "; a decimal comma or a comma in a name needs quotes around its cell" : "";
  const message = `${quoted(cell)} stands beyond the header's ${header.names.length} columns${hint}`;
  throw inputError("table", message, source);
}

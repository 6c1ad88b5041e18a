import { LIMITS } from "../../formats/limits.js";
import { removeRemarks } from "../../formats/tables/furniture.js";
import { type Layout, Matcher } from "../../formats/tables/layout.js";
import { isTyped } from "../../formats/tables/raw-table.js";
import { readRawTable } from "../../formats/tables/read.js";
import { some } from "../../wording.js";
import type { Reading } from "../reading.js";
import { Table } from "./table.js";

export interface TableOptions {
  /** What messages and `inputs` call the file. */
  file?: string;
  /** The sheet or table to take from a file that has several. Without it, the one named like the file. */
  sheet?: string;
}

/**
 * The one reader of users' tables, in any format that `readRawTable` knows. Throws InputError if the file cannot be
 * read at all or lacks a required column; what is wrong in single cells is noted in `reading` as they are read.
 */
export function readTable<Field extends string>(
  path: string,
  layout: Layout<Field>,
  reading: Reading,
  { file = reading.nameOf(path), sheet }: TableOptions = {},
): Table<Field> {
  const matcher = new Matcher(layout);
  const raw = readRawTable(reading.bytesOf(path, LIMITS.tableBytes, file), matcher, file, {
    sheet,
    encoding: reading.encoding,
    onGuess: (guess) => reading.notice("encoding", guess, { file }),
  });
  const remarks = removeRemarks(raw);
  const table = new Table<Field>(raw, matcher, file, reading);
  if (isTyped(raw)) table.warnOfNearMisses();
  if (remarks.length > 0) {
    const message = `this line is skipped as a remark${remarks.length > 1 ? `, as are ${remarks.length - 1} more` : ""}; start a remark with # to confirm it`;
    reading.warn("remark", message, { file, line: remarks[0] });
  }
  const shortLine = raw.shortLines?.find((line) => !raw.grid.loneLines.has(line));
  if (shortLine) {
    const message =
      "this row has fewer cells than the header, so its last ones are taken as empty; check that none was left out before them";
    reading.warn("short-row", message, { file, line: shortLine });
  }
  if (raw.commentedLines?.length) {
    const message = `${raw.commentedLines.length > 1 ? "lines" : "line"} ${some(raw.commentedLines.map(String))}: a row that starts with # is skipped as a comment`;
    reading.notice("commented-row", message, { file });
  }
  return table;
}

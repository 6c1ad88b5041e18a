import { gunzipSync } from "node:zlib";
import { inputError } from "../../problems.js";
import { decodeText } from "../../formats/text/decode.js";
import { declareEcsvColumns, declareVizierColumns } from "../../formats/tables/text/declarations.js";
import { isHipparcosMain, readHipparcosMain } from "../../formats/tables/text/hipparcos.js";
import { readVoTable } from "../../formats/tables/votable/read.js";
import { readXlsx } from "../../formats/tables/workbook/xlsx.js";
import { describeBytes, LIMITS } from "../../formats/limits.js";
import type { Reading } from "../reading.js";
import { some } from "../../wording.js";
import { removeFurniture, removeRemarks } from "../../formats/tables/furniture.js";
import type { RawTable } from "../../formats/tables/grid.js";
import { type Layout, Matcher } from "../../formats/tables/layout.js";
import { Table } from "./table.js";
import { readTextTable } from "../../formats/tables/text/read.js";

export interface TableOptions {
  /** What messages and `inputs` call the file. */
  file?: string;
  /** The sheet to take from a workbook that has several. Without it, the one named like the file. */
  sheet?: string;
}

function unpacked(bytes: Buffer, file: string): Buffer {
  if (bytes.toString("hex", 0, 2) !== "1f8b") return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.tableBytes });
  } catch (error) {
    if (!(error instanceof RangeError)) throw inputError("file", "the gzip file is damaged or cut short", { file });
    throw inputError("limit", `it unpacks to more than the limit of ${describeBytes(LIMITS.tableBytes)}`, { file });
  }
}

/** The format is told from the content, since downloads are often saved under the wrong extension. */
function rawTable(bytes: Buffer, matcher: Matcher, reading: Reading, file: string, sheet?: string): RawTable {
  const magic = bytes.toString("latin1", 0, 9);
  if (magic.startsWith("PK\x03\x04")) return readXlsx(bytes, matcher, file, sheet);
  if (magic.startsWith("\xd0\xcf\x11\xe0") || magic === "SIMPLE  =") {
    throw inputError("file", "FITS, .xls and workbooks with a password are not read; save it as CSV or .xlsx", {
      file,
    });
  }
  if (magic.startsWith("PAR1")) {
    throw inputError("file", 'Parquet is not read; "selenet reduce --csv" writes its tables as CSV too', { file });
  }
  const declared = /^<\?xml[^>]*encoding=["'](ISO-8859-\d|windows-125\d)["']/i.exec(
    bytes.toString("latin1", 0, 100),
  )?.[1];
  const { text, guess } = decodeText(bytes, file, declared ?? reading.encoding);
  if (guess) reading.notice("encoding", guess, { file });
  if (/^\s*<(?:[?!]|(?:\w+:)?VOTABLE)/.test(text)) return readVoTable(text, matcher, file);
  if (isHipparcosMain(text)) return readHipparcosMain(text, file);
  const raw = readTextTable(text, matcher, file);
  if (raw.format === "ecsv") declareEcsvColumns(raw, file);
  if (raw.format === "vizier") declareVizierColumns(raw);
  return raw;
}

/**
 * The one reader of users' tables: delimited or aligned text in any usual encoding, .xlsx, ECSV, VOTable, VizieR's
 * downloads and hip_main.dat, gzipped or not. Throws InputError if the file cannot be read at all or lacks a required
 * column; what is wrong in single cells is noted in `reading` as they are read.
 */
export function readTable<Field extends string>(
  path: string,
  layout: Layout<Field>,
  reading: Reading,
  { file = reading.nameOf(path), sheet }: TableOptions = {},
): Table<Field> {
  const matcher = new Matcher(layout);
  const raw = rawTable(unpacked(reading.bytesOf(path, LIMITS.tableBytes, file), file), matcher, reading, file, sheet);
  removeFurniture(raw, matcher);
  const remarks = removeRemarks(raw);
  const table = new Table<Field>(raw, matcher, file, reading);
  if (raw.format === "text" || raw.format === "xlsx") table.warnOfNearMisses();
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

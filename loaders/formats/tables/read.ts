import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { inputError } from "../../problems.js";
import { describeBytes, LIMITS } from "../limits.js";
import { decodeText } from "../text/decode.js";
import { isZip } from "../zip.js";
import { readFitsTable } from "./fits.js";
import { removeFurniture } from "./furniture.js";
import type { Matcher } from "./layout.js";
import type { RawTable } from "./raw-table.js";
import { declareEcsvColumns, declareVizierColumns } from "./text/declarations.js";
import { isHipparcosMain, readHipparcosMain } from "./text/hipparcos.js";
import { readIpac } from "./text/ipac.js";
import { readTextTable } from "./text/read.js";
import { readSextractor } from "./text/sextractor.js";
import { readSimbad } from "./text/simbad.js";
import { readVoTable } from "./votable/read.js";
import { readFlatOds, readWorkbook } from "./workbook/read.js";

export interface RawOptions {
  /** The sheet or table to take from a file that has several. Without it, the one named like the file. */
  sheet?: string;
  /** For text that is not evidently Unicode. */
  encoding?: string | null;
  /** Is told where the code page had to be guessed. */
  onGuess?: (sentence: string) => void;
}

const SAVE_AS = "open it in a spreadsheet, and save it as .xlsx or .ods";
/** By how their bytes start. */
const UNREAD: readonly [start: string, advice: string][] = [
  ["\xd0\xcf\x11\xe0", `.xls workbooks, and those with a password, are not read; ${SAVE_AS} with no password`],
  ["PAR1", 'Parquet is not read; "selenet reduce --csv" writes its tables as CSV too'],
  ["%PDF-", "a PDF is not read; copy its table into a spreadsheet, and save that as .xlsx or CSV"],
];

function unpacked(bytes: Buffer, file: string): Buffer {
  if (bytes.toString("hex", 0, 2) !== "1f8b") return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.tableBytes });
  } catch (error) {
    if (!(error instanceof RangeError)) throw inputError("file", "the gzip file is damaged or cut short", { file });
    throw inputError("limit", `it unpacks to more than the limit of ${describeBytes(LIMITS.tableBytes)}`, { file });
  }
}

function tableOfText(typed: string, matcher: Matcher, file: string, sheet: string): RawTable {
  // SIMBAD puts the script that it ran, and its log, before the result. Their lines are kept, empty.
  const log = typed.startsWith("::") ? (/^::data:+$/m.exec(typed) ?? undefined) : undefined;
  const logEnd = log ? log.index + log[0].length : 0;
  const text = log ? typed.slice(0, logEnd).replace(/.+/g, "") + typed.slice(logEnd) : typed;
  const start = text.slice(0, 4000);
  if (/^\s*<(?:[?!]|(?:\w+:)?VOTABLE|html|table)/i.test(start)) {
    if (start.includes("<office:document")) return readFlatOds(text, matcher, file, sheet);
    if (!/<(?:\w+:)?Workbook\b|<html|^\s*<table/i.test(start)) return readVoTable(text, matcher, file, sheet);
    throw inputError("file", `this is a web page or Excel's XML, which is not read; ${SAVE_AS}`, { file });
  }
  if (isHipparcosMain(text)) return readHipparcosMain(text, file);
  const declared = readSimbad(text, file) ?? readSextractor(text, file) ?? readIpac(text, file);
  if (declared) return declared;
  const raw = readTextTable(text, matcher, file);
  if (raw.format === "ecsv") declareEcsvColumns(raw, file);
  if (raw.format === "vizier") declareVizierColumns(raw);
  return raw;
}

function tableOfBytes(bytes: Buffer, matcher: Matcher, file: string, options: RawOptions): RawTable {
  const { sheet = basename(file).split(".")[0], encoding = null, onGuess } = options;
  const start = bytes.toString("latin1", 0, 100);
  if (isZip(bytes)) return readWorkbook(bytes, matcher, file, sheet);
  if (start.startsWith("SIMPLE  =")) return readFitsTable(bytes, matcher, file, sheet);
  const unread = UNREAD.find(([magic]) => start.startsWith(magic));
  if (unread) throw inputError("file", unread[1], { file });
  const declared = /^<\?xml[^>]*encoding=["'](ISO-8859-\d|windows-125\d)["']/i.exec(start)?.[1];
  const { text, guess } = decodeText(bytes, file, declared ?? encoding);
  if (guess) onGuess?.(guess);
  return tableOfText(text, matcher, file, sheet);
}

/**
 * A file's table as cells, with what it declares of its columns. The format is told from the content, since downloads
 * are often saved under the wrong extension; `matcher` finds the header. Throws InputError.
 */
export function readRawTable(bytes: Buffer, matcher: Matcher, file: string, options: RawOptions = {}): RawTable {
  const raw = tableOfBytes(unpacked(bytes, file), matcher, file, options);
  removeFurniture(raw, matcher);
  return raw;
}

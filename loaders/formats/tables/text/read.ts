import { type InputError, inputError } from "../../../problems.js";
import { readAligned } from "./aligned.js";
import { readDelimited } from "./delimited.js";
import type { RawTable } from "../raw-table.js";
import { findHeader, splitLine, type TextHeader } from "./header.js";
import { type Matcher, usualName } from "../layout.js";

const SAMPLE_LENGTH = 20_000;

export function noHeader(matcher: Matcher, file: string): InputError {
  const required = Object.values(matcher.layout).filter((spec) => spec.required ?? spec.expected);
  const message = `found no header row; expected one with the columns ${required.map((spec) => usualName(spec)).join(", ")}`;
  return inputError("column", message, { file, line: 1 });
}

/** Whether tabs were typed to line columns up, several at a time, and so do not count cells. */
function isPaddedWithTabs(text: string, { names, delimiter, end }: TextHeader): boolean {
  if (delimiter !== "\t") return false;
  const sample = text.slice(end + 1, end + SAMPLE_LENGTH).split("\n");
  if (end + SAMPLE_LENGTH < text.length) sample.pop();
  const rows = sample.filter((row) => !/^\s*(?:#|$)/.test(row));
  if (!rows.some((row) => row.includes("\t\t"))) return false;
  const named = names.findLastIndex(Boolean) + 1;
  // A spreadsheet may have a column with no name, but gives every row the same number of tabs.
  if (names.slice(names.findIndex(Boolean), named).includes("")) {
    return rows.some((row) => row.split("\t").length !== names.length);
  }
  return rows.every((row) => row.trimEnd().split("\t").length > named);
}

/** The first line that is no comment, whatever it names. Null for another text, or one that a spreadsheet has saved again. */
function ecsvHeader(text: string): TextHeader | null {
  const first = /^# %ECSV [\d.]+ *\n/.test(text) && /^[^#\n].*/m.exec(text);
  if (!first) return null;
  const preamble = text.slice(0, first.index);
  const delimiter = /^# delimiter: *['"]?,/m.test(preamble) ? "," : " ";
  const names = splitLine(first[0], delimiter);
  const [start, line] = [first.index, preamble.split("\n").length];
  return names.length > 1 ? { names, delimiter, line, start, end: start + first[0].length } : null;
}

/** A table in delimited or aligned text. */
export function readTextTable(text: string, matcher: Matcher, file: string): RawTable {
  if (!/\S/.test(text)) throw inputError("file", "the file is empty", { file });
  const found = ecsvHeader(text) ?? findHeader(text, matcher);
  if (!found) throw noHeader(matcher, file);
  const preamble = text.slice(0, found.start);
  const vizier = /^#Column\s/m.test(preamble) || /^#\s+VizieR/m.test(preamble);
  // A VizieR download may go on with other tables.
  const next = vizier ? text.slice(found.end).search(/^#(?:Table|RESOURCE)/m) : -1;
  const body = next < 0 ? text : text.slice(0, found.end + next);
  const padded = !vizier && isPaddedWithTabs(body, found);
  const header = padded ? { ...found, names: found.names.filter(Boolean), delimiter: " " } : found;
  const rows = header.delimiter.startsWith(" ")
    ? { grid: readAligned(body, header, matcher, file) }
    : readDelimited(body, header, file);
  return {
    format: vizier ? "vizier" : /^\s*"?#\s*%ECSV/.test(preamble) ? "ecsv" : "text",
    headings: header.names.map((name) => ({ name })),
    headerLine: header.line,
    delimiter: header.delimiter,
    commaFree: !body.includes(header.delimiter === "," ? '"' : ",", header.end),
    preamble,
    ...rows,
  };
}

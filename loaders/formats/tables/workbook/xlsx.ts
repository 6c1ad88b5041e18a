import { basename } from "node:path";
import { inputError } from "../../../problems.js";
import { LIMITS } from "../../limits.js";
import { Grid, isComment, type RawTable } from "../grid.js";
import { MOST_TITLE_ROWS } from "../text/header.js";
import { keyOf, type Matcher } from "../layout.js";
import { noHeader } from "../text/read.js";
import { quoted } from "../../../wording.js";
import { richText, Workbook } from "./xlsx-book.js";
import { XmlTags } from "../../xml.js";

type Row = { cells: string[]; line: number };

/** From 0 for `A7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function cellText(tags: XmlTags, book: Workbook): string {
  const [type, style] = [tags.attribute("t"), tags.attribute("s")];
  let stored: string | null = null;
  let formula = false;
  while (tags.within("c")) {
    if (tags.name === "v") stored = tags.content();
    else if (tags.name === "is") stored = richText(tags, "is");
    else if (tags.name === "f") formula = true;
  }
  // A formula that no spreadsheet has yet worked out must not pass for an empty cell.
  if (!stored) return formula && type !== "str" ? "#UNCALCULATED!" : "";
  if (type === "s") return book.strings[Number(stored)] ?? "#REF!";
  if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
  return type && type !== "n" ? stored : book.numberText(stored, Number(style ?? 0));
}

/** The rows that have anything in them. A cell merged down a column holds for each of its rows. */
function* rowsOf(xml: string, book: Workbook, file: string): Generator<Row> {
  const mergedTo = new Map<string, number>();
  for (const [, start, last] of xml.matchAll(/mergeCell ref="([A-Z]+\d+):[A-Z]+(\d+)"/g))
    mergedTo.set(start, Number(last));
  const merged = new Map<number, { text: string; lastLine: number }>();
  const tags = new XmlTags(xml, file);
  for (let line = 0; tags.next();) {
    if (tags.name !== "row") continue;
    line = Number(tags.attribute("r")) || line + 1;
    const cells: string[] = [];
    for (let column = -1; tags.within("row");) {
      if ((tags.name as string) !== "c") continue;
      const reference = tags.attribute("r");
      column = reference ? columnOf(reference) : column + 1;
      const text = cellText(tags, book).trim();
      if (!text) continue;
      if (column >= LIMITS.columns) throw inputError("limit", `more than ${LIMITS.columns} columns`, { file, line });
      cells[column] = text;
      const lastLine = mergedTo.get(reference ?? "");
      if (lastLine) merged.set(column, { text, lastLine });
    }
    if (cells.length === 0) continue;
    for (const [column, { text, lastLine }] of merged) if (line <= lastLine) cells[column] ??= text;
    yield { cells: Array.from(cells, (cell = "") => cell), line };
  }
}

function headerOf(rows: Iterable<Row>, matcher: Matcher): (Row & { known: number; complete: boolean }) | null {
  let best = null;
  let titleRows = 0;
  for (const { cells, line } of rows) {
    const names = cells.with(0, cells[0].replace(/^#+\s*/, ""));
    const header = { cells: names, line, ...matcher.rate(names) };
    if (header.complete) return header;
    if (header.known > (best?.known ?? 0)) best = header;
    if (!isComment(cells[0]) && ++titleRows > MOST_TITLE_ROWS) break;
  }
  return best;
}

/** The table on the one sheet that has its columns or, of several, on the sheet named like the file or the table. */
export function readXlsx(
  bytes: Buffer,
  matcher: Matcher,
  file: string,
  sheetName = basename(file).split(".")[0],
): RawTable {
  const book = new Workbook(bytes, file);
  const sheets = book.sheets.flatMap((sheet) => {
    const header = headerOf(rowsOf(sheet.xml, book, file), matcher);
    return header ? [{ ...sheet, header }] : [];
  });
  if (sheets.length === 0) throw noHeader(matcher, file);
  const fitting = sheets.filter(({ header }) => header.complete);
  const named = sheets.find(({ name }) => keyOf(name) === keyOf(sheetName));
  if (!named && fitting.length > 1) {
    const names = fitting.map(({ name }) => quoted(name)).join(" and ");
    throw inputError("file", `the sheets ${names} could each be the table; name the right one ${quoted(sheetName)}`, {
      file,
    });
  }
  const { xml, header } = named ?? fitting[0] ?? sheets.toSorted((a, b) => b.header.known - a.header.known)[0];
  const grid = new Grid(file, header.cells.length);
  for (const { cells, line } of rowsOf(xml, book, file)) {
    if (line > header.line && !isComment(cells[0])) grid.addRow(cells, line);
  }
  return {
    format: "xlsx",
    headings: header.cells.map((name) => ({ name })),
    headerLine: header.line,
    grid,
    preamble: "",
  };
}

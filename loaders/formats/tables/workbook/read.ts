import { inputError } from "../../../problems.js";
import { chooseTable } from "../choose.js";
import { Grid, isComment } from "../grid.js";
import type { Matcher, Rating } from "../layout.js";
import type { RawTable } from "../raw-table.js";
import { MOST_TITLE_ROWS } from "../text/header.js";
import { noHeader } from "../text/read.js";
import { odsSheets } from "./ods.js";
import { Parts, type Row, type Sheet } from "./parts.js";
import { xlsxSheets } from "./xlsx.js";

function headerOf(rows: Iterable<Row>, matcher: Matcher): (Row & Rating) | null {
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

function tableOf(sheets: readonly Sheet[], matcher: Matcher, file: string, wanted: string): RawTable {
  const candidates = sheets.flatMap((sheet) => {
    const header = headerOf(sheet.rows(), matcher);
    return header ? [{ ...sheet, ...header }] : [];
  });
  const sheet = chooseTable(candidates, wanted, file, "sheets");
  if (!sheet) throw noHeader(matcher, file);
  const grid = new Grid(file, sheet.cells.length);
  for (const { cells, line } of sheet.rows()) if (line > sheet.line && !isComment(cells[0])) grid.addRow(cells, line);
  return {
    format: "xlsx",
    headings: sheet.cells.map((name) => ({ name })),
    headerLine: sheet.line,
    grid,
    preamble: "",
  };
}

/** A table of an .xlsx or .ods workbook. */
export function readWorkbook(bytes: Buffer, matcher: Matcher, file: string, wanted: string): RawTable {
  const parts = new Parts(bytes, file);
  if (parts.text("META-INF/manifest.xml").includes("encryption-data")) {
    throw inputError("file", "the workbook has a password; save it without one", { file });
  }
  const content = parts.text("content.xml");
  const sheets = content ? odsSheets(content, file) : xlsxSheets(parts);
  if (sheets) return tableOf(sheets, matcher, file, wanted);
  throw inputError("file", "this zip file is no .xlsx or .ods workbook; save the table as one, or as CSV", { file });
}

export function readFlatOds(text: string, matcher: Matcher, file: string, wanted: string): RawTable {
  return tableOf(odsSheets(text, file), matcher, file, wanted);
}

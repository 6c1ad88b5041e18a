import { inputError } from "../../../problems.js";
import { readFitsTables } from "../../fits/table.js";
import { type XmlElement, XmlReader } from "../../xml.js";
import { chooseTable } from "../choose.js";
import { addFitsRows } from "../fits.js";
import { Grid } from "../grid.js";
import type { Matcher } from "../layout.js";
import type { RawTable } from "../raw-table.js";
import { addBinaryRows, isNull } from "./binary.js";
import { Declarations, type Field } from "./fields.js";

interface Rows {
  xml: XmlReader;
  fields: readonly Field[];
  grid: Grid;
  file: string;
}

function addTextRow(row: XmlElement, { xml, fields, grid }: Rows): void {
  let column = 0;
  for (let cell = xml.next(row); cell; cell = xml.next(row), column++) {
    if (column === fields.length) throw xml.damaged(row.line);
    const text = xml.text(cell).trim();
    if (text && !isNull(text, fields[column])) grid.setText(column, text);
  }
  if (column !== fields.length) throw xml.damaged(row.line);
  grid.endRow(row.line);
}

function addStream(stream: XmlElement, form: string, { xml, fields, grid, file }: Rows): void {
  const { line, attributes } = stream;
  if (!/^(?:BINARY2?|FITS)$/.test(form) || attributes.encoding !== "base64" || attributes.href) {
    const message = "only a VOTable that holds its own rows is read; download it as TABLEDATA or BINARY2, or as CSV";
    throw inputError("file", message, { file, line });
  }
  const bytes = Buffer.from(xml.text(stream), "base64");
  const [fits] = form === "FITS" ? readFitsTables(bytes, file) : [];
  if (fits?.columns.length === fields.length) return addFitsRows(fits, grid, file, line);
  if (form !== "FITS" && addBinaryRows(bytes, fields, { flagged: form === "BINARY2", line }, grid)) return;
  throw inputError("file", "the binary rows do not fit the fields; the file is damaged or cut short", { file, line });
}

function addRows(data: XmlElement, rows: Rows): void {
  let form = "";
  for (const element of rows.xml.inside(data)) {
    if (element.name === "TR") addTextRow(element, rows);
    else if (element.name === "STREAM") addStream(element, form, rows);
    else form = element.name;
  }
}

function tableOf(table: XmlElement, xml: XmlReader, declared: Declarations, matcher: Matcher, file: string): RawTable {
  const fields: Field[] = [];
  let element = xml.next(table);
  for (; element && element.name !== "DATA"; element = xml.next(table)) {
    if (element.name === "FIELD") fields.push(declared.field(element));
    else declared.note(element);
  }
  const grid = new Grid(file, fields.length);
  if (element && matcher.rateHeadings(fields).known > 0) addRows(element, { xml, fields, grid, file });
  const { preamble, parameters } = declared;
  return {
    format: "votable",
    headings: fields,
    headerLine: table.line,
    grid,
    preamble,
    parameters: new Map(parameters),
  };
}

/** A table of a VOTable, whose rows may be TABLEDATA, BINARY, BINARY2 or FITS. */
export function readVoTable(text: string, matcher: Matcher, file: string, wanted: string): RawTable {
  const xml = new XmlReader(text, file);
  const declared = new Declarations(xml);
  const candidates = [];
  for (const element of xml.inside()) {
    if (element.name !== "TABLE") declared.note(element);
    else {
      const raw = tableOf(element, xml, declared, matcher, file);
      candidates.push({ raw, name: element.attributes.name ?? "", ...matcher.rateHeadings(raw.headings) });
    }
  }
  const chosen = chooseTable(candidates, wanted, file);
  if (chosen) return chosen.raw;
  throw inputError("file", "this XML file holds no VOTable table; save the table as CSV or .xlsx", { file });
}

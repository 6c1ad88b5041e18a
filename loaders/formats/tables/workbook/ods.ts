// OpenDocument spreadsheets (OASIS ODF 1.3, part 3, chapter 9).
import { inputError } from "../../../problems.js";
import { LIMITS } from "../../limits.js";
import { type XmlElement, XmlReader } from "../../xml.js";
import { MergedCells, refuseBeyondLastColumn, type Row, type Sheet, UNCALCULATED } from "./parts.js";

const countOf = (text?: string): number => Math.max(1, Math.floor(Number(text)) || 1);

/** A cell's paragraphs, without any comment on it. */
function shownText(xml: XmlReader, cell: XmlElement): string {
  const spaces = ({ name, attributes }: XmlElement): string | undefined =>
    name === "s"
      ? " ".repeat(Math.min(100, countOf(attributes.c)))
      : /^(?:tab|line-break)$/.test(name)
        ? " "
        : undefined;
  return xml.text(cell, (inner) => (inner.name === "p" ? `${xml.text(inner, spaces)}\n` : "")).trim();
}

/** `PT19H19M24.1S` as `19:19:24.1`. */
function spanText(span: string): string {
  const fields = /^(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)([.,]\d+)?S)?$/.exec(span);
  if (!fields) return span;
  const [, sign, days = 0, hours = 0, minutes = 0, seconds = 0, fraction = ""] = fields;
  const parts = [Number(days) * 24 + Number(hours), minutes, seconds].map((part) => String(part).padStart(2, "0"));
  return sign + parts.join(":") + fraction;
}

/**
 * A time with every digit that the cell holds or shows. LibreOffice stores a date only to 0.01 s, and Gnumeric to 1 s,
 * but each writes the text that it shows too. Zeros that are shown are kept, so that precision is judged as in CSV.
 */
function timeText(stored: string, shown: string): string {
  const text = stored.includes(":") || !shown.includes(":") ? stored : `${stored}T00:00:00`;
  const [, seconds, decimals = ""] = /:(\d\d(?:\.(\d+))?)$/.exec(text) ?? [];
  const finer = /:\d\d:(\d\d[.,]\d+)/.exec(shown)?.[1].replace(",", ".") ?? "";
  const agrees = Math.abs(Number(finer) - Number(seconds)) <= 10 ** -decimals.length;
  if (finer.length > decimals.length + 3 && agrees) return text.slice(0, -seconds.length) + finer;
  // What is left here is the binary rounding of a day number.
  return finer ? text : text.replace(/\.0000\d*$/, "");
}

function cellText(xml: XmlReader, cell: XmlElement): string {
  const { "value-type": type, value, formula, ...values } = cell.attributes;
  const shown = shownText(xml, cell);
  if (formula && !shown && type !== "string" && !Number(value)) return UNCALCULATED;
  if (type === "date") return timeText(values["date-value"] ?? shown, shown);
  if (type === "time") return timeText(spanText(values["time-value"] ?? shown), shown);
  if (value === undefined || type === "string" || (formula && /^(?:#|Err:)/.test(shown)))
    return values["string-value"] || shown;
  if (type === "percentage") return `${Number((Number(value) * 100).toPrecision(15))}%`;
  return Math.abs(Number(value)) < 1e15 ? String(Number(value)) : value;
}

function cellsOf(xml: XmlReader, row: XmlElement, merged: MergedCells, file: string, line: number): string[] {
  const cells: string[] = [];
  for (let column = 0, cell = xml.next(row); cell; cell = xml.next(row)) {
    const text = cellText(xml, cell);
    const end = column + countOf(cell.attributes["number-columns-repeated"]);
    if (text && cell.name === "table-cell") {
      refuseBeyondLastColumn(end - 1, file, line);
      for (let at = column; at < end; at++) cells[at] = text;
      merged.start(column, text, line + countOf(cell.attributes["number-rows-spanned"]) - 1);
    }
    column = end;
  }
  return cells;
}

/** The visible sheets of an .ods file's content, or of a flat one. */
export function odsSheets(content: string, file: string): Sheet[] {
  const xml = new XmlReader(content, file);
  const hiddenStyles = new Set<string | undefined>();
  const sheets: Sheet[] = [];
  let style: string | undefined;
  let room: number = LIMITS.cells;
  for (const element of xml.inside()) {
    const { name = "", display, "style-name": styleName } = element.attributes;
    if (element.name === "style") style = name;
    if (element.name === "table-properties" && display === "false") hiddenStyles.add(style);
    if (element.name !== "table" || hiddenStyles.has(styleName ?? "")) continue;
    const [rows, merged] = [[] as Row[], new MergedCells()];
    let line = 1;
    for (const row of xml.inside(element)) {
      if (row.name !== "table-row") continue;
      const cells = cellsOf(xml, row, merged, file, line);
      const end = line + countOf(row.attributes["number-rows-repeated"]);
      if (cells.length > 0 && ((room -= cells.length * (end - line)) < 0 || end > LIMITS.rows)) {
        throw inputError("limit", `more than ${LIMITS.rows} rows or ${LIMITS.cells} cells`, { file, line });
      }
      for (; cells.length > 0 && line < end; line++) rows.push(merged.rowOf([...cells], line));
      line = end;
    }
    sheets.push({ name, rows: () => rows });
  }
  return sheets;
}

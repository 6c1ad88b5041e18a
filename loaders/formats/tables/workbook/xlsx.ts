import { posix } from "node:path";
import { mjdOfDate } from "../../../time/instant.js";
import { type XmlElement, XmlReader } from "../../xml.js";
import { MergedCells, type Parts, refuseBeyondLastColumn, type Row, type Sheet, UNCALCULATED } from "./parts.js";
import { type NumberStyle, numberText, readStyles } from "./xlsx-styles.js";

/** What the cells of every sheet refer to. */
interface Book {
  file: string;
  strings: string[];
  styles: NumberStyle[];
  epochMjd: number;
  /** Its writer asks for every formula to be worked out, so a 0 beside one is only a placeholder. */
  uncalculated: boolean;
}

const isOn = (flag = ""): boolean => flag === "1" || flag === "true";

/** From 0 for `A7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** The text of a string item, without any phonetic guide. */
function richText(xml: XmlReader, item: XmlElement): string {
  let text = "";
  for (const element of xml.inside(item)) {
    if (element.name === "rPh") xml.text(element);
    else if (element.name === "t") text += xml.text(element);
  }
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function cellText(xml: XmlReader, cell: XmlElement, book: Book): string {
  const { t: type = "n", s: style = 0 } = cell.attributes;
  let stored = "";
  let formula = false;
  for (let element = xml.next(cell); element; element = xml.next(cell)) {
    if (element.name === "v") stored = xml.text(element).trim();
    else if (element.name === "is") stored = richText(xml, element);
    else if (element.name === "f") formula = true;
  }
  if (formula && (stored ? stored === "0" && book.uncalculated : type !== "str")) return UNCALCULATED;
  if (!stored) return "";
  if (type === "s") return book.strings[Number(stored)] ?? "#REF!";
  if (type === "b") return isOn(stored) ? "TRUE" : "FALSE";
  // A spreadsheet's times have no zone, though some writers add a Z.
  if (type === "d") return stored.replace(/^T|^1899-12-3[01]T|Z$/g, "");
  return type === "n" ? numberText(stored, book.styles[Number(style)] ?? "number", book.epochMjd) : stored;
}

function* rowsOf(text: string, book: Book): Generator<Row> {
  // The merges follow the rows that they join.
  const merges = text.matchAll(/mergeCell ref=["']([A-Z]+\d+):[A-Z]+(\d+)["']/g);
  const mergedTo = new Map(Array.from(merges, ([, start, last]) => [start, Number(last)]));
  const merged = new MergedCells();
  const xml = new XmlReader(text, book.file);
  let line = 0;
  for (const row of xml.inside()) {
    if (row.name !== "row") continue;
    line = Number(row.attributes.r) || line + 1;
    const cells: string[] = [];
    for (let column = -1, cell = xml.next(row); cell; cell = xml.next(row)) {
      if (cell.name !== "c") continue;
      const { r: reference = "" } = cell.attributes;
      column = /^[A-Z]/i.test(reference) ? columnOf(reference) : column + 1;
      const content = cellText(xml, cell, book).trim();
      if (!content) continue;
      refuseBeyondLastColumn(column, book.file, line);
      cells[column] = content;
      const lastLine = mergedTo.get(reference);
      if (lastLine) merged.start(column, content, lastLine);
    }
    if (cells.length > 0) yield merged.rowOf(cells, line);
  }
}

/** The paths that a part refers to, by each link's id and by its kind. */
function linksOf(parts: Parts, path: string): Map<string | undefined, string> {
  const { dir, base } = posix.parse(path);
  const links = new Map<string | undefined, string>();
  for (const { attributes } of new XmlReader(
    parts.text(posix.join(dir, "_rels", `${base}.rels`)),
    parts.file,
  ).inside()) {
    const { Id, Type, Target } = attributes;
    const target = Target && posix.resolve("/", dir, Target.replaceAll("\\", "/"));
    if (target) links.set(Id, target).set(Type?.split("/").at(-1), target);
  }
  return links;
}

/** The visible sheets of an .xlsx file. Null if the zip is no such workbook. */
export function xlsxSheets(parts: Parts): Sheet[] | null {
  const { file } = parts;
  const path = linksOf(parts, "").get("officeDocument") ?? parts.find(/^xl\/workbook\d*\.xml$/);
  if (!path || !/\.xml$/i.test(path)) return null;
  const links = linksOf(parts, path);
  const xmlOf = (part?: string): XmlReader => new XmlReader(parts.text(part), file);
  const styles = readStyles(xmlOf(links.get("styles") ?? parts.find(/\/styles\.xml$/)));
  const book: Book = { file, strings: [], styles, epochMjd: mjdOfDate(1899, 12, 30), uncalculated: false };
  const strings = xmlOf(links.get("sharedStrings") ?? parts.find(/\/sharedstrings\.xml$/));
  for (const item of strings.inside()) if (item.name === "si") book.strings.push(richText(strings, item));
  const sheets: Sheet[] = [];
  for (const { name, attributes } of xmlOf(path).inside()) {
    if (isOn(attributes.date1904)) book.epochMjd = mjdOfDate(1904, 1, 1);
    book.uncalculated ||= isOn(attributes.fullCalcOnLoad);
    if (name !== "sheet" || (attributes.state ?? "visible") !== "visible") continue;
    const text = parts.text(links.get(attributes.id));
    sheets.push({ name: attributes.name ?? "", rows: () => rowsOf(text, book) });
  }
  return sheets.length > 0 ? sheets : null;
}

import type { ColumnDeclaration } from "../schema/declare.js";
import type { AnyTable } from "../schema/table.js";
import { type Cell, checkTable } from "../formats/write/check-table.js";
import { type Fact, factsOf, type Provenance } from "./provenance.js";

/** XML 1.0 cannot hold these, even escaped. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escaped(text: string): string {
  return text.replace(FORBIDDEN, "\ufffd").replace(/[&<>"\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function cellText(value: Cell): string {
  if (typeof value === "boolean") return value ? "T" : "F";
  return typeof value === "string" ? escaped(value) : String(value ?? "");
}

/** astropy joins a Parquet file's rows to its VOTable header only if the text's length has a bound. */
const textType = (longest: number | "" = ""): string => `datatype="unicodeChar" arraysize="${longest}*"`;

/** CDS knows only `pix`, which astropy 5 refuses in a VOTable. */
const inVoUnit = (unit: string): string => unit.replace(/\bpix\b/, "pixel");

/** astropy reads a Parquet flag that holds nulls as objects, and joins those only to a field of no fixed size. */
const FLAG_WITH_NULLS = 'datatype="boolean" arraysize="*"';

function field(
  name: string,
  { type, unit, description }: ColumnDeclaration,
  longest?: number,
  withNulls = false,
): string {
  const kind = `${type === "string" ? textType(longest) : withNulls ? FLAG_WITH_NULLS : `datatype="${type}"`}${unit && ` unit="${escaped(inVoUnit(unit))}"`}`;
  return `<FIELD name="${name}" ${kind}><DESCRIPTION>${escaped(description)}</DESCRIPTION></FIELD>`;
}

function parameter(name: string, value: Fact): string {
  const kind =
    typeof value === "string" ? textType() : `datatype="${typeof value === "number" ? "double" : "boolean"}"`;
  const text = typeof value === "boolean" ? String(value) : cellText(value);
  return `<PARAM name="${name}" ${kind}${name.endsWith("_km") ? ' unit="km"' : ""} value="${text}"/>`;
}

function document(
  { declaration, columns }: AnyTable,
  name: string,
  provenance: Provenance | undefined,
  data: string,
  lengths?: ReadonlyMap<string, number>,
): string {
  const facts = Object.entries(provenance ? factsOf(provenance) : {}).filter(([key]) => !(key in declaration.columns));
  const isFlagWithNulls = (column: string, { type, nullable }: ColumnDeclaration): boolean =>
    !data && type === "boolean" && nullable && Array.from(columns[column] ?? []).includes(null);
  const about = [provenance?.simulated && "SIMULATED DATA.", data && provenance?.basis, declaration.description];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">',
    "<RESOURCE>",
    `<TABLE name="${escaped(name)}">`,
    `<DESCRIPTION>${escaped(about.filter(Boolean).join(" "))}</DESCRIPTION>`,
    ...facts.map(([key, value]) => parameter(key, value)),
    ...Object.entries(declaration.columns).map(([column, declared]) =>
      field(column, declared, lengths?.get(column), isFlagWithNulls(column, declared)),
    ),
    `${data}</TABLE>`,
    "</RESOURCE>",
    "</VOTABLE>\n",
  ].join("\n");
}

/** A VOTable that describes the columns and holds no rows. `lengths` bounds the columns of text. */
export function votableHeaderOf(
  table: AnyTable,
  name: string,
  provenance?: Provenance,
  lengths?: ReadonlyMap<string, number>,
): string {
  return document(table, name, provenance, "", lengths);
}

/** The table as VOTable 1.4. */
export function votableOf(table: AnyTable, name: string, provenance: Provenance): string {
  checkTable(table);
  const columns = Object.keys(table.declaration.columns).map((column) => table.columns[column]);
  const rows = Array.from(
    { length: table.length },
    (_, row) => `<TR>${columns.map((values) => `<TD>${cellText(values[row])}</TD>`).join("")}</TR>\n`,
  );
  return document(table, name, provenance, `<DATA><TABLEDATA>\n${rows.join("")}</TABLEDATA></DATA>\n`);
}

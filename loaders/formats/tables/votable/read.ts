import { inputError } from "../../../problems.js";
import { Grid, type Heading, type RawTable } from "../grid.js";
import type { Matcher } from "../layout.js";
import { addBinaryRows, type Storage } from "./binary.js";
import { XmlTags } from "../../xml.js";

type Field = Heading & Storage;
type System = Pick<Heading, "system" | "equinox" | "epoch">;

function fieldOf(tags: XmlTags, systems: ReadonlyMap<string | undefined, System>): Field {
  // A lone COOSYS holds for the positions even where they do not refer to it.
  const system = systems.get(tags.attribute("ref") ?? "") ?? (systems.size === 1 ? [...systems.values()][0] : {});
  const field: Field = {
    ...system,
    name: tags.attribute("name") ?? tags.attribute("ID") ?? "",
    unit: tags.attribute("unit"),
    ucd: tags.attribute("ucd"),
    datatype: tags.attribute("datatype") ?? "char",
    arraysize: tags.attribute("arraysize") ?? "1",
  };
  while (tags.within("FIELD")) {
    if (tags.name === "DESCRIPTION") field.description = tags.content().replace(/\s+/g, " ");
    else if (tags.name === "VALUES") field.nullText = tags.attribute("null");
  }
  return field;
}

function addTextRow(tags: XmlTags, fields: readonly Field[], wanted: readonly boolean[], grid: Grid): void {
  const { line } = tags;
  let column = 0;
  while (tags.within("TR")) {
    if (tags.name !== "TD") continue;
    const text = wanted[column] ? tags.content().trim() : "";
    if (text && text !== fields[column].nullText) grid.setText(column, text);
    column++;
  }
  if (column !== fields.length) throw tags.damaged();
  grid.endRow(line);
}

function addRows(tags: XmlTags, fields: readonly Field[], matcher: Matcher, grid: Grid, file: string): void {
  // Gaia's tables have 150 columns, of which a dozen matter. Those with short names may be parts of an id or an angle.
  const wanted = fields.map(
    ({ name, ucd }) => !!matcher.match(name) || name.length < 8 || !!ucd?.includes("meta.main"),
  );
  let serialisation = "";
  while (tags.within("DATA")) {
    if (/^(?:BINARY2?|FITS|PARQUET)$/.test(tags.name)) serialisation = tags.name;
    else if (tags.name === "TR") addTextRow(tags, fields, wanted, grid);
    else if (tags.name === "STREAM") {
      const { line } = tags;
      if (!serialisation.startsWith("BINARY") || tags.attribute("encoding") !== "base64" || tags.attribute("href")) {
        const message =
          "only a VOTable that holds its own rows as TABLEDATA, BINARY or BINARY2 is read; download it as one, or as CSV";
        throw inputError("file", message, { file, line });
      }
      const options = { flagged: serialisation === "BINARY2", wanted, line };
      if (!addBinaryRows(Buffer.from(tags.content(), "base64"), fields, options, grid)) {
        throw inputError("file", "the binary rows do not fit the fields; the file is damaged or cut short", {
          file,
          line,
        });
      }
    }
  }
}

/** The first table of a VOTable that has the expected columns, or failing that its first table. */
export function readVoTable(text: string, matcher: Matcher, file: string): RawTable {
  const tags = new XmlTags(text, file);
  const systems = new Map<string | undefined, System>();
  let preamble = "";
  let first: RawTable | undefined;
  while (tags.next()) {
    if (tags.name === "COOSYS") {
      const [system, equinox, epoch] = ["system", "equinox", "epoch"].map((name) => tags.attribute(name));
      systems.set(tags.attribute("ID"), { system, equinox, epoch });
    } else if (tags.name === "INFO" || tags.name === "PARAM") preamble += `${tags.attribute("value")}\n`;
    else if (tags.name === "TABLE") {
      const headerLine = tags.line;
      const fields: Field[] = [];
      while (tags.within("TABLE") && (tags.name as string) !== "DATA") {
        if ((tags.name as string) === "FIELD") fields.push(fieldOf(tags, systems));
      }
      const table: RawTable = {
        format: "votable",
        headings: fields,
        headerLine,
        grid: new Grid(file, fields.length),
        preamble,
      };
      first ??= table;
      if (!matcher.rate(fields.map(({ name }) => name)).complete) continue;
      if ((tags.name as string) === "DATA") addRows(tags, fields, matcher, table.grid, file);
      return table;
    }
  }
  if (!first)
    throw inputError("file", "this XML file holds no VOTable table; save the table as CSV or .xlsx", { file });
  return first;
}

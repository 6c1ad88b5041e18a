import { flag } from "../schema/declare.js";
import type { AnyTable } from "../schema/table.js";
import { transliterate } from "../formats/write/ascii.js";
import { type FixedColumn, fixedWidthOf } from "../formats/write/fixed-width.js";
import { abstractParagraphs, authorsOf, conventionsOf, type Provenance } from "./provenance.js";

const WIDTH = 80;
const [RULE, DOUBLE_RULE] = ["-".repeat(WIDTH), "=".repeat(WIDTH)];

/** `lead`, then the text on lines indented as far. No line begins with a number, which readers take for a new column. */
function wrapped(lead: string, text: string): string[] {
  const room = WIDTH - lead.length;
  const words = transliterate(text)
    .trim()
    .split(/ +(?![ \d])/)
    .flatMap((word) => word.match(new RegExp(`.{1,${room}}`, "g")) ?? []);
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= room) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line, index) => (index ? " ".repeat(lead.length) : lead) + line);
}

/** A ReadMe must keep to 80 columns. The single file need not, and astropy 5 drops the blank where a line is broken. */
function byteByByte(file: string, columns: readonly FixedColumn[], wrap: boolean): string[] {
  const labelWidth = Math.max(5, ...columns.map(({ name }) => name.length));
  const lead = (bytes: string, format: string, unit: string, label: string): string =>
    `${bytes.padStart(8)} ${format.padEnd(6)} ${unit.padEnd(5)} ${label.padEnd(labelWidth)} `;
  const entries = columns.flatMap(({ firstByte, lastByte, format, unit, name, type, nullable, description }) => {
    const bytes = firstByte === lastByte ? `${lastByte}` : `${firstByte}-${String(lastByte).padStart(3)}`;
    const marks = (type === "boolean" ? "[0/1]" : "") + (nullable && type !== "string" ? "?" : "");
    const mark = marks && `${marks} `;
    const start = lead(bytes, format, unit || "---", name);
    return wrap ? wrapped(start, mark + description) : start + mark + transliterate(description);
  });
  const heading = `${lead("Bytes", "Format", "Units", "Label")}Explanations`;
  return [`Byte-by-byte Description of file: ${file}`, RULE, heading, RULE, ...entries, RULE];
}

function paperNotes({ paper }: Provenance): string[] {
  if (!paper) return [];
  return [
    ...paper.authors.map(({ name, affiliation, orcid }) => {
      const about = [affiliation, orcid && `ORCID ${orcid}`].filter(Boolean).join("; ");
      return about && `Author: ${name} (${about})`;
    }),
    paper.year && `Year: ${paper.year}`,
    paper.doi && `DOI: ${paper.doi}`,
    paper.licence && `Licence: ${paper.licence}`,
  ].flatMap((note) => note || []);
}

const indented = (paragraphs: readonly string[]): string[] => paragraphs.flatMap((text) => wrapped("    ", text));

function notesOf(table: AnyTable, provenance: Provenance): string[] {
  return indented([
    provenance.simulated ? "SIMULATED DATA: these are not measurements of the Moon." : "From real measurements.",
    ...(provenance.basis ? [provenance.basis] : []),
    table.declaration.description,
    ...Object.entries(conventionsOf(provenance)).map(([name, value]) => `${name} = ${value}`),
    ...(provenance.credit === null ? [] : [`Credit: ${provenance.credit}`]),
    ...paperNotes(provenance),
    "Reduced with selenet by the method of Varaksina (2010). Names are transliterated to ASCII.",
  ]);
}

/** The table by the CDS standard (`NAME.dat` with `ReadMe`), and in the single file that the AAS journals take (`NAME.mrt`). */
export function machineReadableFiles(table: AnyTable, name: string, provenance: Provenance): Map<string, string> {
  // As a column too, so that the data file says so even when parted from its ReadMe.
  const { columns, lines } = fixedWidthOf({
    length: table.length,
    declaration: {
      ...table.declaration,
      columns: { ...table.declaration.columns, simulated: flag("1 if the measurements are simulated") },
    },
    columns: { ...table.columns, simulated: new Array<boolean>(table.length).fill(provenance.simulated) },
  });
  const [data, single] = [`${name}.dat`, `${name}.mrt`];
  const title = wrapped("Title: ", provenance.title);
  const [authors, abstract] = [wrapped("Authors: ", authorsOf(provenance)), abstractParagraphs(provenance)];
  const notes = notesOf(table, provenance);
  const summaryLine = (file: string, length: unknown, records: unknown, what: string): string =>
    `${file.padEnd(15)}${String(length).padStart(6)}${String(records).padStart(9)}   ${what}`;

  const readMe = [
    ...title,
    ...authors,
    DOUBLE_RULE,
    "Keywords: Moon - reference systems - astrometry",
    "",
    ...(abstract.length > 0 ? ["Abstract:", ...indented(abstract), ""] : []),
    "Description:",
    ...notes,
    "",
    "File Summary:",
    RULE,
    summaryLine(" FileName", "Lrecl", "Records", "Explanations"),
    RULE,
    summaryLine("ReadMe", WIDTH, ".", "This file"),
    summaryLine(data, columns.at(-1)?.lastByte, table.length, `The ${name}`),
    RULE,
    "",
    ...byteByByte(data, columns, true),
    "",
    DOUBLE_RULE,
    "(End)",
  ];
  const header = [
    ...title,
    ...(authors.length > 0 ? authors : ["Authors:"]),
    `Table: The ${name}`,
    DOUBLE_RULE,
    ...byteByByte(single, columns, false),
  ];
  const abstractNote = abstract.length > 0 ? ["Note (G2):", ...indented(["Abstract:", ...abstract])] : [];
  const text = (all: readonly string[]): string => all.map((line) => `${line}\n`).join("");
  return new Map([
    ["ReadMe", text(readMe)],
    [data, text(lines)],
    [single, text([...header, "Note (G1):", ...notes, ...abstractNote, RULE, ...lines])],
  ]);
}

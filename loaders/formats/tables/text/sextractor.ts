import { inputError } from "../../../problems.js";
import { LIMITS } from "../../limits.js";
import { Grid } from "../grid.js";
import type { Heading, RawTable } from "../raw-table.js";
import { splitLine } from "./header.js";
import { linesOf } from "./lines.js";

/** `#   4 X_IMAGE   Object position along x   [pixel]` */
const DECLARATION = /^# +(\d+) ([A-Za-z]\S*)(?: +(.*))?$/;

function headingsOf(text: string): Heading[] {
  const headings: Heading[] = [];
  for (const [content] of linesOf(text)) {
    const [, digits, name, description = ""] = DECLARATION.exec(content.trimEnd()) ?? [];
    const number = Number(digits);
    if (!content.startsWith("#")) break;
    if (!(number > headings.length && number <= LIMITS.columns) || (headings.length === 0 && number !== 1)) continue;
    // A vector takes several columns and names only its first.
    while (headings.length < number - 1) headings.push({ name: "" });
    headings.push({ name, description, unit: /\[([^[\]]*)\]$/.exec(description)?.[1] });
  }
  return headings;
}

/** SExtractor's ASCII_HEAD, which numbers its columns in comments. Null for any other text. */
export function readSextractor(text: string, file: string): RawTable | null {
  const headings = headingsOf(text);
  if (headings.length < 2) return null;
  const grid = new Grid(file, headings.length);
  for (const [content, line] of linesOf(text)) {
    if (!/^\s*[^\s#]/.test(content)) continue;
    const cells = splitLine(content, " ");
    // Numbered remarks may stand above an ordinary table too, which has a header of its own.
    if (grid.rowCount === 0 && !cells.some((cell) => Number.isFinite(Number(cell)))) return null;
    const spare = cells.slice(headings.length);
    if (
      cells.length < headings.length ||
      (spare.length > 0 && !/vector|VIGNET|_APER/i.test(JSON.stringify(headings.at(-1))))
    ) {
      const message = `expected the ${headings.length} cells that the header numbers, but found ${cells.length}; quote a cell that holds a space, and write - in an empty one`;
      throw inputError("table", message, { file, line });
    }
    grid.addRow(
      cells.map((cell) => (cell === "-" ? "" : cell)),
      line,
    );
  }
  return { format: "sextractor", headings, headerLine: 1, grid, preamble: "" };
}

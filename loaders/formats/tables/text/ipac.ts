import { Grid } from "../grid.js";
import { keyOf } from "../layout.js";
import type { RawTable } from "../raw-table.js";
import { linesOf } from "./lines.js";

/** Keywords, then a row of names and one of types. */
const START = /^(?:\\.*\n|\n)*\|.*\n\|[ -]*(?:char|double|float|real|int|long|date|[cdfril])[ -]*\|/;

/** IPAC's table, whose rows of names, types, units and nulls mark the columns' places with bars. Null for any other text. */
export function readIpac(text: string, file: string): RawTable | null {
  const start = START.exec(text.slice(0, 200_000))?.[0];
  if (!start) return null;
  const lines = start.split("\n");
  const names = lines[lines.length - 2];
  const bars = [...names.matchAll(/\|/g)].map(({ index }) => index);
  const cellsOf = (content = ""): string[] =>
    bars.slice(1).map((end, at) =>
      content
        .slice(bars[at] + 1, end + 1)
        .replace(/\|$/, "")
        .trim(),
    );
  const [header, grid] = [[] as string[][], new Grid(file, bars.length - 1)];
  for (const [content, line] of linesOf(text)) {
    if (content.startsWith("|")) header.push(cellsOf(content));
    else if (!content.startsWith("\\")) {
      // A value that runs under a bar belongs to the column before it.
      const cells = cellsOf(content).map((cell, at) => (cell === (header[3]?.[at] ?? "null") ? "" : cell));
      grid.addRow(cells, line);
    }
  }
  const keywords = [...start.matchAll(/^\\(\S[^=\n]*)= *["']?(.*?)["']? *$/gm)];
  return {
    format: "ipac",
    headings: header[0].map((name, at) => ({ name: name.replace(/^-+|-+$/g, ""), unit: header[2]?.[at] })),
    headerLine: lines.length - 1,
    grid,
    preamble: start,
    parameters: new Map(keywords.map(([, name, value]) => [keyOf(name), value])),
  };
}

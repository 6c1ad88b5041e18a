import { inputError } from "../../../problems.js";
import { Grid } from "../grid.js";
import type { Heading, RawTable } from "../raw-table.js";
import { splitLine } from "./header.js";
import { linesOf } from "./lines.js";

/** `coord1 (ICRS,J2000/2000)`: the frame, the epoch and the equinox. */
const COORDINATES = /coord\d? \((\w+), ?([JB]?[\d.]+)\/([JB]?[\d.]+)\)/;
const EQUATORIAL = ["ICRS", "FK5", "FK4"];

/** One of SIMBAD's columns as ours: some hold a pair of values. */
interface Part {
  headings: Heading[];
  cells(text: string): string[];
}

/** The declination starts at its sign. An error ellipse or a reference may follow. */
function position(text: string): string[] {
  if (/^No Coord/i.test(text)) return ["", ""];
  return /^\+?([\d\s:.]+?)\s*([+-][\d\s:.]+)(?:[([A-E~]|$)/.exec(text)?.slice(1) ?? [text, text];
}

function partsOf(names: readonly string[]): Part[] {
  const frames = names.map((name) => COORDINATES.exec(name)?.[1]);
  const first = frames.indexOf(EQUATORIAL.find((frame) => frames.includes(frame)) ?? "");
  return names.map((name, at): Part => {
    if (at === first) {
      const [, system, epoch, equinox] = COORDINATES.exec(name) ?? [];
      return { headings: ["ra", "dec"].map((axis) => ({ name: axis, system, epoch, equinox })), cells: position };
    }
    if (!/^(?:pm|proper motions?)$/i.test(name)) return { headings: [{ name }], cells: (text) => [text] };
    const headings = ["pmra", "pmdec"].map((axis) => ({ name: axis, unit: "mas/yr" }));
    return { headings, cells: (text) => [...text.split(/\s+/), ""].slice(0, 2) };
  });
}

/** SIMBAD's list as text, parted by bars, semicolons or tabs. Null for any other text. */
export function readSimbad(text: string, file: string): RawTable | null {
  const start = text.slice(0, 20_000);
  const header = start.split("\n").findIndex((line) => COORDINATES.test(line) && /\bident/.test(line));
  if (header < 0) return null;
  const heading = start.split("\n")[header];
  const delimiter = ["|", ";", "\t"].find((mark) => heading.includes(mark)) ?? ",";
  const parts = partsOf(splitLine(heading, delimiter));
  const headings = parts.flatMap((part) => part.headings);
  const grid = new Grid(file, headings.length);
  for (const [content, line] of linesOf(text)) {
    if (line <= header + 1 || !/[^\s|;,-]/.test(content) || content.startsWith("#")) continue;
    if (content.startsWith("====")) break;
    const cells = splitLine(content, delimiter);
    if (cells.length < parts.length) {
      const message = `expected ${parts.length} cells, but found ${cells.length}; the list is damaged or cut short`;
      throw inputError("table", message, { file, line });
    }
    grid.addRow(
      parts.flatMap((part, at) => part.cells(cells[at].slice(0, 200))).map((cell) => (cell === "~" ? "" : cell)),
      line,
    );
  }
  return { format: "simbad", headings, headerLine: header + 1, grid, preamble: "" };
}

import { inputError } from "../../../problems.js";
import { Grid } from "../grid.js";
import type { Heading, RawTable } from "../raw-table.js";
import { linesOf } from "./lines.js";

const FIELD_COUNT = 78;
const POSITION = { unit: "deg", system: "ICRS", epoch: "J1991.25" };
/** By their numbers in the catalogue's description (ESA 1997, SP-1200). */
const FIELDS: readonly [number: number, heading: Heading][] = [
  [1, { name: "HIP" }],
  [5, { name: "Vmag" }],
  [8, { name: "RAdeg", ...POSITION }],
  [9, { name: "DEdeg", ...POSITION }],
  [11, { name: "Plx", unit: "mas" }],
  [12, { name: "pmRA", unit: "mas/yr" }],
  [13, { name: "pmDE", unit: "mas/yr" }],
  [71, { name: "HD" }],
];

export function isHipparcosMain(text: string): boolean {
  return /^H\| *\d+ *\|.?\|/m.test(text.slice(0, 4000));
}

/** `hip_main.dat`, which has no header. */
export function readHipparcosMain(text: string, file: string): RawTable {
  const grid = new Grid(file, FIELDS.length);
  for (const [typed, line] of linesOf(text)) {
    const content = typed.trim();
    if (!content || content.startsWith("#")) continue;
    const cells = content.split("|", FIELD_COUNT);
    // The astrometry ends at field 13; a line cut within it would give a wrong number.
    if (cells[0] !== "H" || cells.length < 15) {
      throw inputError("table", `expected a line of hip_main.dat, with ${FIELD_COUNT} fields parted by |`, {
        file,
        line,
      });
    }
    grid.addRow(
      FIELDS.map(([number]) => cells[number] ?? ""),
      line,
    );
  }
  return {
    format: "hipparcos",
    headings: FIELDS.map(([, heading]) => ({ ...heading })),
    headerLine: 1,
    grid,
    preamble: "",
  };
}

import type { ColumnDeclaration } from "../../schema/declare.js";
import type { AnyTable } from "../../schema/table.js";
import { transliterate, withCodePoints } from "./ascii.js";
import { type Cell, checkTable } from "./check-table.js";

export interface FixedColumn extends ColumnDeclaration {
  name: string;
  /** Counted from 1, both included. */
  firstByte: number;
  lastByte: number;
  /** As in Fortran: `A12`, `I3`, `F11.6`. */
  format: string;
}

/** A millimetre on the Moon, in either unit. */
function decimalsFor(unit: string): number {
  return unit === "deg" ? 8 : 6;
}

function cellsOf(values: Cell[], { type, unit }: ColumnDeclaration): string[] {
  if (type === "string") {
    const texts = values.map((value) => String(value ?? ""));
    const spelt = texts.map(transliterate);
    // Two ids must not become one.
    return new Set(spelt).size === new Set(texts).size ? spelt : texts.map(withCodePoints);
  }
  const decimals = type === "double" || type === "float" ? decimalsFor(unit) : 0;
  return values.map((value) => (value === null ? "" : Number(value).toFixed(decimals)));
}

/** The table as ASCII lines of one length, with a blank between columns and blanks for nulls. */
export function fixedWidthOf(table: AnyTable): { columns: FixedColumn[]; lines: string[] } {
  checkTable(table);
  const columns: FixedColumn[] = [];
  const padded = Object.entries(table.declaration.columns).map(([name, declared]) => {
    const cells = cellsOf(Array.from(table.columns[name]), declared);
    const letter = { string: "A", boolean: "I", int: "I", double: "F", float: "F" }[declared.type];
    const decimals = decimalsFor(declared.unit);
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), letter === "F" ? decimals + 2 : 1);
    const firstByte = (columns.at(-1)?.lastByte ?? -1) + 2;
    const format = `${letter}${width}${letter === "F" ? `.${decimals}` : ""}`;
    columns.push({ ...declared, name, firstByte, lastByte: firstByte + width - 1, format });
    return cells.map((cell) => (letter === "A" ? cell.padEnd(width) : cell.padStart(width)));
  });
  const lines = Array.from({ length: table.length }, (_, row) => padded.map((cells) => cells[row]).join(" "));
  return { columns, lines };
}

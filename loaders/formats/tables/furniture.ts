import { meansBlank } from "../text/plain.js";
import type { Matcher } from "./layout.js";
import { isTyped, type RawTable } from "./raw-table.js";

const RULE = /^[-=_:+ `]*$/;

function isAlphanumeric(code: number): boolean {
  return (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);
}

function isRule(cells: readonly string[]): boolean {
  return cells.every((cell) => RULE.test(cell)) && cells.some((cell) => cell.length > 1);
}

/** Takes out the rows that are not data: units under the header, rules of dashes, and the header said again. */
export function removeFurniture({ grid, headings, format }: RawTable, matcher: Matcher): void {
  if (grid.rowCount === 0 || !["text", "xlsx", "vizier"].includes(format)) return;
  const units = grid.cells(0).map((cell) => (meansBlank(cell) ? "" : cell));
  const used = units.filter((cell, column) => cell && matcher.match(headings[column].name));
  const aboveRule =
    grid.rowCount > 1 && isRule(grid.cells(1)) && !used.some((cell) => /^[+-]?\d+(?:[.,]|$)/.test(cell));
  const ofUnits = format === "vizier" ? aboveRule : used.every((cell) => matcher.isUnit(cell));
  if (ofUnits || (aboveRule && used.some((cell) => matcher.isUnit(cell)))) {
    units.forEach((unit, column) => {
      const field = matcher.match(headings[column].name)?.field;
      if (field && matcher.layout[field].units) headings[column].unit ||= unit;
    });
    grid.dropRows((row) => row === 0);
  }
  const key = Math.max(
    0,
    headings.findIndex(({ name }) => name),
  );
  const keyName = headings[key].name;
  const keyCode = keyName.charCodeAt(0);
  grid.dropRows((row) => {
    const code = grid.firstCode(row, key);
    if (code !== keyCode && isAlphanumeric(code)) return false;
    const cell = grid.cell(row, key);
    if (cell === keyName) return grid.cells(row).every((other, column) => other === headings[column].name);
    return RULE.test(cell) && isRule(grid.cells(row));
  });
}

/** Takes out subtitles such as `Second night`, and returns their lines. A row with the wrong separator is not one. */
export function removeRemarks(table: RawTable): number[] {
  const { grid } = table;
  const lines: number[] = [];
  if (grid.loneLines.size === 0 || !isTyped(table)) return lines;
  grid.dropRows((row) => {
    if (!grid.loneLines.has(grid.line(row))) return false;
    const text = grid.cells(row).join("");
    const isRemark =
      /\p{L}{3}\S? /u.test(text) && !/[;\t|]|\d[.,]\d+[\s,]+[+-]?\d|\d:\d|\d \d+$/.test(text.slice(0, 500));
    return isRemark && lines.push(grid.line(row)) > 0;
  });
  return lines;
}

import type { RawTable } from "./grid.js";
import type { Matcher } from "./layout.js";

const RULE = /^[-=_:+ ]*$/;

function isRule(cells: readonly string[]): boolean {
  return cells.every((cell) => RULE.test(cell)) && cells.some((cell) => cell.length > 1);
}

/** Takes out the rows that are not data: units under the header, rules of dashes, and the header said again. */
export function removeFurniture({ grid, headings, format }: RawTable, matcher: Matcher): void {
  if (grid.rowCount === 0) return;
  const first = grid.cells(0);
  const used = first.filter((cell, column) => cell && matcher.match(headings[column].name));
  const aboveRule =
    grid.rowCount > 1 && isRule(grid.cells(1)) && !used.some((cell) => /^[+-]?\d+(?:[.,]|$)/.test(cell));
  const ofUnits = format === "vizier" ? aboveRule : used.length > 0 && used.every((cell) => matcher.isUnit(cell));
  if (ofUnits || (aboveRule && used.some((cell) => matcher.isUnit(cell)))) {
    first.forEach((unit, column) => (headings[column].unit ||= unit));
    grid.dropRows((row) => row === 0);
  }
  const key = Math.max(
    0,
    headings.findIndex(({ name }) => name),
  );
  const keyName = headings[key].name;
  grid.dropRows((row) => {
    const cell = grid.cell(row, key);
    if (cell === keyName) return grid.cells(row).every((other, column) => other === headings[column].name);
    return RULE.test(cell) && isRule(grid.cells(row));
  });
}

import { type DecimalMark, doubtfulMark, marksShown, otherMark } from "../../formats/text/number.js";
import type { Grid } from "../../formats/tables/grid.js";

/** The marks that a column's cells prove to be decimal marks, and to group thousands. */
export interface MarkEvidence {
  decimal: Set<string | undefined>;
  grouping: Set<string | undefined>;
}

/** `possible` tells whether the column could hold a value: 246,068 mm is no place on a plate unless it is a fraction. */
export function markEvidence(grid: Grid, column: number, possible: (value: number) => boolean): MarkEvidence {
  const evidence: MarkEvidence = { decimal: new Set(), grouping: new Set() };
  for (let row = 0, shown = 0; row < grid.rowCount && shown < 50; row++) {
    const cell = grid.cell(row, column).replace("−", "-");
    const doubtful = doubtfulMark(cell);
    let { decimal, grouping } = marksShown(cell);
    if (doubtful) {
      const [asFraction, asThousands] = [".", ""].map((mark) => possible(Number(cell.replace(doubtful, mark))));
      if (asFraction && !asThousands) decimal = doubtful;
      if (asThousands && !asFraction) grouping = doubtful;
    }
    if (decimal) evidence.decimal.add(decimal);
    if (grouping) evidence.grouping.add(grouping);
    if (decimal ?? grouping) shown++;
  }
  return evidence;
}

/**
 * The decimal mark of a column's cells such as `1,234`, or null where nothing settles it. The column's own cells
 * count first, then the rest of the table, and only then the setting, which must not upset a downloaded star list.
 */
export function settleMark(
  mark: DecimalMark,
  own: MarkEvidence,
  table: () => readonly MarkEvidence[],
  setting: DecimalMark | null,
  delimiter?: string,
): DecimalMark | null {
  if (own.decimal.has(mark) !== own.grouping.has(mark)) return own.decimal.has(mark) ? mark : otherMark(mark);
  const anywhere = (which: DecimalMark): boolean => table().some(({ decimal }) => decimal.has(which));
  const contested = anywhere(otherMark(mark));
  if (anywhere(mark) && !contested) return mark;
  if (setting) return setting;
  // Spreadsheets part cells with semicolons where the comma is the decimal mark.
  return !contested && (mark === "." || delimiter === ";") ? mark : null;
}

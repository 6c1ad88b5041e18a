/** Lines of a table for the terminal. The first `textColumns` columns are set left, the others right. */
export function alignedColumns(rows: readonly (readonly string[])[], textColumns = 0): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((most, row) => Math.max(most, row[i].length), 0));
  return rows.map((row) =>
    row
      .map((cell, i) => (i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i])))
      .join("  ")
      .trimEnd(),
  );
}

import { pageLink } from "../kit/links.js";
import type { Row } from "../kit/rows.js";
import { sortableGrid } from "../kit/sortable.js";
import { columnsOf, type GridOptions } from "../kit/tables.js";

/** A row for each picture, whose name leads to its plate. That all were used needs no column. */
export function pictureTable(rows: readonly Row[], options: GridOptions): HTMLElement {
  const spared = rows.every(({ used }) => used) ? ["exposure", "used"] : ["exposure"];
  return sortableGrid(rows, {
    ...options,
    columns: columnsOf(rows).filter((column) => !spared.includes(column)),
    cell: (column, { image, exposure }) =>
      column === "image" ? pageLink("plates", String(image), { exposure }) : undefined,
  });
}

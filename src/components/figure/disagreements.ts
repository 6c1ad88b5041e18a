import { pageLink } from "../kit/links.js";
import { formatNumber } from "../kit/quantities.js";
import type { Row } from "../kit/rows.js";
import { columnsOf, headingOf, pagedGrid } from "../kit/tables.js";

const HEADINGS: Record<string, string> = {
  quantity: "What",
  difference_km: "Difference (km)",
  sigma_km: "Both errors (km)",
  released: "Control rejected",
};

/** Listed places and diameters that the measurements contradict. */
export function disagreementTable(rows: readonly Row[]): HTMLElement {
  return pagedGrid(rows, {
    columns: columnsOf(rows).filter(
      (column) => column !== "id" && (column !== "released" || rows.some(({ released }) => released)),
    ),
    heading: (column) => HEADINGS[column] ?? headingOf(column),
    cell: (column, row) => {
      if (column === "crater") return pageLink("craters#one-crater", String(row.crater), { crater: row.id });
      return /^(difference|sigma)_km$/.test(column) ? formatNumber(Number(row[column]), 2) : undefined;
    },
  });
}

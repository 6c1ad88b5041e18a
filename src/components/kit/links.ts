import { greatest } from "d3";
import type { Options } from "./controls.js";
import { html } from "./dom.js";
import type { Cell, Row } from "./rows.js";
import { sortableGrid } from "./sortable.js";
import { columnsOf, type GridOptions } from "./tables.js";

/** A menu's options, from rows with a `value`, a `label` and perhaps a `lack`. */
export function optionsOf(rows: readonly Row[]): Options {
  return rows.map(({ value, label, lack }) => [String(value), String(label), lack ? String(lack) : null]);
}

/** The crater to show until the reader chooses one. */
export function mostSeen(craters: readonly Row[]): Row | undefined {
  return greatest(craters, (crater) => Number(crater.n_exposures));
}

/** A link that takes choices along: `pageLink("photographs#one-crater", "Tycho", {exposure, crater})`. Nulls stay behind. */
export function pageLink(target: string, text: Node | string, choices: Record<string, Cell | undefined>): HTMLElement {
  const [page, anchor] = target.split("#");
  const given = Object.entries(choices).flatMap(([name, value]) => ((value ?? "") === "" ? [] : [[name, `${value}`]]));
  const query = new URLSearchParams(given).toString();
  return html`<a rel="external" href="${page}.html${query && `?${query}`}${anchor ? `#${anchor}` : ""}">${text}</a>`;
}

/** A sortable list whose exposures lead to their plates. */
export function linkedGrid(rows: readonly Row[], options: GridOptions = {}): HTMLElement {
  return sortableGrid(rows, {
    columns: columnsOf(rows).filter((column) => column !== "tt_mjd"),
    ...options,
    cell: (column, row) =>
      options.cell?.(column, row) ??
      (column === "exposure" && row.exposure
        ? pageLink("plates", String(row.exposure), { exposure: row.exposure })
        : undefined),
  });
}

import { greatest } from "d3";
import type { Options } from "./controls.js";
import { html } from "./dom.js";
import type { Row } from "./rows.js";
import { columnsOf, pagedGrid } from "./tables.js";

/** A menu's options, from rows with a `value` and a `label`. */
export function optionsOf(rows: readonly Row[]): Options {
  return rows.map(({ value, label }) => [String(value), String(label)]);
}

/** The crater to show until the reader chooses one. */
export function mostSeen(craters: readonly Row[]): Row | undefined {
  return greatest(craters, (crater) => Number(crater.n_exposures));
}

/** A list whose exposures lead to their plates. */
export function linkedGrid(rows: readonly Row[]): HTMLElement {
  return pagedGrid(rows, {
    columns: columnsOf(rows).filter((column) => column !== "tt_mjd"),
    cell: (column, { exposure }) =>
      column === "exposure" && exposure
        ? html`<a rel="external" href="plates.html?${new URLSearchParams({ exposure: String(exposure) })}"
            >${exposure}</a
          >`
        : undefined,
  });
}

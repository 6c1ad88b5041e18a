import { greatest } from "d3";
import { sql } from "../database.js";
import { choose } from "./choices.js";
import type { Choosable } from "./chooser.js";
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

/** Every crater, for a chooser on a page that can show only those that were solved. */
export async function allCraters(): Promise<(Row & Choosable)[]> {
  const rows = await sql`
    SELECT id, name, if(status = 'solved', NULL, 'was not solved (' || status || ')') AS lack
    FROM catalogue WHERE solution = 'joint' ORDER BY coalesce(name, id), id`;
  return rows as Row[] as (Row & Choosable)[];
}

/**
 * A link that takes choices along: `pageLink("photographs#one-crater", "Tycho", {exposure, crater})`. Nulls stay behind.
 * One to the page that it stands on makes the choices without loading that page again.
 */
export function pageLink(target: string, text: Node | string, choices: Record<string, Cell | undefined>): HTMLElement {
  const [page, anchor] = target.split("#");
  const given = Object.entries(choices).flatMap(([name, value]) => ((value ?? "") === "" ? [] : [[name, `${value}`]]));
  const query = new URLSearchParams(given).toString();
  const href = `${page}.html${query && `?${query}`}${anchor ? `#${anchor}` : ""}`;
  const onclick = (event: MouseEvent): void => {
    const isHere = location.pathname.replace(/\.html$/, "").endsWith(`/${page}`);
    if (!isHere || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    choose(Object.fromEntries(given));
    if (anchor) document.getElementById(anchor)?.scrollIntoView();
    // The field shows what was chosen, and the keyboard goes on from there.
    else document.getElementById(`choice-${given[0]?.[0]}`)?.focus();
  };
  return html`<a rel="external" href=${href} onclick=${onclick}>${text}</a>`;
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

/** Rows of `rejections`, whose craters lead to the catalogue. */
export function rejectionGrid(rows: readonly Row[], options: GridOptions = {}): HTMLElement {
  const isCrater = ({ kind }: Row): boolean => kind === "crater" || kind === "control";
  return linkedGrid(rows, {
    ...options,
    cell: (column, row) =>
      column === (row.name ? "name" : "id") && isCrater(row)
        ? pageLink("craters#one-crater", String(row[column]), { crater: row.id })
        : undefined,
  });
}

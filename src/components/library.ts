// What an author's own page may use without an import. Framework would fetch its own versions from the internet.
import { html } from "./kit/dom.js";
import type { Rows } from "./kit/rows.js";
import { pagedGrid } from "./kit/tables.js";
import { printedAnswer } from "./reproduce/answer.js";
import { printedGrid } from "./reproduce/console.js";

export * as Plot from "@observablehq/plot";
export * as d3 from "d3";
export { html, svg } from "htl";
export { sql } from "./database.js";
export { figure, grid, menu, radios, record, slider, table, toggle } from "./page.js";

/** Shows the answer of a fenced `sql` block. Where Arrow cannot carry a column's type, DuckDB prints the values. */
export async function sqlTable(rows: Rows): Promise<HTMLElement> {
  if (rows.length === 0) return html`<p class="nothing">The query found no rows.</p>`;
  return rows.plain ? pagedGrid(rows, { columns: rows.columns }) : printedGrid(await printedAnswer(rows.sql));
}

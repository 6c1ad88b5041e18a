// What an author's own page may use without an import, besides Framework's own library.
import { html } from "./kit/dom.js";
import type { Rows } from "./kit/rows.js";
import { pagedGrid } from "./kit/tables.js";
import { printedAnswers } from "./reproduce/answer.js";
import { printedGrid } from "./reproduce/console.js";

export { sql } from "./database.js";
export { figure, grid, has, menu, radios, record, slider, table, toggle } from "./page.js";

/** Shows the answer of a fenced `sql` block. Where Arrow cannot carry a column's type, DuckDB prints the values. */
export async function sqlTable(rows: Rows): Promise<HTMLElement> {
  if (rows.length === 0) return html`<p class="nothing">The query found no rows.</p>`;
  return rows.plain ? pagedGrid(rows, { columns: rows.columns }) : printedGrid((await printedAnswers(rows.sql))[0]);
}

import { element, html } from "./dom.js";
import { formatCell, labelOf, quantityOf } from "./quantities.js";
import type { Row, Rows } from "./rows.js";

export const PAGE_ROWS = 15;
/** A table that fits on a printed sheet is shown whole, since paper has no next page to turn to. */
const MOST_UNPAGED_ROWS = 30;
const PROSE_LENGTH = 36;

export interface GridOptions {
  /** The name of the frame, which `table` gives. */
  name?: string;
  /** On a phone the first stays in sight while the others scroll, so put those that matter most next to it. */
  columns?: readonly string[];
  heading?: (column: string) => Node | string;
  /** The class of a column's cells, where their values do not tell it. */
  kind?: (column: string) => string;
  /** Return undefined for the usual text. */
  cell?: (column: string, row: Row) => Node | string | undefined;
}

function scrolling(table: HTMLElement): HTMLElement {
  return html`<div class="scroll" tabindex="0">${table}</div>`;
}

export function headingOf(column: string): HTMLElement {
  const [label, unit] = quantityOf(column);
  // A column is too narrow for the words.
  const [, before, coordinate] = /^(.*)error of (ξ|η|ζ|height)$/i.exec(label) ?? [];
  const name = coordinate ? html`<span>${before}σ<sub>${coordinate}</sub></span>` : label;
  return html`<span>${name}${unit ? html`<small> (${unit})</small>` : null}</span>`;
}

function classOf(rows: readonly Row[], column: string): string {
  if (rows.some((row) => typeof row[column] === "number")) return "numeric";
  return rows.some((row) => String(row[column]).length > PROSE_LENGTH) ? "prose" : "word";
}

/** Those that have a value in some row. */
export function columnsOf(rows: readonly Row[]): string[] {
  return Object.keys(rows[0]).filter((column) => rows.some((row) => row[column] !== null && row[column] !== ""));
}

/** A row for each row. */
export function grid(
  rows: readonly Row[],
  { columns, heading = headingOf, kind, cell }: GridOptions = {},
): HTMLElement {
  const shown = columns ?? columnsOf(rows);
  const classes = shown.map((column) => kind?.(column) ?? classOf(rows, column));
  const head = shown.map((column, i) => html`<th scope="col" class=${classes[i]}>${heading(column)}</th>`);
  // On a phone a sentence would be out of sight, so each row of such a table becomes a block of labelled values.
  const stacked = classes.includes("prose");
  const line = (row: Row): HTMLElement[] =>
    shown.map((column, i) => {
      const content = cell?.(column, row) ?? formatCell(column, row[column]);
      const made = element("td", classes[i], [content]);
      if (stacked) made.setAttribute("data-heading", content === "–" || content === "" ? "" : labelOf(column));
      return made;
    });
  return scrolling(
    html`<table class=${stacked ? "grid stacked" : "grid"}>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${rows.map((row) => element("tr", "", line(row)))}
      </tbody>
    </table>`,
  );
}

/** A grid that shows a long list a page at a time. */
export function pagedGrid(rows: readonly Row[], options: GridOptions = {}): HTMLElement {
  if (rows.length <= MOST_UNPAGED_ROWS) return grid(rows, options);
  const columns = options.columns ?? columnsOf(rows);
  // Told from all the rows, so that a column keeps its look from page to page.
  const kinds = new Map(columns.map((column) => [column, options.kind?.(column) ?? classOf(rows, column)]));
  const [page, place] = [html`<div></div>`, html`<span aria-live="polite"></span>`];
  let first = 0;
  const turn = (by: number): void => {
    if (first + by < 0 || first + by >= rows.length) return;
    first += by;
    const shown = rows.slice(first, first + PAGE_ROWS);
    page.replaceChildren(grid(shown, { ...options, columns, kind: (column) => kinds.get(column) ?? "" }));
    place.textContent = `Rows ${first + 1} to ${first + shown.length} of ${rows.length.toLocaleString("en")}`;
  };
  turn(0);
  return html`<div>
    ${page}
    <div class="pager">
      ${place}
      <button type="button" onclick=${() => turn(-PAGE_ROWS)}>Previous</button>
      <button type="button" onclick=${() => turn(PAGE_ROWS)}>Next</button>
    </div>
  </div>`;
}

/** A row for each column. Several rows stand side by side, headed by their first column. */
export function record(rows: Rows): HTMLElement {
  const [first] = rows.columns;
  const headed = rows.length > 1;
  const shown = rows.columns.slice(headed ? 1 : 0).filter((column) => rows.some((row) => row[column] !== null));
  const head = html`<thead>
    <tr>
      <td></td>
      ${rows.map((row) => html`<th scope="col" class="numeric">${row[first]}</th>`)}
    </tr>
  </thead>`;
  const line = (column: string): HTMLElement =>
    html`<tr>
      <th scope="row">${labelOf(column)}</th>
      ${rows.map((row) => element("td", "numeric", [formatCell(column, row[column])]))}
    </tr>`;
  return scrolling(
    html`<table class="record">
      ${headed ? head : null}
      <tbody>
        ${shown.map(line)}
      </tbody>
    </table>`,
  );
}

import { fold } from "../craters/search.js";
import { bind, choose, getChoice } from "./choices.js";
import { searchBox } from "./controls.js";
import { html } from "./dom.js";
import { formatCell } from "./quantities.js";
import type { Row } from "./rows.js";
import { columnsOf, type GridOptions, headingOf, PAGE_ROWS, pagedGrid } from "./tables.js";
import { workshop } from "./workshop.js";

const alphabet = new Intl.Collator("en", { numeric: true });

/** Missing values come last either way. */
export function sorted(rows: readonly Row[], column: string, sense: number): Row[] {
  return [...rows].sort(({ [column]: a }, { [column]: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sense * (typeof a === "number" ? a - Number(b) : alphabet.compare(String(a), String(b)));
  });
}

/**
 * A paged grid whose headings sort it, with a search if it is long: `table("NAME", rows, sortableGrid)`. The address
 * holds `NAME-find`, and `NAME-sort`, which is a column, with a minus before it for descending.
 */
export function sortableGrid(rows: readonly Row[], options: GridOptions = {}): HTMLElement {
  const { name = "table", columns = columnsOf(rows), heading = headingOf } = options;
  const [sortChoice, findChoice] = [`${name}-sort`, `${name}-find`];
  const body = html`<div></div>`;
  const order = bind(sortChoice, html`<span hidden></span>`, (text, refuse) => {
    const by = columns.find((column) => column === text?.replace(/^-/, ""));
    if (text && !by) refuse("but this table has no such column. Its rows are in their usual order");
    return { by, sense: text?.startsWith("-") ? -1 : 1 };
  });
  const finder = searchBox(findChoice, "Search the table", []);
  let texts: Map<Row, string> | undefined;

  function sortButton(column: string): HTMLElement {
    const { by, sense } = order.value;
    const sort = (): void => choose({ [sortChoice]: column === by && sense > 0 ? `-${column}` : column });
    const [word, arrow] = sense > 0 ? ["ascending", " ▴"] : ["descending", " ▾"];
    const state = column === by ? html`<span role="img" aria-label=${word}>${arrow}</span>` : null;
    return html`<button type="button" class="plain sort" data-key=${column} onclick=${sort}>
      ${heading(column)}${state}
    </button>`;
  }
  function found(): readonly Row[] {
    if (!finder.value) return rows;
    const textOf = (row: Row): string => fold(columns.map((column) => formatCell(column, row[column])).join(" "));
    texts ??= new Map(rows.map((row) => [row, textOf(row)]));
    return rows.filter((row) => texts?.get(row)?.includes(fold(finder.value)));
  }
  function draw(): void {
    const { by, sense } = order.value;
    const shown = by ? sorted(found(), by, sense) : found();
    const focused = workshop ? undefined : body.querySelector<HTMLElement>(":focus")?.dataset.key;
    const scrolledPx = body.querySelector(".scroll")?.scrollLeft;
    body.replaceChildren(
      shown.length > 0
        ? pagedGrid(shown, { ...options, columns, heading: sortButton })
        : html`<p class="nothing">No row holds “${finder.value}”.</p>`,
    );
    if (scrolledPx) body.querySelector(".scroll")?.scrollTo(scrolledPx, 0);
    if (focused) body.querySelector<HTMLElement>(`[data-key="${CSS.escape(focused)}"]`)?.focus();
  }

  for (const control of [order, finder]) control.addEventListener("input", draw);
  draw();
  const tools = html`<div class="finder screen">${finder}</div>`;
  tools.toggleAttribute("inert", Boolean(workshop));
  tools.toggleAttribute("hidden", rows.length <= PAGE_ROWS && !getChoice(findChoice));
  finder.addEventListener("input", () => tools.removeAttribute("hidden"));
  return html`<div>${tools}${order}${body}</div>`;
}

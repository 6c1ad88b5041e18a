import { fold } from "../craters/search.js";
import { choose, type Control, getChoice } from "./choices.js";
import { searchBox, unseen } from "./controls.js";
import { html } from "./dom.js";
import { formatCell } from "./quantities.js";
import type { Row } from "./rows.js";
import { columnsOf, type GridOptions, headingOf, PAGE_ROWS, pagedGrid } from "./tables.js";
import { workshop } from "./workshop.js";

const alphabet = new Intl.Collator("en", { numeric: true });

export interface Order {
  column: string;
  descending: boolean;
}

/** The choice `name`: one of `columns`, with a minus before it for descending. `table` is how a refusal names the table. */
export function orderChoice(name: string, columns: readonly string[], table: string): Control<Order | null> {
  return unseen(name, (text, refuse) => {
    const column = columns.find((each) => each === text?.replace(/^-/, ""));
    if (text && !column) refuse(`but ${table} has no such column. Its rows are in their usual order`);
    return column ? { column, descending: text !== column } : null;
  });
}

/** A column's heading, which shows the present order and sets the choice `name` to the next. */
export function sortButton(name: string, order: Order | null, column: string, heading: Node | string): HTMLElement {
  const isAscending = column === order?.column && !order.descending;
  const [word, arrow] = isAscending ? ["ascending", " ▴"] : ["descending", " ▾"];
  const state = column === order?.column ? html`<span role="img" aria-label=${word}>${arrow}</span>` : null;
  const sort = (): void => choose({ [name]: isAscending ? `-${column}` : column });
  return html`<button type="button" class="plain sort" data-key=${column} onclick=${sort}>${heading}${state}</button>`;
}

/** Missing values come last either way. */
function sorted(rows: readonly Row[], { column, descending }: Order): Row[] {
  const sense = descending ? -1 : 1;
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
  const order = orderChoice(sortChoice, columns, "this table");
  const finder = searchBox(findChoice, "Search the table", []);
  let texts: Map<Row, string> | undefined;

  const sortHeading = (column: string): HTMLElement => sortButton(sortChoice, order.value, column, heading(column));
  function found(): readonly Row[] {
    if (!finder.value) return rows;
    const textOf = (row: Row): string => fold(columns.map((column) => formatCell(column, row[column])).join(" "));
    texts ??= new Map(rows.map((row) => [row, textOf(row)]));
    return rows.filter((row) => texts?.get(row)?.includes(fold(finder.value)));
  }
  function draw(): void {
    const shown = order.value ? sorted(found(), order.value) : found();
    const focused = workshop ? undefined : body.querySelector<HTMLElement>(":focus")?.dataset.key;
    const scrolledPx = body.querySelector(".scroll")?.scrollLeft;
    body.replaceChildren(
      shown.length > 0
        ? pagedGrid(shown, { ...options, columns, heading: sortHeading })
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

import { setChoices } from "../kit/choices.js";
import { html } from "../kit/dom.js";
import { table } from "../kit/frame.js";
import { derived, type Row, type Rows } from "../kit/rows.js";
import { headingOf, pagedGrid } from "../kit/tables.js";

const COLUMNS = [
  "crater",
  "lon_deg",
  "lat_deg",
  "height_km",
  "sigma_xi_m",
  "sigma_eta_m",
  "sigma_height_m",
  "n_exposures",
];
const alphabet = new Intl.Collator("en", { numeric: true });

/** Missing values come last either way. */
function sorted(rows: readonly Row[], column: string, sense: number): Row[] {
  return [...rows].sort(({ [column]: a }, { [column]: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sense * (typeof a === "number" ? a - Number(b) : alphabet.compare(String(a), String(b)));
  });
}

/** `order` is a column, with a minus before it for descending; without one the rows keep their order. */
export function catalogueTable(name: string, all: Rows, shown: readonly Row[], order: string | null): void {
  const columns = [
    ...COLUMNS,
    ...(all.some((row) => Number(row.height_share_measured ?? 1) < 1) ? ["height_share_measured"] : []),
    ...(all.some((row) => row.resolved === false) ? ["resolved"] : []),
    ...(all.some((row) => row.measured_by !== all[0].measured_by) ? ["measured_by"] : []),
    ...(all.some((row) => row.measured_diameter_km) ? ["measured_diameter_km", "sigma_diameter_km"] : []),
    ...(shown.some(({ status }) => status !== "solved") ? ["status"] : []),
  ];
  const [by, sense] = [order?.replace(/^-/, "") ?? "", order?.startsWith("-") ? -1 : 1];
  const rows = derived(all, columns.includes(by) ? sorted(shown, by, sense) : [...shown]);

  const heading = (column: string): HTMLElement => {
    const sort = (): void => setChoices({ sort: column === by && sense > 0 ? `-${column}` : column });
    const state = html`<span role="img" aria-label=${sense > 0 ? "ascending" : "descending"}
      >${sense > 0 ? " ▴" : " ▾"}</span
    >`;
    return html`<button type="button" class="plain" data-key=${column} onclick=${sort}>
      ${headingOf(column)}${column === by ? state : null}
    </button>`;
  };
  const cell = (column: string, { id, crater }: Row): HTMLElement | undefined =>
    column === "crater"
      ? html`<a href="#one-crater" onclick=${() => setChoices({ crater: String(id), centre: null })}>${crater}</a>`
      : undefined;
  table(name, rows, () => pagedGrid(rows, { columns, heading, cell }), "No crater has such a name.");
}

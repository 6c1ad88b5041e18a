import { html } from "../kit/dom.js";
import { formatNumber } from "../kit/quantities.js";
import type { Row } from "../kit/rows.js";
import { grid } from "../kit/tables.js";

const HEADINGS: Record<string, string> = {
  description: "Parameter",
  value: "Estimate",
  sigma_measurement: "σ, measuring",
  sigma_region: "σ, region",
  sigma: "σ, in all",
  unit: "Unit",
  determined: "Determined",
};
const GREEK: Record<string, string> = { xi: "ξ", eta: "η", zeta: "ζ", pi: "π" };

function nameOf({ parameter, description }: Row): Node | string {
  const harmonic = /^([CS])(\d\d)$/.exec(String(parameter));
  if (harmonic) return html`<span><i>${harmonic[1]}</i><sub>${harmonic[2]}</sub></span>`;
  return String(description)
    .replace(/: radius \+ .*/, "")
    .replace(/\b(xi|eta|zeta|pi)\b/g, (name) => GREEK[name]);
}

/** Fitted parameters, each written to the second digit of its error. */
export function estimateTable(rows: readonly Row[]): HTMLElement {
  const heading = (column: string): string =>
    column === "sigma" && "sigma_region" in rows[0] ? "σ, whole Moon" : HEADINGS[column];
  const table = grid(rows, {
    columns: Object.keys(HEADINGS).filter((column) => column in rows[0]),
    heading,
    cell: (column, row) => {
      const value = row[column];
      if (column === "description") return nameOf(row);
      if (column === "determined" && !value) return html`<strong>no</strong>`;
      if (typeof value !== "number") return undefined;
      return formatNumber(
        value,
        Math.max(0, Math.min(4, 1 - Math.floor(Math.log10(Number(row.sigma_region ?? row.sigma))))),
      );
    },
  });
  // On a phone each value has its heading beside it.
  for (const column of Object.keys(HEADINGS))
    for (const cell of table.querySelectorAll(`[data-heading="${column}"]`))
      cell.setAttribute("data-heading", heading(column));
  return table;
}

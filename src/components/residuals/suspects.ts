import { html } from "../kit/dom.js";
import { formatNumber } from "../kit/quantities.js";
import type { Row } from "../kit/rows.js";
import { pagedGrid } from "../kit/tables.js";

export interface Suspect {
  estimate: number | null;
  sigma: number | null;
  unit: string;
  significant: boolean;
}

const UNITS: Record<string, string> = { yr: "years" };
const HEADINGS: Record<string, string> = { description: "What was tried", estimate: "What the data say" };

/** An estimate to the second digit of its error. */
function amountOf({ estimate, sigma, unit }: Suspect): string {
  const [divisor, name] = unit === "m" && (sigma ?? 0) >= 1000 ? [1000, "km"] : [1, UNITS[unit] ?? unit];
  const decimals = sigma ? Math.max(0, Math.min(6, 1 - Math.floor(Math.log10(sigma / divisor)))) : undefined;
  const error = sigma ? ` ± ${formatNumber(sigma / divisor, decimals)}` : "";
  return `${formatNumber((estimate ?? 0) / divisor, decimals)}${error} ${name}`.trim().replaceAll(" ", "\u00a0");
}

/** A row of the table `suspects` as a verdict and its grounds. */
export function findingOf(suspect: Suspect): [verdict: string, grounds: string] {
  const { estimate, sigma, significant } = suspect;
  if (significant)
    return ["Suspect.", estimate === null ? "The data fit better so." : `They call for adding ${amountOf(suspect)}.`];
  if (estimate === null) return ["", "No evidence for it, which may be because these data cannot tell."];
  return ["", sigma ? `No sign of it: the correction would be ${amountOf(suspect)}.` : "No sign of it."];
}

export function suspectTable(rows: readonly (Row & Suspect)[]): HTMLElement {
  return pagedGrid(rows, {
    columns: Object.keys(HEADINGS),
    heading: (column) => HEADINGS[column],
    kind: () => "text",
    cell: (column, row) => {
      if (column === "description") return undefined;
      const [verdict, grounds] = findingOf(row as Row & Suspect);
      const setting = row.setting ? html`<span> Check <code>${row.setting}</code>.</span>` : null;
      return verdict ? html`<span><strong>${verdict}</strong> ${grounds}${setting}</span>` : grounds;
    },
  });
}

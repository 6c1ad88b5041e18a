import { choose, getChoice } from "../kit/choices.js";
import { pageLink } from "../kit/links.js";
import { formatNumber } from "../kit/quantities.js";
import type { Row } from "../kit/rows.js";
import { type Order, sortButton } from "../kit/sortable.js";
import { Fragment, type Range } from "../kit/sql.js";
import { headingOf, pagedGrid } from "../kit/tables.js";
import type { Region } from "../map/region.js";

/** The map and the table have the same. */
export const CATALOGUE_COLUMNS = new Fragment(`id, name, coalesce(name, id) AS crater, status, n_exposures,
  lon_deg, lat_deg, height_km, height_share_measured, measured_by, resolved, measured_diameter_km, sigma_diameter_km,
  1000 * sigma_xi_km AS sigma_xi_m, 1000 * sigma_eta_km AS sigma_eta_m, 1000 * sigma_zeta_km AS sigma_zeta_m,
  1000 * sigma_height_km AS sigma_height_m, corr_xi_eta, corr_xi_zeta, corr_eta_zeta,
  1000 * sqrt(delta_xi_km ^ 2 + delta_eta_km ^ 2 + delta_zeta_km ^ 2) AS correction_m`);

/** A phone shows the first few. */
const ALWAYS = "crater height_km sigma_height_m lon_deg lat_deg sigma_xi_m sigma_eta_m n_exposures".split(" ");

/** The others, each with the kind of row that makes it worth its room. */
const SOMETIMES: Record<string, (row: Row, first: Row) => unknown> = {
  height_share_measured: (row) => Number(row.height_share_measured ?? 1) < 1,
  resolved: (row) => row.resolved === false,
  measured_by: (row, first) => row.measured_by !== first.measured_by,
  measured_diameter_km: (row) => row.measured_diameter_km,
  sigma_diameter_km: (row) => row.measured_diameter_km,
  status: (row) => row.status !== "solved",
};

export const SORTABLE = [...ALWAYS, ...Object.keys(SOMETIMES)];

/** For ORDER BY. Names go by the alphabet whatever their accents, and bare numbers by their value. */
export function sortedBy(order: Order | null, closeness: Fragment | null): Fragment {
  const sense = order?.descending ? " DESC" : "";
  const byName = (way: string): string => `try_cast(crater AS DOUBLE)${way}, lower(strip_accents(crater))${way}, id`;
  if (order?.column === "crater") return new Fragment(byName(sense));
  const first = order ? `${order.column}${sense} NULLS LAST` : closeness?.text;
  return new Fragment(`${first ? `${first}, ` : ""}${byName("")}`);
}

/** A link that can be copied, and that chooses the crater without leaving the page. */
function craterLink({ id, crater }: Row): HTMLElement {
  const link = pageLink("craters#one-crater", String(crater), { crater: id, solution: getChoice("solution") });
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    choose({ crater: String(id), centre: null });
    document.getElementById("one-crater")?.scrollIntoView();
  };
  return link;
}

/** Rows in the order of their query, under headings that choose another. */
export function catalogueGrid(rows: readonly Row[], order: Order | null): HTMLElement {
  const needed = Object.keys(SOMETIMES).filter((column) => rows.some((row) => SOMETIMES[column](row, rows[0])));
  return pagedGrid(rows, {
    columns: [...ALWAYS, ...needed],
    heading: (column) => sortButton("sort", order, column, headingOf(column)),
    // A long status would otherwise turn every row into a block on a phone.
    kind: (column) => (rows.some((row) => typeof row[column] === "number") ? "numeric" : "word"),
    cell: (column, row) => (column === "crater" ? craterLink(row) : undefined),
  });
}

export const craterCount = (count: number): string => `${formatNumber(count, 0)} crater${count === 1 ? "" : "s"}`;

function limitsOf(name: string, range: Range | null): string[] {
  const [low, high] = (range ?? []).map((deg) => (Number.isFinite(deg) ? `${deg}°`.replace("-", "−") : ""));
  return range ? [`${name} ${low && high ? `from ${low} to ${high}` : low ? `from ${low}` : `up to ${high}`}`] : [];
}

/** Which craters a table holds, and why they are more than the map's. */
export function listedNote(rows: readonly Row[], query: string, { lon, lat }: Region): string {
  const limits = [...limitsOf("longitudes", lon), ...limitsOf("latitudes", lat)].join(" and ");
  const chosen = `${query ? ` with “${query}” in the name or id` : ""}${limits ? `${query ? "," : ""} at ${limits}` : ""}`;
  const unsolved = rows.filter(({ status }) => status !== "solved").length;
  const lacking = `, of which ${formatNumber(unsolved, 0)} could not be solved and ${unsolved === 1 ? "is" : "are"} not on the map`;
  return `${craterCount(rows.length)}${chosen}${unsolved ? lacking : ""}`;
}

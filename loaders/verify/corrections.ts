// Which corrected results account for the differences from an earlier release's output.
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import type { AnyTable } from "../schema/table.js";
import { compareTable } from "./compare-table.js";
import {
  type Candidate,
  COLUMN_CORRECTIONS,
  type ColumnCandidate,
  type Correction,
  CORRECTIONS,
  differs,
  type Published,
} from "./corrected-results.js";
import type { FoundTable } from "./read-parquet.js";

export type { Correction };

const isBefore = (version: string, other: string): boolean => version.localeCompare(other, "en", { numeric: true }) < 0;

function agreesButFor(
  { reduction }: ReducedCampaign,
  published: Published,
  { table, columns }: ColumnCandidate,
): boolean {
  const then = published.get(table) as FoundTable;
  const others = Object.fromEntries(Object.entries(then.columns).filter(([name]) => !columns.test(name)));
  return (
    compareTable({ ...then, columns: others }, (reduction.tables as Record<string, AnyTable>)[table], true).length === 0
  );
}

/** The corrections made since `version` that touch this campaign. */
export function correctionsSince(version: string, result: ReducedCampaign, published: Published): Correction[] {
  const applies = (each: Candidate | ColumnCandidate): boolean =>
    isBefore(version, each.version) && each.applies(result, published);
  const whole = CORRECTIONS.filter(applies);
  const ofColumns = COLUMN_CORRECTIONS.filter(
    (each) =>
      applies(each) &&
      differs(result, published, each.table, each.columns) &&
      (whole.some(({ reaches }) => reaches(each.table)) || agreesButFor(result, published, each)),
  );
  return [
    ...whole,
    ...ofColumns.map(({ version: since, words, table }) => ({
      version: since,
      words,
      reaches: (name: string) => name === table,
      reweighs: true,
    })),
  ];
}

/** More than this many of its own standard errors is more than weighing otherwise can do. */
const FURTHEST_SIGMAS = 10;
/** A crater whose blunder only one release rejects may go further. */
const STRAY_SHARE = 0.01;

/** How many solved craters lie further from their published places than other weights could put them; 0 if only strays. */
export function movedTooFar(published: FoundTable, fresh: AnyTable): number {
  const keyOf = ({ columns }: FoundTable, row: number): string => `${columns.solution?.[row]} ${columns.id?.[row]}`;
  const rows = new Map(Array.from({ length: published.length }, (_, row) => [keyOf(published, row), row]));
  let moved = 0;
  for (let row = 0; row < fresh.length; row++) {
    const other = rows.get(keyOf(fresh, row)) ?? -1;
    const isFar = (axis: string): boolean => {
      const [was, is] = [published.columns[`${axis}_km`]?.[other], fresh.columns[`${axis}_km`][row]];
      const sigmaKm = Number(fresh.columns[`sigma_posterior_${axis}_km`][row]);
      const reachKm = FURTHEST_SIGMAS * Math.max(sigmaKm, Number(fresh.columns[`sigma_prior_${axis}_km`][row]));
      return typeof was === "number" && typeof is === "number" && Math.abs(was - is) > reachKm;
    };
    if (["xi", "eta", "zeta"].some(isFar)) moved++;
  }
  return moved > STRAY_SHARE * fresh.length ? moved : 0;
}

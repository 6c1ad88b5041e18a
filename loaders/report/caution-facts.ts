// The facts that say how far a catalogue can be trusted.
import { escape, from, op } from "arquero";
import type { CATALOGUE } from "../schema/catalogue.js";
import { NO_GLOBAL_TEST, PAPER_SIGMAS } from "../schema/caveats.js";
import type { RowOf } from "../schema/declare.js";
import type { Tables } from "../schema/index.js";
import { LEAST_MEASURED_SHARE } from "../schema/limits.js";
import type { SUMMARY } from "../schema/statistics.js";
import { rowsOf } from "../schema/table.js";
import type { Facts } from "./html.js";
import { counted, fixed, length } from "./wording.js";

export const isMeasured = ({ solution, status, height_share_measured }: RowOf<typeof CATALOGUE>): boolean =>
  solution === "joint" && status === "solved" && (height_share_measured ?? 1) >= LEAST_MEASURED_SHARE;

export const isUnresolved = ({ solution, status, resolved, measured_by }: RowOf<typeof CATALOGUE>): boolean =>
  solution === "joint" && status === "solved" && resolved === false && measured_by !== "rim";

/** What the global test shows, as whole sentences. */
function verdictOf({ global_test, n_errors_from_residuals, n_measurements_used }: RowOf<typeof SUMMARY>): string {
  const fitted = `The errors of ${n_errors_from_residuals === n_measurements_used ? "all" : `${fixed(n_errors_from_residuals)} of the`} ${counted(n_measurements_used, "measurement")} are taken from the residuals`;
  if (global_test === NO_GLOBAL_TEST)
    return `${fitted}, so this is near 1 by construction. It is no test of the declared errors, and does not confirm them.`;
  const [outcome] = (global_test ?? "").split(",");
  const verdict = outcome === "passed" ? "The test is passed." : `The test fails, with ${outcome}.`;
  if (n_errors_from_residuals > 0) return `${verdict} ${fitted}, so those agree by construction and are not tested.`;
  return outcome === "passed" ? "The residuals are as large as the declared errors lead one to expect." : verdict;
}

/** The heights that the measurements gave, apart from those that mostly repeat the crater list or the terrain. */
function heightFacts({ catalogue }: Tables): Facts {
  const [{ count, sigmaKm }] = from(rowsOf(catalogue), [
    "solution",
    "status",
    "height_share_measured",
    "sigma_height_km",
  ])
    .filter(escape(isMeasured))
    .rollup({ count: op.count(), sigmaKm: op.median("sigma_height_km") })
    .objects() as { count: number; sigmaKm?: number }[];
  return { measuredCount: fixed(count), sigmaMeasuredHeight: length(sigmaKm) };
}

function suspectFacts({ suspects }: Tables): Facts {
  const found = rowsOf(suspects).filter(({ significant }) => significant);
  return {
    trials: counted(suspects.length, "shared mistake"),
    suspected: found
      .map(({ description }) => description.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase()))
      .join("; "),
  };
}

export function cautionFacts(tables: Tables): Facts {
  const [summary] = rowsOf(tables.summary);
  return {
    basis: summary.basis,
    origin: summary.origin === "centre of mass" ? "the centre of mass" : "the crater list’s origin",
    unresolvedCount: fixed(rowsOf(tables.catalogue).filter(isUnresolved).length),
    paperSigmas: PAPER_SIGMAS,
    verdict: verdictOf(summary),
    ...heightFacts(tables),
    ...suspectFacts(tables),
  };
}

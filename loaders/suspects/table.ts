import type { Campaign } from "../campaign/types.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import type { Tables } from "../schema/index.js";
import { SUSPECTS } from "../schema/suspects.js";
import { tableOf } from "../schema/table.js";
import { describe, wholeS } from "./describe.js";
import type { Inquest } from "./inquest.js";
import { isSameTrial, scopeOf, type SuspectName, type Trial } from "./trial.js";

const WHOLE = [
  ["whole_hours", 3600],
  ["whole_days", SECONDS_PER_DAY],
] as const;
/** Mistakes that have no size, and so leave no trial unless they are found. */
const SIZELESS = ["day_month", "west_positive"] as const;

/** The significant trials first. */
export function suspectsTable(campaign: Campaign, { findings, trials }: Inquest): Tables["suspects"] {
  if (campaign.exposures.length === 0) return tableOf(SUSPECTS, []);
  const named = [...findings.flatMap((finding) => finding.trials), ...findings.flatMap(({ rivals }) => rivals.flat())];
  const wholes = named
    .filter(({ suspect }) => suspect === "clock")
    .flatMap((clock) => {
      const [suspect, stepS] = WHOLE[wholeS(clock, SECONDS_PER_DAY) ? 1 : 0];
      return wholeS(clock, stepS) ? [{ ...clock, suspect, estimate: wholeS(clock, stepS), sigma: null }] : [];
    });
  const significant = [...named, ...wholes];
  const scope = scopeOf(campaign.exposures);
  const isTold = trials.some(({ suspect, estimate }) => suspect === "clock" && estimate !== null);
  const cleared = (suspect: SuspectName, estimate: number | null): Trial[] =>
    significant.some((trial) => trial.suspect === suspect) ? [] : [{ suspect, scope, estimate, sigma: null }];
  const all = [
    ...significant,
    ...trials,
    ...WHOLE.flatMap(([suspect]) => cleared(suspect, isTold ? 0 : null)),
    ...SIZELESS.flatMap((suspect) => cleared(suspect, isTold ? 0 : null)),
  ];
  const rows = all
    .filter((trial, i) => all.findIndex((other) => isSameTrial(trial, other)) === i)
    .map((trial) => {
      const { subject, setting, unit, perUnit } = describe(trial, campaign);
      const inUnit = (value: number | null): number | null => (Number.isFinite(value) ? Number(value) * perUnit : null);
      return {
        suspect: trial.suspect,
        exposures: trial.scope.words === "" ? "" : [...trial.scope.ids].join(" "),
        estimate: inUnit(trial.estimate),
        sigma: inUnit(trial.sigma),
        unit,
        significant: significant.includes(trial),
        description: subject[0].toUpperCase() + subject.slice(1),
        setting,
      };
    });
  return tableOf(SUSPECTS, rows);
}

/** A fit to a group of measurements, of which `passed` says which take part. */
export interface Trimmed {
  refit(): void;
  /** Writes the statistic of each of `members`. */
  assess(members: Int32Array, statistics: Float32Array): void;
  /** How many must be left, and the lesser of two evils when few are: the cost of doing without measurement m. */
  fewest: number;
  costWithout?(m: number): number;
}

/** In a group this large, one blunder moves no other residual by much, so several can go at once. */
export const LARGE_GROUP = 20;
const SMALL_GROUP = 5;
/** Losing the last spare measurement loses the crater, so only a gross error is worth it before exact statistics exist. */
const LAST_SPARE_FACTOR = 4;

/**
 * Data snooping within one group, starting from all of `members`: the worst go first, and any that fit afterwards
 * come back. Leaves the verdicts in `passed` and `statistics`, and the fit made without the failures.
 */
export function trim(
  fit: Trimmed,
  members: Int32Array,
  tested: Uint8Array,
  limit: number,
  passed: Uint8Array,
  statistics: Float32Array,
): void {
  const dropped: number[] = [];
  let left = members.length;
  for (let n = 0; n < members.length; n++) passed[members[n]] = 1;
  for (;;) {
    fit.refit();
    fit.assess(members, statistics);
    let worst = -1;
    for (let n = 0; n < members.length; n++) {
      const m = members[n];
      if (passed[m] && tested[m] && (worst < 0 || statistics[m] > statistics[worst])) worst = m;
    }
    if (worst < 0 || left < fit.fewest || statistics[worst] <= limit * (left === fit.fewest ? LAST_SPARE_FACTOR : 1))
      break;
    const bar = left > LARGE_GROUP ? Math.max(limit, 0.7 * statistics[worst]) : limit;
    let failing: number[] = [];
    for (let n = 0; n < members.length; n++) {
      if (statistics[members[n]] > bar && passed[members[n]] && tested[members[n]]) failing.push(members[n]);
    }
    if (left <= SMALL_GROUP && fit.costWithout) {
      const costs = failing.map((m) => fit.costWithout?.(m) ?? 0);
      failing = [failing[costs.indexOf(Math.min(...costs))]];
    } else if (left <= LARGE_GROUP || 4 * failing.length > left) failing = [worst];
    for (const m of failing) {
      passed[m] = 0;
      dropped.push(m);
    }
    left -= failing.length;
  }
  if (left === members.length || left < fit.fewest) return;
  const fitting = dropped.filter((m) => statistics[m] <= limit);
  for (const m of fitting) passed[m] = 1;
  if (fitting.length > 0) fit.refit();
}

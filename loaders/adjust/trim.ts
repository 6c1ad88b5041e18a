import type { Group } from "./group.js";

/** A fit to a group of measurements. */
export interface Trimmed extends Group {
  refit(): void;
  /** Writes the statistics. */
  assess(): void;
  /** How many must be left, and the lesser of two evils when few are: the cost of doing without measurement n. */
  readonly fewest: number;
  costWithout?(n: number): number;
}

/** In a group this large, one blunder moves no other residual by much, so several can go at once. */
export const LARGE_GROUP = 20;
const SMALL_GROUP = 5;
/** Losing the last spare measurement loses the crater, so only a gross error is worth it before exact statistics exist. */
const LAST_SPARE_FACTOR = 4;

/** Those to drop next. */
function failingOf(fit: Trimmed, left: number, worst: number, limit: number): number[] {
  const { count, passed, tested, statistics } = fit;
  const bar = left > LARGE_GROUP ? Math.max(limit, 0.7 * statistics[worst]) : limit;
  const failing: number[] = [];
  for (let n = 0; n < count; n++) if (statistics[n] > bar && passed[n] && tested[n]) failing.push(n);
  if (left <= SMALL_GROUP && fit.costWithout) {
    const costs = failing.map((n) => fit.costWithout?.(n) ?? 0);
    return [failing[costs.indexOf(Math.min(...costs))]];
  }
  return left <= LARGE_GROUP || 4 * failing.length > left ? [worst] : failing;
}

/**
 * Data snooping within one group, starting from all of it: the worst go first, and any that fit afterwards
 * come back. Leaves the verdicts in the fit, and the fit made without the failures.
 */
export function trim(fit: Trimmed, limit: number): void {
  const { count, passed, statistics, fewest } = fit;
  let left = count;
  passed.fill(1, 0, count);
  for (;;) {
    fit.refit();
    fit.assess();
    const worst = fit.worst();
    if (worst < 0 || left < fewest || statistics[worst] <= limit * (left === fewest ? LAST_SPARE_FACTOR : 1)) break;
    for (const n of failingOf(fit, left, worst, limit)) {
      passed[n] = 0;
      left--;
    }
  }
  if (left === count || left < fewest) return;
  const kept = left;
  for (let n = 0; n < count; n++) {
    if (passed[n] || !(statistics[n] <= limit)) continue;
    passed[n] = 1;
    left++;
  }
  if (left > kept) fit.refit();
}

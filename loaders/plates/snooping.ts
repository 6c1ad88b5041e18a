import { indices, median } from "../maths/averages.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { EXCLUDED, excessScatter, type Item, type Rejection, type Ruling } from "./policy.js";

/** A small least-squares problem whose points may hold blunders. */
export interface Model<Fit> {
  rulings: readonly Ruling[];
  /** How many points determine a fit. */
  fewest: number;
  fit(used: readonly boolean[]): Fit | null;
  /** The length of a point's residual, in its own sigmas. */
  misfit(fit: Fit, point: number): number;
  /** The variance of the fit at a point over the point's own. */
  leverage(fit: Fit, point: number): number;
  /** With one point to spare every point fails alike; the one to drop leaves the least implausible fit. */
  implausibility?(fit: Fit): number;
}

export interface Verdict {
  used: boolean;
  /** Baarda's standardised residual; for a point left out, that of its prediction. */
  statistic: number;
  redundancy: number;
}

export interface Screened<Fit> {
  fit: Fit;
  verdicts: Verdict[];
}

/** A measured point with the outcome of its fit. Standard coordinates are in radians. */
export interface FittedPoint extends Verdict {
  item: Item;
  ruling: Ruling;
  measuredMm: Vec2;
  standard: Vec2;
  /** Observed minus computed. */
  residual: Vec2;
}

/** Below this a point is not checked by the others. */
export const LEAST_REDUNDANCY = 1e-3;
const SUBSETS = 60;

function judged<Fit>(model: Model<Fit>, used: readonly boolean[]): Screened<Fit> | null {
  const fit = model.fit(used);
  if (!fit) return null;
  const verdicts = used.map((isUsed, point) => {
    const leverage = model.leverage(fit, point);
    const variance = isUsed ? 1 - leverage : 1 + leverage;
    const statistic = variance < LEAST_REDUNDANCY ? 0 : model.misfit(fit, point) / Math.sqrt(variance);
    return { used: isUsed, statistic, redundancy: isUsed ? Math.max(0, variance) : 1 };
  });
  return { fit, verdicts };
}

/** The points that agree with the best of many minimal fits (least median of squares), which no gross error can drag. */
export function consensus<Fit>(model: Omit<Model<Fit>, "leverage">, critical: number): boolean[] {
  const { rulings, fewest } = model;
  const candidates = indices(rulings.length).filter((point) => rulings[point] !== "excluded");
  let best = { spread: Infinity, misfits: rulings.map(() => 0) };
  let seed = 1;
  for (let trial = 0; trial < SUBSETS && candidates.length >= 2 * fewest; trial++) {
    const used = rulings.map(() => false);
    for (let picked = 0; picked < fewest;) {
      seed = (seed * 48271) % 2147483647; // A fixed sequence: results must repeat.
      const point = candidates[seed % candidates.length];
      if (!used[point]) picked++;
      used[point] = true;
    }
    const fit = model.fit(used);
    if (!fit) continue;
    const misfits = rulings.map((_, point) => model.misfit(fit, point));
    const spread = median(candidates.filter((point) => !used[point]).map((point) => misfits[point]));
    if (spread < best.spread) best = { spread, misfits };
    if (spread < critical) break;
  }
  const limit = Math.max(critical, 2.5 * best.spread);
  return rulings.map((ruling, point) => ruling === "kept" || (ruling === "tested" && best.misfits[point] <= limit));
}

function worstPoint<Fit>(model: Model<Fit>, { verdicts }: Screened<Fit>, critical: number): number | undefined {
  const used = verdicts.map((verdict) => verdict.used);
  const failing = indices(used.length).filter(
    (i) => used[i] && model.rulings[i] === "tested" && verdicts[i].statistic > critical,
  );
  if (failing.length === 0) return undefined;
  const lastSpare = used.filter(Boolean).length === model.fewest + 1;
  if (lastSpare && !model.implausibility) return undefined;
  const costs = failing.map((point) => {
    if (!lastSpare) return -verdicts[point].statistic;
    const without = model.fit(used.with(point, false));
    return (without && model.implausibility?.(without)) ?? Infinity;
  });
  return failing[costs.indexOf(Math.min(...costs))];
}

/** Data snooping from a robust start: drop the worst point until all pass, and take back, once, any that then fits. */
export function screen<Fit>(model: Model<Fit>, critical: number): Screened<Fit> | null {
  const all = judged(
    model,
    model.rulings.map((ruling) => ruling !== "excluded"),
  );
  // The sigmas are known beforehand, so a blunder cannot hide by widening them: a fit that passes needs no search.
  if (all && !all.verdicts.some((verdict, i) => model.rulings[i] === "tested" && verdict.statistic > critical))
    return all;
  let current = judged(model, consensus(model, critical)) ?? all;
  const readmitted = new Set<number>();
  while (current) {
    const { verdicts } = current;
    const used = verdicts.map((verdict) => verdict.used);
    const worst = worstPoint(model, current, critical);
    const fitting = indices(used.length).filter(
      (i) => !used[i] && model.rulings[i] === "tested" && verdicts[i].statistic <= critical && !readmitted.has(i),
    );
    if (worst === undefined && fitting.length === 0) break;
    for (const point of worst === undefined ? fitting : [worst]) {
      used[point] = !used[point];
      if (used[point]) readmitted.add(point);
    }
    const next = judged(model, used);
    if (!next) break;
    current = next;
  }
  return current;
}

/** Runs a screening again with a wider test for as long as its verdicts scatter more than the test assumed. */
export function withExcessScatter<Result>(
  run: (widening: number) => Result,
  verdictsOf: (result: Result) => readonly Verdict[],
  coordinates: 1 | 2,
): Result {
  let widening = 1;
  let result = run(widening);
  for (let round = 0; round < 4; round++) {
    const checked = verdictsOf(result).filter((verdict) => verdict.redundancy >= LEAST_REDUNDANCY);
    const excess = excessScatter(
      checked.map((verdict) => verdict.statistic),
      coordinates,
    );
    if (excess < 1.1 * widening || checked.every((verdict) => verdict.used)) break;
    widening = excess;
    result = run(widening);
  }
  return result;
}

/** A row for each point that a screening left out. */
export function rejectionsOf<Point extends Verdict & { item: Item; ruling: Ruling }>(
  points: readonly Point[],
  reason: (point: Point) => string,
): Rejection[] {
  return points
    .filter((point) => !point.used)
    .map((point) => ({
      ...point.item,
      statistic: point.statistic,
      reason: point.ruling === "excluded" ? EXCLUDED : reason(point),
    }));
}

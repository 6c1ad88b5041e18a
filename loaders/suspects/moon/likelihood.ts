import { median, sum } from "../../maths/averages.js";
import { TRUST } from "../trial.js";
import { MEDIAN_LENGTH, OUTLIER } from "../trimmed-fit.js";

export interface Judged {
  weights: number[];
  /** How much more than declared the sightings scatter; never below 1. */
  widening: number;
  /** Twice the negative log-likelihood, for errors that are normal but for a few blunders. */
  cost: number;
}

/** Beyond the limit of a blunder, the density falls as this power of the residual. */
const TAIL = 4;

/** While `isRough`, the scatter comes from the median and no residual has full weight, so that blunders cannot hide. */
export function judge(squares: readonly number[], before: number, isRough: boolean): Judged {
  const count = 2 * squares.length;
  const typical = Math.max(1, median(squares) / MEDIAN_LENGTH ** 2);
  const weightOf = (square: number, variance: number): number =>
    square <= OUTLIER ** 2 * variance ? 1 : (TAIL * variance) / square;
  let variance = isRough ? (count * typical + TRUST) / (count + TRUST) : before ** 2;
  for (let round = 0; round < (isRough ? 0 : 5); round++) {
    const weighted = sum(squares.map((square) => weightOf(square, variance) * square));
    variance = Math.max(1, (weighted + TRUST) / (count + TRUST));
  }
  const costs = squares.map((square) => {
    const ratio = square / (OUTLIER ** 2 * variance);
    return ratio <= 1 ? square / variance : OUTLIER ** 2 + TAIL * Math.log(ratio);
  });
  return {
    weights: squares.map((square) => (isRough ? Math.min(1, (TAIL * typical) / square) : weightOf(square, variance))),
    widening: Math.sqrt(variance),
    cost: sum(costs) + (count + TRUST) * Math.log(variance) + TRUST * (1 / variance - 1),
  };
}

import { membersOf } from "../adjust/measurements.js";
import { NO_GLOBAL_TEST } from "../schema/caveats.js";
import type { Outcome } from "./outcome.js";

/** Residuals this much too large are a failure even where most errors were fitted to them. */
const PLAINLY_TOO_LARGE = 1.1;

/** How many used measurements have their errors from the residuals, in place of the declared ones. */
export function fittedErrorCount({ adjusted: { adjustment, neighbours, joint } }: Outcome): number {
  let count = 0;
  for (const frame of neighbours.keys())
    for (const m of membersOf(adjustment.measurements.byFrame, frame)) count += joint.structure.used[m];
  return count;
}

/** `fittedShare` of the measurements have errors that were fitted to the residuals, and so agree with them by construction. */
export function globalVerdict(tail: number, unitWeightError: number, fittedShare: number): string {
  const verdict =
    tail < 0.025 ? "errors larger than declared" : tail > 0.975 ? "errors smaller than declared" : "passed";
  if (fittedShare === 0 || (tail < 0.025 && unitWeightError > PLAINLY_TOO_LARGE)) return verdict;
  return fittedShare < 0.5 ? `${verdict}, with some errors taken from the residuals` : NO_GLOBAL_TEST;
}

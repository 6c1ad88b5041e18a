import { inner, plus } from "../maths/small.js";
import { framePart } from "./adjustment.js";
import { testAgainst } from "./frame-tests.js";
import { ResectionIntersection } from "./resection-intersection.js";
import type { Linearisation } from "./linearise.js";
import { membersOf } from "./measurements.js";
import { checkSize } from "./size.js";
import { findStructure, type Structure } from "./structure.js";
import type { Verdicts } from "./verdicts.js";

const MOST_SWEEPS = 8;
/** Its statistics are approximate, so it leaves close calls to the exact ones. */
const MEASUREMENT_MARGIN = 1.02;
const FRAME_MARGIN = 1.25;

/** Rejects the frames that are plainly displaced. Shapes wait for exact statistics, as the priors here hold them. */
function rejectDisplacedFrames(
  sweeps: ResectionIntersection,
  verdicts: Verdicts,
  { frameSolved, used }: Structure,
): void {
  const { adjustment } = verdicts;
  const { byFrame, weights } = adjustment.measurements;
  const tests = adjustment.constraints.flatMap((constraint, frame) => {
    if (!constraint || !frameSolved[frame]) return [];
    const weight = membersOf(byFrame, frame).reduce(
      (total, m) => total + (used[m] & verdicts.passed[m]) * weights[m],
      0,
    );
    const fitting = new Float64Array(36).map((_, i) =>
      i % 7 === 0 ? 4 / (weight || weights[byFrame.start[frame]]) : 0,
    );
    return [
      { frame, test: testAgainst(framePart(adjustment, sweeps.estimate, frame), plus(constraint.untimed, fitting)) },
    ];
  });
  const judge = verdicts.frameJudge(tests.map(({ test }) => test));
  const displaced = tests.filter(
    ({ frame, test }) => verdicts.frameIsTested(frame) && judge({ ...test, shape: 0 }).excess > FRAME_MARGIN,
  );
  if (2 * displaced.length >= tests.length) return;
  for (const { frame, test } of displaced) verdicts.frames.set(frame, { cause: "shift", test });
}

export interface RobustStart {
  verdicts: Verdicts;
  estimate: Float64Array;
  /** At the estimate. */
  linearised: Linearisation;
  /** 1 for each measurement that could take part if nothing were rejected. */
  usable: Uint8Array;
}

/** Finds nearly all blunders cheaply, records them in `verdicts`, and gives an estimate for the exact solution to start from. */
export function robustStart(verdicts: Verdicts, linearised: Linearisation): RobustStart {
  const { adjustment, passed, statistics, policy } = verdicts;
  const candidates = passed.slice();
  let structure = findStructure(adjustment, candidates, verdicts.frameIn());
  checkSize(
    inner(structure.craterSolved, structure.craterSolved),
    inner(structure.frameSolved, structure.frameSolved),
    adjustment.shared.count,
  );
  const usable = structure.used;
  const sweeps = new ResectionIntersection(linearised, passed, statistics);
  let limit = policy.critical(2);
  let previous = passed.slice();
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    // Nothing is known yet of how the errors compare with their sigmas, so the first sweeps take only gross ones.
    const caution = sweep < 2 ? 2 : MEASUREMENT_MARGIN;
    sweeps.intersect(structure, caution * limit, sweep === 0);
    const lastLimit = limit;
    limit = verdicts.measurementLimit(statistics, structure.used);
    sweeps.resect(structure, sweep < 2 ? 2 * caution * limit : null);

    if (sweep === 2) {
      const { used } = structure;
      rejectDisplacedFrames(sweeps, verdicts, structure);
      if (limit < 1.5 * lastLimit) verdicts.rejectScatteredFrames((m) => used[m] === 1);
      structure = findStructure(adjustment, candidates, verdicts.frameIn());
    }
    if (sweep > 2 && Buffer.compare(passed, previous) === 0) break;
    previous = passed.slice();
  }
  return { verdicts, estimate: sweeps.estimate, linearised, usable };
}

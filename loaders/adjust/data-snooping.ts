import { excessScatter } from "../plates/policy.js";
import type { ControlSnooping } from "./control-snooping.js";
import { type FrameTest, testAbsentFrame, testCalibration, testSolvedFrame } from "./frame-tests.js";
import type { JointSolution } from "./joint.js";
import { LARGE_GROUP } from "./trim.js";
import { TOLERANCE, type Verdicts } from "./verdicts.js";

/** Goes over the verdicts with an exact solution's statistics. Each item can be taken back once, so that the search ends. */
export class DataSnooping {
  private readonly readmittedMeasurements = new Set<number>();
  private readonly readmittedFrames = new Set<number>();
  /** The corrections that fit each rejected frame to the solved craters. */
  readonly absentCorrections = new Map<number, Float64Array>();
  /** Whether the last revision changed the weights of control, which no old inverse can follow. */
  controlChanged = false;

  constructor(
    private readonly verdicts: Verdicts,
    private readonly control: ControlSnooping | null,
  ) {}

  /**
   * True if anything changed, so that the network must be solved again. Without `act`, only brings statistics up to date.
   * Control is tested only where the solution's covariances are `exact`.
   */
  revise(joint: JointSolution, act: boolean, exact = true): boolean {
    const { verdicts } = this;
    const { structure, residuals } = joint;
    const { byFrame, byCrater, count, tested } = verdicts.adjustment.measurements;
    const judged = new Uint8Array(count);
    const worstOnFrame = new Float64Array(verdicts.adjustment.constraints.length);
    for (let m = 0; m < count; m++) {
      const frame = byFrame.groupOf[m];
      judged[m] = structure.frameSolved[frame] & structure.craterSolved[byCrater.groupOf[m]];
      if (judged[m]) verdicts.statistics[m] = residuals.statistic[m];
      if (structure.used[m] && tested[m]) worstOnFrame[frame] = Math.max(worstOnFrame[frame], residuals.statistic[m]);
    }
    const limit = verdicts.measurementLimit(verdicts.statistics, judged);
    const frames = this.reviseFrames(
      joint,
      worstOnFrame.map((worst) => worst / limit),
      act,
    );
    this.controlChanged = exact && !!this.control?.revise(joint, limit, act && !frames.rejected);
    if (!act) return false;
    // A displaced frame or wrong control strains the network, so these come before any verdict on single measurements.
    if (frames.rejected || this.controlChanged) return true;
    const changed = this.reviseMeasurements(joint, judged, worstOnFrame, limit);
    return verdicts.rejectScatteredFrames((m) => judged[m] === 1) || changed || frames.readmitted;
  }

  private reviseFrames(
    joint: JointSolution,
    measurementExcess: Float64Array,
    act: boolean,
  ): { rejected: boolean; readmitted: boolean } {
    const { verdicts } = this;
    const { constraints } = verdicts.adjustment;
    const solved = constraints.flatMap((constraint, frame) =>
      constraint && joint.structure.frameSolved[frame]
        ? [{ frame, test: testSolvedFrame(joint, frame, constraint) }]
        : [],
    );
    const judge = verdicts.frameJudge(solved.map(({ test }) => test));

    let readmitted = false;
    for (const [frame, verdict] of verdicts.frames) {
      const constraint = constraints[frame];
      if (!constraint || !("test" in verdict)) continue;
      const { corrections, test } = testAbsentFrame(joint, frame, constraint, verdicts.passed);
      const { cause, excess } = judge(test);
      this.absentCorrections.set(frame, corrections);
      if (excess > 1) verdicts.frames.set(frame, { cause, test });
      else if (act && !this.readmittedFrames.has(frame)) {
        this.readmittedFrames.add(frame);
        readmitted = verdicts.frames.delete(frame);
      }
    }

    const worstExcess = Math.max(TOLERANCE, ...measurementExcess, ...solved.map(({ test }) => judge(test).excess));
    if (act && this.rejectCalibration(joint, solved, worstExcess)) return { rejected: true, readmitted };

    // A frame is not blamed while one of its craters, which may be what moved it, looks worse.
    const failing = solved
      .map(({ frame, test }) => ({ frame, test, ...judge(test) }))
      .filter(
        ({ frame, excess }) =>
          act && verdicts.frameIsTested(frame) && excess > Math.max(TOLERANCE, measurementExcess[frame]),
      )
      .sort((a, b) => b.excess - a.excess);
    // The last frame has only control against it, and without that frame there is no catalogue. The cautions speak of it.
    const isLast = joint.inverse.split.normals.frames.solved.length === 1;
    const rejected = (isLast ? [] : failing).filter(
      ({ excess }, rank) => rank === 0 || (solved.length > 5 * LARGE_GROUP && excess > 0.7 * failing[0].excess),
    );
    for (const { frame, cause, test } of rejected) verdicts.frames.set(frame, { cause, test });
    return { rejected: rejected.length > 0, readmitted };
  }

  /** A wrong calibration moves all its frames alike, so they agree with each other and only other calibrations can show it. */
  private rejectCalibration(
    joint: JointSolution,
    solved: readonly { frame: number; test: FrameTest }[],
    toBeat: number,
  ): boolean {
    const { verdicts } = this;
    const { constraints, shared } = verdicts.adjustment;
    const calibrations = shared.blocks.filter(({ source }) => source === "calibration");
    const groupOf = (frame: number): number => calibrations.findIndex(({ onFrames }) => onFrames?.has(frame));
    const groups = [...new Set(solved.map(({ frame }) => groupOf(frame)))];
    const limit =
      verdicts.policy.critical(6) *
      excessScatter(
        solved.map(({ test }) => test.shape),
        4,
      );
    const statistics = groups.map((index) => (index < 0 ? 0 : testCalibration(joint, calibrations[index])));
    const statistic = Math.max(0, ...statistics);
    const frames = [...constraints.keys()].filter((frame) => groupOf(frame) === groups[statistics.indexOf(statistic)]);
    verdicts.disputedCalibration = null;
    if (statistic / limit <= toBeat) return false;
    if (groups.length < 3 || !frames.every((frame) => verdicts.frameIsTested(frame))) {
      verdicts.disputedCalibration = constraints[frames[0]]?.parts.calibration?.id ?? null;
      return false;
    }
    for (const frame of frames) verdicts.frames.set(frame, { cause: "calibration", statistic });
    return true;
  }

  private reviseMeasurements(
    { structure }: JointSolution,
    judged: Uint8Array,
    worstOnFrame: Float64Array,
    limit: number,
  ): boolean {
    const { passed, statistics, adjustment } = this.verdicts;
    const { byFrame, byCrater, count, tested } = adjustment.measurements;
    // One change a crater: its worst failure, or else its best claim to return.
    const [failing, fitting] = [new Map<number, number>(), new Map<number, number>()];
    for (let m = 0; m < count; m++) {
      if (!judged[m] || !tested[m]) continue;
      const crater = byCrater.groupOf[m];
      if (structure.used[m] && statistics[m] > TOLERANCE * limit) {
        if (statistics[m] >= statistics[failing.get(crater) ?? m]) failing.set(crater, m);
      } else if (!passed[m] && statistics[m] <= limit && !this.readmittedMeasurements.has(m)) {
        if (statistics[m] <= statistics[fitting.get(crater) ?? m]) fitting.set(crater, m);
      }
    }
    const worstOverall = Math.max(0, ...worstOnFrame);
    let changed = false;
    for (const m of failing.values()) {
      const frame = byFrame.groupOf[m];
      const share = byFrame.start[frame + 1] - byFrame.start[frame] > LARGE_GROUP ? 0.5 : 1;
      // The worst of all always goes, so every round makes progress.
      if (statistics[m] < share * worstOnFrame[frame] || statistics[m] < 0.1 * worstOverall) continue;
      passed[m] = 0;
      changed = true;
    }
    for (const [crater, m] of fitting) {
      if (failing.has(crater)) continue;
      this.readmittedMeasurements.add(m);
      passed[m] = 1;
      changed = true;
    }
    return changed;
  }
}

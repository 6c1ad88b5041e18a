import { inner, plus } from "../maths/small.js";
import { correctionKm } from "./adjustment.js";
import { CraterEquations } from "./crater-equations.js";
import { standardisedLength } from "./image-covariance.js";
import type { Linearisation } from "./linearise.js";
import type { Trimmed } from "./trim.js";

/** How far an approximate position usually is from the true one. */
const APPROXIMATE_KM = 5;
/** A measurement's row: its six partials, then these. */
const [X, Y, VARIANCE, WEIGHT, ROW] = [6, 7, 8, 9, 10];

/** One crater against the frames as they stand. Its measurements lie far apart in memory, so they are gathered first. */
export class CraterFit implements Trimmed {
  count = 0;
  readonly passed: Uint8Array;
  readonly tested: Uint8Array;
  readonly statistics: Float32Array;
  readonly fewest: number;
  readonly equations: CraterEquations;
  private readonly members: Int32Array;
  private readonly rows: Float64Array;
  private crater = 0;

  constructor(
    private readonly linearised: Linearisation,
    private readonly estimate: Float64Array,
  ) {
    const { control, constraints } = linearised.adjustment;
    const most = constraints.length;
    [this.passed, this.tested, this.statistics] = [new Uint8Array(most), new Uint8Array(most), new Float32Array(most)];
    [this.members, this.rows] = [new Int32Array(most), new Float64Array(ROW * most)];
    this.fewest = control ? 0 : 2;
    this.equations = new CraterEquations(linearised.partials);
  }

  /** `ofFrames` is the variance that each frame adds to its measurements. */
  gather(crater: number, used: Uint8Array, ofFrames: Float64Array): void {
    const { adjustment, partials, residualX, residualY } = this.linearised;
    const { byCrater, byFrame, weights, tested } = adjustment.measurements;
    const { rows, members } = this;
    const { groupOf: frameOf } = byFrame;
    const { members: all, start } = byCrater;
    let count = 0;
    for (let n = start[crater], end = start[crater + 1]; n < end; n++) {
      const m = all[n];
      if (!used[m]) continue;
      const at = ROW * count;
      const a = 6 * m;
      rows[at] = partials[a];
      rows[at + 1] = partials[a + 1];
      rows[at + 2] = partials[a + 2];
      rows[at + 3] = partials[a + 3];
      rows[at + 4] = partials[a + 4];
      rows[at + 5] = partials[a + 5];
      rows[at + X] = residualX[m];
      rows[at + Y] = residualY[m];
      rows[at + WEIGHT] = 1 / (rows[at + VARIANCE] = 1 / weights[m] + ofFrames[frameOf[m]]);
      this.tested[count] = tested[m];
      members[count++] = m;
    }
    this.crater = crater;
    this.count = count;
  }

  writeVerdicts(passed: Uint8Array, statistics: Float32Array): void {
    const { count, members } = this;
    for (let n = 0; n < count; n++) {
      passed[members[n]] = this.passed[n];
      statistics[members[n]] = this.statistics[n];
    }
  }

  refit(): void {
    const { rows, passed, count, equations } = this;
    // prettier-ignore
    let n00 = 0, n01 = 0, n02 = 0, n11 = 0, n12 = 0, n22 = 0, r0 = 0, r1 = 0, r2 = 0;
    for (let n = 0, at = 0; n < count; n++, at += ROW) {
      if (!passed[n]) continue;
      // prettier-ignore
      const x0 = rows[at], x1 = rows[at + 1], x2 = rows[at + 2], y0 = rows[at + 3], y1 = rows[at + 4], y2 = rows[at + 5];
      const weight = rows[at + WEIGHT];
      const x = weight * rows[at + X];
      const y = weight * rows[at + Y];
      n00 += weight * (x0 * x0 + y0 * y0);
      n01 += weight * (x0 * x1 + y0 * y1);
      n02 += weight * (x0 * x2 + y0 * y2);
      n11 += weight * (x1 * x1 + y1 * y1);
      n12 += weight * (x1 * x2 + y1 * y2);
      n22 += weight * (x2 * x2 + y2 * y2);
      r0 += x0 * x + y0 * y;
      r1 += x1 * x + y1 * y;
      r2 += x2 * x + y2 * y;
    }
    equations.startFromControl(this.linearised.adjustment.control, this.estimate, this.crater);
    const { normal, right } = equations;
    normal[0] += n00;
    normal[1] += n01;
    normal[2] += n02;
    normal[4] += n11;
    normal[5] += n12;
    normal[8] += n22;
    right[0] += r0;
    right[1] += r1;
    right[2] += r2;
    if (!equations.solve()) equations.step.fill(0);
  }

  assess(): void {
    const { rows, passed, count, statistics } = this;
    const { cofactor: c, step } = this.equations;
    // prettier-ignore
    const c00 = c[0], c01 = c[1], c02 = c[2], c11 = c[4], c12 = c[5], c22 = c[8], s0 = step[0], s1 = step[1], s2 = step[2];
    for (let n = 0, at = 0; n < count; n++, at += ROW) {
      // prettier-ignore
      const x0 = rows[at], x1 = rows[at + 1], x2 = rows[at + 2], y0 = rows[at + 3], y1 = rows[at + 4], y2 = rows[at + 5];
      const p0 = c00 * x0 + c01 * x1 + c02 * x2;
      const p1 = c01 * x0 + c11 * x1 + c12 * x2;
      const p2 = c02 * x0 + c12 * x1 + c22 * x2;
      const yy = c00 * y0 * y0 + c11 * y1 * y1 + c22 * y2 * y2 + 2 * (y0 * (c01 * y1 + c02 * y2) + c12 * y1 * y2);
      // A fit absorbs part of a measurement that it uses, and adds its own error to one that it predicts.
      const sign = 1 - 2 * passed[n];
      const variance = rows[at + VARIANCE];
      statistics[n] = standardisedLength(
        rows[at + X] - (x0 * s0 + x1 * s1 + x2 * s2),
        rows[at + Y] - (y0 * s0 + y1 * s1 + y2 * s2),
        variance + sign * (p0 * x0 + p1 * x1 + p2 * x2),
        sign * (p0 * y0 + p1 * y1 + p2 * y2),
        variance + sign * yy,
        variance,
      );
    }
  }

  /** A few views may fit equally well without any one of them; the approximate position then breaks the tie. */
  costWithout(without: number): number {
    const { rows, passed, equations, members } = this;
    passed[without] = 0;
    this.refit();
    const offKm = plus(correctionKm(this.linearised.adjustment, this.estimate, this.crater), equations.step);
    let cost = 4 * Math.log1p(inner(offKm, offKm) / APPROXIMATE_KM ** 2);
    for (let n = 0, at = 0; n < this.count; n++, at += ROW) {
      const [x, y] = [rows[at + X] - equations.moves(members[n], 0), rows[at + Y] - equations.moves(members[n], 1)];
      if (passed[n]) cost += (x * x + y * y) / rows[at + VARIANCE];
    }
    passed[without] = 1;
    return cost;
  }
}

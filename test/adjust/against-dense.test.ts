import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { poseAdjustment } from "../../loaders/adjust/adjustment.js";
import { errorBudget } from "../../loaders/adjust/budget.js";
import { globalFit } from "../../loaders/adjust/components.js";
import { testAbsentFrame, testSolvedFrame } from "../../loaders/adjust/frame-tests.js";
import { solveJoint } from "../../loaders/adjust/joint.js";
import { gatherMeasurements } from "../../loaders/adjust/measurements.js";
import { findStructure } from "../../loaders/adjust/structure.js";
import { reducePlates } from "../../loaders/plates/plates.js";
import { Policy } from "../../loaders/plates/policy.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { almanac } from "../support/campaigns.js";

const square = (values: ArrayLike<number>) =>
  Matrix.from1DArray(Math.sqrt(values.length), Math.sqrt(values.length), Array.from(values));

function posed(control: any, design: any = { kind: "mixed", craters: 90, exposures: 15, measuredShare: 0.4 }) {
  const { campaign } = simulate(loadWorld(), { seed: 3, calibrations: 2, blunderRate: 0, ...design });
  const policy = new Policy(campaign.settings.blunders);
  const { exposures, approximateKm } = reducePlates(campaign, almanac, policy);
  const frames = exposures.flatMap(({ frame }) => frame ?? []);
  const adjustment = poseAdjustment(gatherMeasurements(frames, campaign.craters, policy), approximateKm, control);
  const passed = new Uint8Array(adjustment.measurements.count).fill(1);
  const start = new Float64Array(adjustment.unknowns);
  start.set(approximateKm);
  const solve = (frameIn = new Uint8Array(frames.length).fill(1), side?: any) => {
    const structure = findStructure(adjustment, passed, frameIn);
    // Solving twice makes the covariances those of the solution itself, as the dense ones are.
    return solveJoint(adjustment, structure, solveJoint(adjustment, structure, start, { eliminate: side }).estimate, {
      eliminate: side,
    });
  };
  return { adjustment, frames, passed, solve };
}

/** The textbook form: one design matrix, no calibration unknowns, and one prior covariance over all star-tied frames. */
function denseSolution({ linearised, structure, estimate }: any) {
  const { measurements, control, approximateKm, framesAt } = linearised.adjustment;
  const { frames, byFrame, byCrater } = measurements;
  const unknowns = [...Array(linearised.adjustment.sharedAt).keys()].filter((i) =>
    i < framesAt ? structure.craterSolved[Math.floor(i / 3)] : structure.frameSolved[Math.floor((i - framesAt) / 6)],
  );
  const column = new Map(unknowns.map((unknown, i) => [unknown, i]));
  const used = [...structure.used.keys()].filter((m) => structure.used[m]);
  const [design, misfit] = [new Matrix(2 * used.length, unknowns.length), new Matrix(2 * used.length, 1)];
  used.forEach((m, n) => {
    const [frame, crater] = [byFrame.groupOf[m], byCrater.groupOf[m]];
    const sigma = measurements.weights[m] ** -0.5;
    for (const axis of [0, 1]) {
      misfit.set(2 * n + axis, 0, [linearised.misfitX, linearised.misfitY][axis][m] / sigma);
      [1, linearised.u[m], linearised.v[m]].forEach((basis, i) => {
        design.set(2 * n + axis, column.get(3 * crater + i)!, linearised.partials[6 * m + 3 * axis + i] / sigma);
        design.set(2 * n + axis, column.get(framesAt + 6 * frame + 3 * axis + i)!, basis / sigma);
      });
    }
  });

  const tied = [...frames.keys()].filter((frame) => frames[frame].prior && structure.frameSolved[frame]);
  const priorCovariance = new Matrix(6 * tied.length, 6 * tied.length);
  tied.forEach((one, i) =>
    tied.forEach((other, j) => {
      const [a, b, block] = [frames[one].prior, frames[other].prior, new Matrix(6, 6)];
      if (i === j) for (const part of [a.stars, a.marks, a.moonRa, a.moonDec]) block.add(square(part));
      if (a.calibration && a.calibration.id === b.calibration?.id)
        block.add(square(a.calibration.jacobian).mmul(square(b.calibration.jacobian).transpose()));
      priorCovariance.setSubMatrix(block, 6 * i, 6 * j);
    }),
  );
  const [priorWeight, priorMean] = [new Matrix(unknowns.length, unknowns.length), new Matrix(unknowns.length, 1)];
  const tiedColumns = tied.flatMap((frame) => [0, 1, 2, 3, 4, 5].map((i) => column.get(framesAt + 6 * frame + i)!));
  inverse(priorCovariance)
    .to2DArray()
    .forEach((row, i) => row.forEach((value, j) => priorWeight.set(tiedColumns[i], tiedColumns[j], value)));
  for (const unknown of control ? unknowns.filter((i) => i < framesAt) : []) {
    priorMean.set(column.get(unknown)!, 0, approximateKm[unknown] - estimate[unknown]);
    for (const j of [0, 1, 2])
      priorWeight.set(column.get(unknown)!, column.get(unknown - (unknown % 3) + j)!, control[3 * unknown + j]);
  }

  const covariance = inverse(design.transpose().mmul(design).add(priorWeight));
  const solution = covariance.mmul(design.transpose().mmul(misfit).add(priorWeight.mmul(priorMean)));
  const [residuals, strain] = [Matrix.sub(misfit, design.mmul(solution)), Matrix.sub(solution, priorMean)];
  const chiSquare = residuals.norm() ** 2 + strain.transpose().mmul(priorWeight).mmul(strain).get(0, 0);
  return { unknowns, column, used, design, covariance, solution, residuals, chiSquare };
}

describe.each([
  ["craters", null],
  ["frames", null],
  ["craters", { sigmaPositionKm: 3, sigmaHeightKm: 2 }],
  ["frames", { sigmaPositionKm: 3, sigmaHeightKm: 2 }],
])("with the %s eliminated and control %j, the joint solution", (side, control) => {
  const { adjustment, solve } = posed(control);
  const joint = solve(undefined, side);
  const dense = denseSolution(joint);
  const { framesAt } = adjustment;

  test("has the dense solution's craters to a millimetre, and its corrections and χ²", () => {
    expect(dense.unknowns.length).toBeGreaterThan(200);
    // The dense unknowns are steps for the craters, and whole corrections for the frames.
    dense.unknowns.forEach((unknown, i) =>
      expect(Math.abs(dense.solution.get(i, 0) - (unknown < framesAt ? 0 : joint.estimate[unknown]))).toBeLessThan(
        1e-5,
      ),
    );
    expect(globalFit(joint).chiSquare).toBeCloseTo(dense.chiSquare, 4);
  });

  test("has its covariances, within craters and between them", () => {
    dense.unknowns.forEach((unknown, i) => {
      const coordinate = new Float64Array(adjustment.unknowns);
      coordinate[unknown] = 1;
      const row = joint.inverse.times(coordinate);
      const relative = (value: number, j: number) =>
        Math.abs(value - dense.covariance.get(i, j)) /
        Math.sqrt(dense.covariance.get(i, i) * dense.covariance.get(j, j));
      expect(Math.max(...dense.unknowns.map((other, j) => relative(row[other], j)))).toBeLessThan(1e-5);
      const [size, local, blocks] =
        unknown < framesAt ? [3, unknown, joint.marginals.craters] : [6, unknown - framesAt, joint.marginals.frames];
      for (let j = 0; j < size; j++)
        expect(relative(blocks[size * local + j], i - (local % size) + j)).toBeLessThan(1e-5);
    });
  });

  test("has its redundancy numbers and standardised residuals", () => {
    const spread = dense.design.mmul(dense.covariance);
    dense.used.forEach((m, n) => {
      const rows = (matrix: Matrix) => matrix.subMatrix(2 * n, 2 * n + 1, 0, matrix.columns - 1);
      const redundancy = Matrix.eye(2).sub(rows(spread).mmul(rows(dense.design).transpose()));
      expect(joint.residuals.redundancy[m]).toBeCloseTo(redundancy.trace() / 2, 4);
      if (redundancy.get(0, 0) * redundancy.get(1, 1) - redundancy.get(0, 1) ** 2 < 0.01) return;
      const residual = rows(dense.residuals);
      expect(joint.residuals.statistic[m]).toBeCloseTo(
        Math.sqrt(residual.transpose().mmul(inverse(redundancy)).mmul(residual).get(0, 0)),
        3,
      );
    });
  });

  test("shares every variance out among its sources", () => {
    const budget = errorBudget(joint).filter(({ axis }) => axis === "zeta");
    expect(budget.map(({ source }) => source).sort()).toEqual([
      "calibration",
      ...(control ? ["control"] : []),
      "craters",
      "marks",
      "moon",
      "stars",
    ]);
    expect(budget.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 9);
  });
});

// The prediction weighs a frame's craters alike, so the two agree where every crater is well known.
test("in a strong network a frame tests alike whether it is in the solution or predicted by it", () => {
  const { adjustment, passed, solve } = posed(null, { craters: 120, exposures: 50, measuredShare: 1 });
  const constraint = adjustment.constraints[0]!;
  const within = testSolvedFrame(solve(), 0, constraint);
  const predicted = testAbsentFrame(
    solve(Uint8Array.from(adjustment.constraints, (_, i) => Number(i > 0))),
    0,
    constraint,
    passed,
  ).test;
  expect(Math.abs(predicted.shift / within.shift - 1)).toBeLessThan(0.01);
  expect(Math.abs(predicted.shape / within.shape - 1)).toBeLessThan(0.01);
});

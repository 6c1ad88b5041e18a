import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { blockPart, withBlocks } from "../../loaders/adjust/adjustment.js";
import { errorBudget } from "../../loaders/adjust/budget.js";
import { globalFit } from "../../loaders/adjust/components.js";
import { testAbsentFrame, testSolvedFrame } from "../../loaders/adjust/frame-tests.js";
import { clockBlock } from "../../loaders/adjust/parameters/clock.js";
import { radialBlock } from "../../loaders/adjust/parameters/distortion.js";
import { tryBlock } from "../../loaders/adjust/trial.js";
import { posed, SMALL, withEveryBlock } from "./posed.js";

const square = (values: ArrayLike<number>) =>
  Matrix.from1DArray(Math.sqrt(values.length), Math.sqrt(values.length), Array.from(values));

/** The textbook form: one design matrix, no calibration unknowns, and one prior covariance over all star-tied frames. */
function denseSolution({ linearised, structure, estimate }: any) {
  const { adjustment } = linearised;
  const { measurements, control, framesAt, sharedAt, shared } = adjustment;
  const { frames, byFrame, byCrater } = measurements;
  const blocks = shared.blocks.filter(({ source }: any) => source !== "calibration");
  const unknownOf = (block: any, parameter: number) => sharedAt + shared.firstOf.get(block) + parameter;
  const unknowns = [
    ...[...Array(sharedAt).keys()].filter((i) =>
      i < framesAt ? structure.craterSolved[Math.floor(i / 3)] : structure.frameSolved[Math.floor((i - framesAt) / 6)],
    ),
    ...blocks.flatMap((block: any) => [...Array(block.size).keys()].map((i) => unknownOf(block, i))),
  ];
  const column = new Map(unknowns.map((unknown, i) => [unknown, i]));
  const used = [...structure.used.keys()].filter((m) => structure.used[m]);
  const [design, misfit] = [new Matrix(2 * used.length, unknowns.length), new Matrix(2 * used.length, 1)];
  used.forEach((m, n) => {
    const [frame, crater] = [byFrame.groupOf[m], byCrater.groupOf[m]];
    const sigma = measurements.weights[m] ** -0.5;
    for (const axis of [0, 1]) {
      const set = (unknown: number, partial: number) => design.set(2 * n + axis, column.get(unknown)!, partial / sigma);
      misfit.set(2 * n + axis, 0, [linearised.residualX, linearised.residualY][axis][m] / sigma);
      [1, linearised.u[m], linearised.v[m]].forEach((basis, i) => {
        set(3 * crater + i, linearised.partials[6 * m + 3 * axis + i]);
        set(framesAt + 6 * frame + 3 * axis + i, basis);
      });
      for (const block of blocks)
        block.onMeasurements?.get(frame)?.(m, (i: number, ...partials: number[]) =>
          set(unknownOf(block, i), partials[axis]),
        );
    }
  });

  // Each prior says that some combinations of the unknowns have given values.
  const [priorWeight, priorRight] = [new Matrix(unknowns.length, unknowns.length), new Matrix(unknowns.length, 1)];
  let priorSquares = 0;
  const addPrior = (combinations: [number, number][][], values: ArrayLike<number>, weight: Matrix) => {
    const involved = [...new Set(combinations.flat().map(([unknown]) => unknown))];
    const rows = new Matrix(
      combinations.map((terms) => involved.map((one) => terms.find(([unknown]) => unknown === one)?.[1] ?? 0)),
    );
    const strain = Matrix.columnVector(Array.from(values)).sub(
      rows.mmul(Matrix.columnVector(involved.map((i) => estimate[i]))),
    );
    const [normal, right] = [rows.transpose().mmul(weight).mmul(rows), rows.transpose().mmul(weight).mmul(strain)];
    involved
      .map((unknown) => column.get(unknown)!)
      .forEach((row, i, all) => {
        priorRight.set(row, 0, priorRight.get(row, 0) + right.get(i, 0));
        all.forEach((other, j) => priorWeight.set(row, other, priorWeight.get(row, other) + normal.get(i, j)));
      });
    priorSquares += strain.transpose().mmul(weight).mmul(strain).get(0, 0);
  };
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
  const corrections = tied.flatMap((frame) =>
    [0, 1, 2, 3, 4, 5].map((i) => [
      [framesAt + 6 * frame + i, 1],
      ...blocks.flatMap((block: any) =>
        [...(block.onFrames?.get(frame)?.slice(i * block.size, (i + 1) * block.size) ?? [])].map((gain, j) => [
          unknownOf(block, j),
          -gain,
        ]),
      ),
    ]),
  );
  addPrior(corrections, new Float64Array(corrections.length), inverse(priorCovariance));
  for (const crater of control ? [...structure.craterSolved.keys()].filter((i) => structure.craterSolved[i]) : []) {
    const places = [0, 1, 2].map((i): [number, number][] => [[3 * crater + i, 1]]);
    for (const block of blocks)
      block.onControl?.(crater, (j: number, km: number[]) =>
        places.forEach((terms, i) => terms.push([unknownOf(block, j), -km[i]])),
      );
    addPrior(
      places,
      control.meanKm.slice(3 * crater, 3 * crater + 3),
      square(control.weights.slice(9 * crater, 9 * crater + 9)),
    );
  }
  for (const block of blocks) {
    const parameters = [...Array(block.size).keys()].map((i): [number, number][] => [[unknownOf(block, i), 1]]);
    addPrior(parameters, block.mean ?? new Float64Array(block.size), square(block.weight));
  }

  const covariance = inverse(design.transpose().mmul(design).add(priorWeight));
  const solution = covariance.mmul(design.transpose().mmul(misfit).add(priorRight));
  const residuals = Matrix.sub(misfit, design.mmul(solution));
  const chiSquare = misfit.norm() ** 2 + priorSquares;
  return { unknowns, column, used, design, covariance, solution, residuals, chiSquare };
}

describe.each([
  ["craters", null, false],
  ["frames", null, false],
  ["craters", { sigmaPositionKm: 3, sigmaHeightKm: 2 }, true],
  ["frames", { sigmaPositionKm: 3, sigmaHeightKm: 2, heights: "broad" }, true],
])("with the %s eliminated, control %j and every block %j, the joint solution", (side, control, everyBlock) => {
  const { adjustment, solve } = posed(control, SMALL, everyBlock ? withEveryBlock : undefined);
  const joint = solve(undefined, side);
  const dense = denseSolution(joint);
  const { framesAt } = adjustment;

  test("has the dense solution's craters to a millimetre, and its corrections and χ²", () => {
    expect(dense.unknowns.length).toBeGreaterThan(200);
    // The dense unknowns are steps from our solution.
    dense.unknowns.forEach((_, i) => expect(Math.abs(dense.solution.get(i, 0))).toBeLessThan(1e-5));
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
      if (unknown >= adjustment.sharedAt) return;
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
      ...(everyBlock ? ["clock", "control"] : []),
      "craters",
      ...(everyBlock ? ["distortion"] : []),
      "marks",
      "moon",
      ...(everyBlock ? ["site"] : []),
      "stars",
    ]);
    expect(budget.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 9);
  });
});

test("a block that is tried after the solution has the estimate and sigma that solving with it gives", () => {
  const without = posed(null).solve();
  const all = [...without.linearised.adjustment.constraints.keys()];
  for (const block of [clockBlock(without.linearised, all.slice(0, 5)), radialBlock(without.linearised, all)]) {
    const { estimate, covariance } = tryBlock(without, block)!;
    const { adjustment, solve } = posed(null, SMALL, (plain) => withBlocks(plain, [block]));
    const joint = solve();
    expect((estimate[0] - blockPart(adjustment, joint.estimate, block)[0]) / Math.sqrt(covariance[0])).toBeCloseTo(
      0,
      2,
    );
    expect(covariance[0] / joint.inverse.covarianceOf(block)[0]).toBeCloseTo(1, 3);
  }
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

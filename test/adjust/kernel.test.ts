// The algebra kernel against plain arithmetic. against-dense.test.ts holds the whole solution to the textbook's.
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { CraterFit } from "../../loaders/adjust/crater-fit.js";
import { FrameEquations } from "../../loaders/adjust/frame-equations.js";
import { Linearisation } from "../../loaders/adjust/linearise.js";
import { marginalsOf } from "../../loaders/adjust/marginals.js";
import { formNormals } from "../../loaders/adjust/normals.js";
import { SchurInverse } from "../../loaders/adjust/schur.js";
import { findStructure } from "../../loaders/adjust/structure.js";
import { RAD_PER_ARCSEC } from "../../loaders/maths/units.js";
import { posed, SMALL, withEveryBlock } from "./posed.js";

/** The largest difference, as a share of the largest value. */
function apart(values: ArrayLike<number>, expected: ArrayLike<number>) {
  expect(values.length).toBe(expected.length);
  const most = (of: (i: number) => number) =>
    Array.from(values).reduce((top, _, i) => Math.max(top, Math.abs(of(i))), 0);
  return most((i) => values[i] - expected[i]) / most((i) => expected[i]);
}

describe("on a small campaign", () => {
  const { adjustment, start, passed } = posed(null);
  const { frames, byFrame, byCrater, xArcsec, yArcsec, weights, count } = adjustment.measurements;
  const estimate = start.map((value, i) => value + Math.sin(i));
  const linearised = new Linearisation(adjustment).moveTo(estimate);
  const used = passed.map((_, m) => Number(m % 11 > 0));
  const all = [...Array(count).keys()];

  test("every measurement's equation is the plain projector's", () => {
    for (const m of all) {
      const { projector, centre, radiusRad } = frames[byFrame.groupOf[m]];
      const [x, y, z] = estimate.subarray(3 * byCrater.groupOf[m]);
      const q = estimate.subarray(adjustment.framesAt + 6 * byFrame.groupOf[m]);
      projector.project(x, y, z);
      const [u, v] = [(projector.x - centre[0]) / radiusRad, (projector.y - centre[1]) / radiusRad];
      expect(linearised.residualX[m]).toBeCloseTo(
        xArcsec[m] - projector.x / RAD_PER_ARCSEC - q[0] - q[1] * u - q[2] * v,
        9,
      );
      expect(linearised.residualY[m]).toBeCloseTo(
        yArcsec[m] - projector.y / RAD_PER_ARCSEC - q[3] - q[4] * u - q[5] * v,
        9,
      );
      const partials = projector.partials.map((partial: number) => partial / RAD_PER_ARCSEC);
      expect(apart(linearised.partials.subarray(6 * m, 6 * m + 6), partials)).toBeLessThan(1e-7);
    }
  });

  test("craters that move a little follow their partials, among others that are projected again", () => {
    const moved = estimate.map((value, i) => value + (Math.floor(i / 3) % 3 ? 0.004 : 2));
    const followed = new Linearisation(adjustment).moveTo(estimate).moveTo(moved, 0.005);
    const projected = new Linearisation(adjustment).moveTo(moved);
    for (const m of all) {
      expect(followed.residualX[m]).toBeCloseTo(projected.residualX[m], 5);
      expect(followed.residualY[m]).toBeCloseTo(projected.residualY[m], 5);
    }
  });

  test("a frame's normal equations are those of its design matrix", () => {
    const own = all.filter((m) => used[m] && byFrame.groupOf[m] === 3);
    const { u, v, misfitX, misfitY } = linearised;
    const rows = new Matrix(
      own.flatMap((m) =>
        [
          [1, u[m], v[m], 0, 0, 0, misfitX[m]],
          [0, 0, 0, 1, u[m], v[m], misfitY[m]],
        ].map((row) => row.map((value) => value * Math.sqrt(weights[m]))),
      ),
    );
    const squares = rows.transpose().mmul(rows);
    const { normal, right } = new FrameEquations(linearised, used).gather(3).sum();
    expect(apart(normal, squares.subMatrix(0, 5, 0, 5).to1DArray())).toBeLessThan(1e-13);
    expect(apart(right, squares.getColumn(6).slice(0, 6))).toBeLessThan(1e-13);
  });

  test("a crater's statistics are the textbook's, for measurements in its fit and out of it", () => {
    const ofFrames = Float64Array.from(frames, (_, i) => 0.01 * i);
    const fit = new CraterFit(linearised, used, estimate, ofFrames);
    const crater = [...Array(70).keys()].find((one) => fit.gather(one).count > 5)!;
    const own = all.filter((m) => used[m] && byCrater.groupOf[m] === crater);
    fit.passed.fill(1).fill(0, 1, 2);
    fit.refit();
    fit.assess();

    const sigmaOf = (m: number) => Math.sqrt(1 / weights[m] + ofFrames[byFrame.groupOf[m]]);
    const designs = own.map((m) =>
      Matrix.from1DArray(2, 3, linearised.partials.slice(6 * m, 6 * m + 6)).div(sigmaOf(m)),
    );
    const misfits = own.map((m) =>
      Matrix.columnVector([linearised.residualX[m], linearised.residualY[m]]).div(sigmaOf(m)),
    );
    const total = (terms: Matrix[]) => terms.filter((_, n) => n !== 1).reduce((sum, term) => Matrix.add(sum, term));
    const cofactor = inverse(total(designs.map((a) => a.transpose().mmul(a))).add(Matrix.eye(3).mul(1e-6)));
    const step = cofactor.mmul(total(designs.map((a, n) => a.transpose().mmul(misfits[n]))));
    const statistics = designs.map((a, n) => {
      const covariance = Matrix.eye(2).add(
        a
          .mmul(cofactor)
          .mmul(a.transpose())
          .mul(n === 1 ? 1 : -1),
      );
      const left = Matrix.sub(misfits[n], a.mmul(step));
      return Math.sqrt(left.transpose().mmul(inverse(covariance)).mmul(left).get(0, 0));
    });
    expect(apart(fit.equations.step, step.to1DArray())).toBeLessThan(1e-9);
    expect(apart(fit.statistics.subarray(0, fit.count), statistics)).toBeLessThan(1e-6);
    expect(fit.worst()).toBe(statistics.indexOf(Math.max(...statistics.filter((_, n) => n !== 1))));
  });
});

// Several loads of batches on either side, and more kept blocks than one tile of the cache takes.
describe("with 270 craters, 270 exposures, shared parameters and rejected measurements", () => {
  const design = { ...SMALL, craters: 270, exposures: 270, measuredShare: 0.15 };
  const { adjustment, start, passed, frames } = posed({ sigmaPositionKm: 3, sigmaHeightKm: 2 }, design, withEveryBlock);
  const linearised = new Linearisation(adjustment).moveTo(start);
  const normalsWithout = (every: number) =>
    formNormals(
      linearised,
      findStructure(
        adjustment,
        passed.map((_, m) => Number(m % every > 0)),
        Uint8Array.from(frames, (_, frame) => Number(frame % every !== 5)),
      ),
    );
  const normals = normalsWithout(97);
  const vectors = Array.from({ length: 15 }, (_, n) => start.map((_, i) => Math.sin(i * (n + 1))));
  const resultsOf = (solved: SchurInverse) => [...Object.values(marginalsOf(solved)), ...solved.timesEach(vectors)];
  const sides = ["craters", "frames"] as const;
  const alone = sides.map((eliminate) => resultsOf(new SchurInverse(normals, { eliminate, helped: false })));
  const bytesOf = (results: Float64Array[]) => Buffer.concat(results.map(({ buffer }) => Buffer.from(buffer)));

  test("eliminating either side gives the same covariances and solutions", () => {
    alone[0].forEach((values, i) => expect(apart(values, alone[1][i])).toBeLessThan(1e-6));
  });

  test.each([0, 1])("side %i gives the same to the bit with helpers, and in a spent inverse's memory", (side) => {
    const options = { eliminate: sides[side], helped: true };
    const spent = new SchurInverse(normalsWithout(1000), options);
    const again = new SchurInverse(normals, { ...options, spent });
    expect(again.space).toBe(spent.space);
    expect(bytesOf(resultsOf(again)).equals(bytesOf(alone[side]))).toBe(true);
    expect(again.times(vectors[13])).toEqual(alone[side].at(-2));
  });
});

import { blockOf, inner, plus, propagate } from "../maths/small.js";
import { blockPart } from "./adjustment.js";
import { addMeasurement, CraterEquations } from "./crater-equations.js";
import type { JointSolution } from "./joint.js";
import { Linearisation } from "./linearise.js";

import { ImageCovariance } from "./image-covariance.js";
import { Residuals } from "./residuals.js";
import type { Structure } from "./structure.js";

/** The paper's solution: each crater by itself, from the star-tied exposures (equations 19 to 22). */
export interface IndependentSolution {
  structure: Structure;
  /** Craters as in any vector of unknowns; every correction is zero, but for the distortion. */
  estimate: Float64Array;
  /** A and G (xx, xy, yy a measurement), exactly as the last iteration used them. */
  partials: Float32Array;
  weights: Float32Array;
  /** (AᵀGA)⁻¹ of each crater, and the part of it that comes from the plates. */
  covariance: Float64Array;
  common: Float64Array;
  /** VᵀGV of each crater. */
  squares: Float64Array;
  residuals: Residuals;
}

/** The equations are so nearly linear that a step of this size leaves an error of millimetres. */
const SETTLED_KM = 0.05;
const MOST_ROUNDS = 10;

/** A normal matrix and a right-hand side for each crater. */
type CraterSums = Record<"normals" | "rights", Float64Array>;
const noSums = (craters: number): CraterSums => ({
  normals: new Float64Array(9 * craters),
  rights: new Float64Array(3 * craters),
});

/** G is the inverse of the covariance of X and Y: the measurement's own, and that of its frame's place on the sky. */
function weigh({ adjustment, u, v }: Linearisation, weights: Float32Array): void {
  const { byFrame, weights: own } = adjustment.measurements;
  const image = new ImageCovariance();
  adjustment.constraints.forEach((constraint, frame) => {
    for (let m = byFrame.start[frame]; constraint && m < byFrame.start[frame + 1]; m++) {
      const variance = 1 / own[m];
      const { xx, xy, yy } = image.set(variance, 0, variance).addFrame(u[m], v[m], constraint.untimed, 0, 1);
      const determinant = xx * yy - xy * xy;
      weights[3 * m] = yy / determinant;
      weights[3 * m + 1] = -xy / determinant;
      weights[3 * m + 2] = xx / determinant;
    }
  });
}

/** AᵀGA and AᵀGZ of every crater. Frame after frame, which is the order of memory. */
function sumEquations(
  { adjustment, partials, misfitX, misfitY }: Linearisation,
  { structure: { used }, weights }: IndependentSolution,
  normals: Float64Array,
  rights: Float64Array,
): void {
  const { groupOf } = adjustment.measurements.byCrater;
  for (let m = 0, g = 0; m < used.length; m++, g += 3) {
    if (used[m])
      addMeasurement(
        normals,
        rights,
        groupOf[m],
        partials,
        m,
        misfitX[m],
        misfitY[m],
        weights[g],
        weights[g + 1],
        weights[g + 2],
      );
  }
}

/** V and VᵀGV on one frame, given each crater's last step. `own` takes what the measuring error alone adds to AᵀGA. */
function describeFrame(
  { adjustment, partials, misfitX, misfitY }: Linearisation,
  solution: IndependentSolution,
  frame: number,
  steps: Float64Array,
  own: CraterSums,
): void {
  const { byFrame, byCrater, weights: ownWeights } = adjustment.measurements;
  const { structure, weights, covariance, squares, residuals } = solution;
  const image = new ImageCovariance();
  for (let m = byFrame.start[frame], end = byFrame.start[frame + 1]; m < end; m++) {
    const crater = byCrater.groupOf[m];
    if (!structure.craterSolved[crater]) continue;
    const a = 6 * m;
    const p = 3 * crater;
    const x = misfitX[m] - (partials[a] * steps[p] + partials[a + 1] * steps[p + 1] + partials[a + 2] * steps[p + 2]);
    const y =
      misfitY[m] - (partials[a + 3] * steps[p] + partials[a + 4] * steps[p + 1] + partials[a + 5] * steps[p + 2]);
    const xx = weights[3 * m];
    const xy = weights[3 * m + 1];
    const yy = weights[3 * m + 2];
    const determinant = xx * yy - xy * xy;
    const used = structure.used[m];
    image
      .set(yy / determinant, -xy / determinant, xx / determinant)
      .addCrater(partials, m, covariance, 9 * crater, used ? -1 : 1);
    const redundancy = used ? (image.xx * xx + 2 * image.xy * xy + image.yy * yy) / 2 : 1;
    residuals.record(m, x, y, image, 2 / (xx + yy), redundancy);
    if (!used) continue;
    squares[crater] += xx * x * x + 2 * xy * x * y + yy * y * y;
    // G σ² G
    const variance = 1 / ownWeights[m];
    const ownXX = variance * (xx * xx + xy * xy);
    const ownYY = variance * (yy * yy + xy * xy);
    addMeasurement(own.normals, own.rights, crater, partials, m, 0, 0, ownXX, variance * xy * (xx + yy), ownYY);
  }
}

function describe(linearised: Linearisation, solution: IndependentSolution, steps: Float64Array): void {
  const { craterSolved } = solution.structure;
  const own = noSums(craterSolved.length);
  linearised.adjustment.constraints.forEach((constraint, frame) => {
    if (constraint) describeFrame(linearised, solution, frame, steps, own);
  });
  craterSolved.forEach((solved, crater) => {
    if (!solved) return;
    const cofactor = blockOf(solution.covariance, crater, 9);
    solution.common.set(plus(cofactor, propagate(cofactor, blockOf(own.normals, crater, 9)), -1), 9 * crater);
  });
}

/** One iteration for every solved crater. True if each step was under `settledKm`, in which case the solution is also described. */
function iterate(linearised: Linearisation, solution: IndependentSolution, settledKm: number): boolean {
  const { estimate, structure, covariance } = solution;
  const { normals, rights } = noSums(structure.craterSolved.length);
  const [equations, steps] = [new CraterEquations(linearised.partials), new Float64Array(rights.length)];
  let settled = true;
  weigh(linearised, solution.weights);
  sumEquations(linearised, solution, normals, rights);
  structure.craterSolved.forEach((solved, crater) => {
    if (!solved) return;
    equations.normal.set(blockOf(normals, crater, 9));
    equations.right.set(blockOf(rights, crater, 3));
    if (!equations.solve()) throw new Error("A crater that was judged solvable is not.");
    settled &&= inner(equations.step, equations.step) < settledKm ** 2;
    covariance.set(equations.cofactor, 9 * crater);
    for (let i = 0; i < 3; i++) estimate[3 * crater + i] += steps[3 * crater + i] = equations.step[i];
  });
  if (settled) describe(linearised, solution, steps);
  return settled;
}

/** Starts from the joint solution, which saves iterations and does not affect the result. */
export function solveIndependent(joint: JointSolution, structure: Structure): IndependentSolution {
  const { adjustment } = joint.linearised;
  const { count, craterCount } = adjustment.measurements;
  const linearised = new Linearisation(adjustment);
  const estimate = joint.estimate.slice().fill(0, adjustment.framesAt);
  for (const block of adjustment.shared.blocks.filter(({ source }) => source === "distortion"))
    blockPart(adjustment, estimate, block).set(blockPart(adjustment, joint.estimate, block));
  const solution: IndependentSolution = {
    structure,
    estimate,
    partials: linearised.partials,
    weights: new Float32Array(3 * count),
    covariance: new Float64Array(9 * craterCount),
    common: new Float64Array(9 * craterCount),
    squares: new Float64Array(craterCount),
    residuals: new Residuals(count),
  };
  iterate(joint.linearised, solution, 0);
  for (
    let round = 2;
    !iterate(linearised.moveTo(solution.estimate), solution, round < MOST_ROUNDS ? SETTLED_KM : Infinity);
  )
    round++;
  return solution;
}

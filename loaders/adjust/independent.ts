import { inner, plus, propagate } from "../maths/small.js";
import { blockPart } from "./adjustment.js";
import { CraterEquations } from "./crater-equations.js";
import type { JointSolution } from "./joint.js";
import { Linearisation } from "./linearise.js";
import { membersOf } from "./measurements.js";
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

function solveCrater(
  linearised: Linearisation,
  { structure, weights }: IndependentSolution,
  equations: CraterEquations,
  crater: number,
): void {
  const members = membersOf(linearised.adjustment.measurements.byCrater, crater);
  equations.clear();
  for (let n = 0; n < members.length; n++) {
    const m = members[n];
    if (structure.used[m])
      equations.add(
        m,
        linearised.misfitX[m],
        linearised.misfitY[m],
        weights[3 * m],
        weights[3 * m + 1],
        weights[3 * m + 2],
      );
  }
  if (!equations.solve()) throw new Error("A crater that was judged solvable is not.");
}

/** V, VᵀGV and the covariances of a crater whose equations have just been solved. */
function describeCrater(
  linearised: Linearisation,
  solution: IndependentSolution,
  equations: CraterEquations,
  own: CraterEquations,
  crater: number,
): void {
  const { measurements, constraints } = linearised.adjustment;
  const { structure, weights } = solution;
  const [image, members] = [new ImageCovariance(), membersOf(measurements.byCrater, crater)];
  own.clear();
  solution.squares[crater] = 0;
  for (let n = 0; n < members.length; n++) {
    const m = members[n];
    const frame = measurements.byFrame.groupOf[m];
    if (!constraints[frame]) continue;
    const x = linearised.misfitX[m] - equations.moves(m, 0);
    const y = linearised.misfitY[m] - equations.moves(m, 1);
    const xx = weights[3 * m];
    const xy = weights[3 * m + 1];
    const yy = weights[3 * m + 2];
    const determinant = xx * yy - xy * xy;
    const used = structure.used[m];
    image
      .set(yy / determinant, -xy / determinant, xx / determinant)
      .addCrater(linearised.partials, m, equations.cofactor, 0, used ? -1 : 1);
    const redundancy = used ? (image.xx * xx + 2 * image.xy * xy + image.yy * yy) / 2 : 1;
    solution.residuals.record(m, x, y, image, 2 / (xx + yy), redundancy);
    if (!used) continue;
    solution.squares[crater] += xx * x * x + 2 * xy * x * y + yy * y * y;
    // G σ² G: the share of the normal matrix that the measuring error alone accounts for.
    const variance = 1 / measurements.weights[m];
    own.add(m, 0, 0, variance * (xx * xx + xy * xy), variance * xy * (xx + yy), variance * (yy * yy + xy * xy));
  }
  const measuring = propagate(equations.cofactor, own.normal);
  solution.covariance.set(equations.cofactor, 9 * crater);
  solution.common.set(plus(equations.cofactor, measuring, -1), 9 * crater);
}

/** One iteration for every solved crater. True if each step was under `settledKm`, in which case the solution is also described. */
function iterate(linearised: Linearisation, solution: IndependentSolution, settledKm: number): boolean {
  const { estimate, structure } = solution;
  const [equations, own] = [new CraterEquations(linearised.partials), new CraterEquations(linearised.partials)];
  let settled = true;
  weigh(linearised, solution.weights);
  for (let crater = 0; crater < structure.craterSolved.length; crater++) {
    if (!structure.craterSolved[crater]) continue;
    solveCrater(linearised, solution, equations, crater);
    settled &&= inner(equations.step, equations.step) < settledKm ** 2;
    if (settled) describeCrater(linearised, solution, equations, own, crater);
    for (let i = 0; i < 3; i++) estimate[3 * crater + i] += equations.step[i];
  }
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

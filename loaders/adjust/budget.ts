import { indices, mean, median, sum } from "../maths/averages.js";
import { blockOf, quadratic, timesVector } from "../maths/small.js";
import { addBandTimes } from "../maths/sparse-rows.js";
import { unit, type Vec3 } from "../maths/vector.js";
import { blockPart, ownPart, sharedPart } from "./adjustment.js";
import { neighbourVariance } from "./considered.js";
import type { JointSolution } from "./joint.js";

export interface BudgetEntry {
  source: string;
  axis: string;
  share: number;
  sigmaKm: number;
}

/** Each costs three solutions, and shares differ little from crater to crater. */
const SAMPLED_CRATERS = 7;

/**
 * The variance of a coordinate by its source, from `influence`, the inverse normal matrix times that coordinate.
 * The normal matrix is a sum over sources, and each adds influenceᵀ · its part · influence.
 */
function variancesBySource(joint: JointSolution, influence: Float64Array, total: number): Record<string, number> {
  const [{ adjustment }, { structure }] = [joint.linearised, joint];
  const { control, shared, considered } = adjustment;
  const variances: Record<string, number> = { stars: 0, marks: 0, calibration: 0, moon: 0, control: 0 };
  const add = (source: string, variance: number): number => (variances[source] = (variances[source] ?? 0) + variance);
  for (const block of shared.blocks)
    add(block.source, quadratic(block.weight, blockPart(adjustment, influence, block)));
  adjustment.constraints.forEach((constraint, frame) => {
    if (!constraint || !structure.frameSolved[frame]) return;
    const weighted = timesVector(constraint.weight, ownPart(adjustment, influence, frame));
    const { stars, marks, moonRa, moonDec } = constraint.parts;
    const parts = [stars, marks, moonRa, moonDec].map((part) => quadratic(part, weighted));
    variances.stars += parts[0];
    variances.marks += parts[1];
    variances.moon += parts[2] + parts[3];
    if (considered.has(frame)) add("neighbours", quadratic(constraint.covariance, weighted) - sum(parts));
  });
  // A measurement is weighted by its whole variance, most of which its neighbours may share.
  if (considered.size > 0) add("neighbours", neighbourVariance(joint, influence));
  const [own, ofShared] = [new Float64Array(3), sharedPart(adjustment, influence)];
  for (let crater = 0; control && crater < structure.craterSolved.length; crater++) {
    if (!structure.craterSolved[crater]) continue;
    for (let i = 0; i < 3; i++) own[i] = influence[3 * crater + i];
    addBandTimes(shared.onControl, crater, ofShared, -1, own);
    for (let i = 0; i < 9; i++)
      variances.control += own[i % 3] * control.weights[9 * crater + i] * own[Math.floor(i / 3)];
  }
  return { ...variances, craters: total - sum(Object.values(variances)) };
}

function combined([x, y, z]: Float64Array[], along: ArrayLike<number>): Float64Array {
  const [result, p, q, r] = [new Float64Array(x.length), along[0], along[1], along[2]];
  for (let i = 0; i < result.length; i++) result[i] = p * x[i] + q * y[i] + r * z[i];
  return result;
}

/** Where the joint solution's errors come from, over craters that span the range of height errors. */
export function errorBudget(joint: JointSolution): BudgetEntry[] {
  const { estimate, marginals, inverse } = joint;
  const upOf = (crater: number): Vec3 =>
    unit([estimate[3 * crater], estimate[3 * crater + 1], estimate[3 * crater + 2]]);
  const { solved } = inverse.split.normals.craters;

  const axes: Record<string, (crater: number) => ArrayLike<number>> = {
    xi: () => [0, 1, 0],
    eta: () => [0, 0, 1],
    zeta: () => [1, 0, 0],
    height: upOf,
  };
  const varianceOf = (crater: number, axis: string): number =>
    quadratic(blockOf(marginals.craters, crater, 9), axes[axis](crater));

  const ranked = solved
    .map((crater) => ({ crater, variance: varianceOf(crater, "height") }))
    .sort((a, b) => a.variance - b.variance);
  const count = Math.min(SAMPLED_CRATERS, ranked.length);
  const craters = indices(count).map((i) => ranked[Math.floor(((i + 0.5) * ranked.length) / count)].crater);
  const solutions = inverse.timesEach(
    indices(3 * count).map((n) => {
      const coordinate = new Float64Array(estimate.length);
      coordinate[3 * craters[Math.floor(n / 3)] + (n % 3)] = 1;
      return coordinate;
    }),
  );
  const sample = craters.map((crater, i) => ({ crater, influences: solutions.slice(3 * i, 3 * i + 3) }));
  if (count === 0) return [];

  return Object.keys(axes).flatMap((axis) => {
    const shares = sample.map(({ crater, influences }) => {
      const along = axes[axis](crater);
      const influence = combined(influences, along);
      return { total: varianceOf(crater, axis), parts: variancesBySource(joint, influence, varianceOf(crater, axis)) };
    });
    const typical = median(solved.map((crater) => varianceOf(crater, axis)));
    return Object.keys(shares[0].parts)
      .map((source) => ({ source, share: mean(shares.map(({ total, parts }) => parts[source] / total)) }))
      .filter(({ share }) => share > 0)
      .map(({ source, share }) => ({ source, axis, share, sigmaKm: Math.sqrt(share * typical) }));
  });
}

import type { Crater } from "../campaign/types.js";
import { indices } from "../maths/averages.js";
import { covarianceTimes } from "./considered.js";
import type { JointSolution } from "./joint.js";

/** The solved craters of the joint solution. Vectors are on the Moon's principal axes x, y, z (ζ, ξ, η), three numbers a crater. */
export interface Network {
  ids: readonly string[];
  positionKm: Float64Array;
  /** Each crater's own a-priori 3×3 covariance, row by row. */
  covarianceKm2: Float64Array;
  /** The full covariance of all craters, correlations included, times a vector. Costs about one pass over the measurements. */
  applyCovariance(vector: Float64Array): Float64Array;
  /** The same for several vectors, which share their passes. */
  applyCovarianceToEach?(vectors: readonly Float64Array[]): Float64Array[];
}

export function networkOf(joint: JointSolution, craters: readonly Crater[]): Network {
  const { structure, estimate, marginals } = joint;
  const solved = indices(craters.length).filter((crater) => structure.craterSolved[crater]);
  const gathered = (blocks: Float64Array, length: number): Float64Array => {
    const result = new Float64Array(length * solved.length);
    for (let i = 0; i < result.length; i++) result[i] = blocks[length * solved[Math.floor(i / length)] + (i % length)];
    return result;
  };
  const spread = (vector: Float64Array): Float64Array => {
    const result = new Float64Array(estimate.length);
    for (let i = 0; i < vector.length; i++) result[3 * solved[Math.floor(i / 3)] + (i % 3)] = vector[i];
    return result;
  };
  const applyCovarianceToEach = (vectors: readonly Float64Array[]): Float64Array[] =>
    covarianceTimes(joint, vectors.map(spread)).map((product) => gathered(product, 3));
  return {
    ids: solved.map((crater) => craters[crater].id),
    positionKm: gathered(estimate, 3),
    covarianceKm2: gathered(marginals.craters, 9),
    applyCovariance: (vector) => applyCovarianceToEach([vector])[0],
    applyCovarianceToEach,
  };
}

/** The solved craters of the joint solution. Vectors are on the Moon's principal axes x, y, z (ζ, ξ, η), three numbers a crater. */
export interface Network {
  ids: readonly string[];
  positionKm: Float64Array;
  /** Each crater's own a-priori 3×3 covariance, row by row. */
  covarianceKm2: Float64Array;
  /** The full covariance of all craters, correlations included, times a vector. Costs about one pass over the measurements. */
  applyCovariance(vector: Float64Array): Float64Array;
}

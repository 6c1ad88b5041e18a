import type { Block, Workspace } from "../maths/dense/workspace.js";
import type { Square } from "../maths/small.js";
import type { Normals, Side } from "./normals.js";

/** How the unknowns are split: one side is eliminated block by block, and the rest make a dense matrix. */
export interface Split {
  normals: Normals;
  eliminated: Side;
  kept: Side;
  /** L⁻¹ of each eliminated block, by block. */
  factors: Float64Array;
  /** The first dense column of each kept block, or −1, and of the calibrations. */
  columnOf: Int32Array;
  calibrationColumn: number;
  /** Of the dense matrix, padded. */
  size: number;
}

/** The dense matrix in its workspace. After it comes room for one more such matrix, and then an `Elimination`'s own. */
export interface Reduced {
  split: Split;
  space: Workspace;
  dense: Block;
  scratchAt: number;
  workAt: number;
}

export interface EliminatedCovariances {
  /** Each eliminated block's own. */
  blocks: Float64Array;
  /** As in `Marginals`. */
  cross: Float64Array;
  /** Between an eliminated frame and its calibration. */
  withCalibration: Map<number, Square>;
}

/**
 * A way to eliminate one side. With C the normal matrix between that side and the dense columns, F = L⁻¹ C. With Q the
 * dense inverse, W = F Q; then a block's covariance is L⁻ᵀ (I + W Fᵀ) L⁻¹, and that with the dense columns is −L⁻ᵀ W.
 */
export interface Elimination {
  workDoubles(size: number): number;
  /** Takes Fᵀ F from the lower triangle of the dense matrix. */
  subtract(reduced: Reduced): void;
  /** Once the dense matrix has become Q. */
  covariances(reduced: Reduced): EliminatedCovariances;
}

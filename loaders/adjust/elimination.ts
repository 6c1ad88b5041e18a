import type { Block, Workspace } from "../maths/dense/workspace.js";
import type { CoupledSide, Normals } from "./normals.js";

/** How the unknowns are split: one side is eliminated block by block, and the rest make a dense matrix. */
export interface Split {
  normals: Normals;
  eliminated: CoupledSide;
  kept: CoupledSide;
  /** L⁻¹ of each eliminated block, by block. */
  factors: Float64Array;
  /** The first dense column of each kept block, or −1, and of the shared parameters. */
  columnOf: Int32Array;
  sharedColumn: number;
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
  /** Between each eliminated block and the shared parameters that it meets, laid out like its `withShared`. */
  withShared: Float64Array;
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

/** L⁻¹ times one entry of an eliminated block's `withShared`, written to `into[at + i · step]`. */
export function whitenShared(
  { eliminated: { size, withShared }, factors }: Split,
  block: number,
  entry: number,
  into: Float64Array,
  at: number,
  step: number,
): void {
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0; j <= i; j++) sum += factors[size * (size * block + i) + j] * withShared.values[size * entry + j];
    into[at + i * step] = sum;
  }
}

/** That entry's covariance −L⁻ᵀ W, from its column of W at `from[at + i · step]`. */
export function writeSharedCovariance(
  { eliminated: { size }, factors }: Split,
  block: number,
  entry: number,
  from: Float64Array,
  at: number,
  step: number,
  into: Float64Array,
): void {
  for (let j = 0; j < size; j++) {
    let sum = 0;
    for (let i = j; i < size; i++) sum += factors[size * (size * block + i) + j] * from[at + i * step];
    into[size * entry + j] = -sum;
  }
}

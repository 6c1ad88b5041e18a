import { invertSymmetric } from "../maths/dense/invert.js";
import { type Block, corner, padded, Workspace } from "../maths/dense/workspace.js";
import { blockOf, inverseFactor, type Square, squareAt } from "../maths/small.js";
import { addBandTimes, addTransposedBandTimes } from "../maths/sparse-rows.js";
import { inputError } from "../problems.js";
import { sharedPart } from "./adjustment.js";
import { CRATER_STRIPS } from "./crater-strips.js";
import type { Elimination, Reduced, Split } from "./elimination.js";
import type { Normals } from "./normals.js";
import { PANELS } from "./panels.js";
import type { ParameterBlock } from "./parameters/block.js";
import { addSharedNormal } from "./shared-normals.js";
import { checkSize, MOST_PANEL_COLUMNS } from "./size.js";

export type SideName = "craters" | "frames";

const singular = (): Error =>
  inputError(
    "network",
    "the joint solution is singular: check that the sigmas and control in campaign.yaml are of sensible size",
  );

function splitOf(normals: Normals, choice?: SideName): Split {
  const { craters, frames } = normals;
  const dropCraters = choice ? choice === "craters" : 3 * craters.solved.length >= 6 * frames.solved.length;
  const [eliminated, kept] = dropCraters ? [craters, frames] : [frames, craters];
  const factors = new Float64Array(eliminated.normal.length);
  for (const block of eliminated.solved) {
    const factor = inverseFactor(blockOf(eliminated.normal, block, eliminated.size ** 2));
    if (!factor) throw singular();
    factors.set(factor, block * factor.length);
  }
  const columnOf = new Int32Array(kept.normal.length / kept.size ** 2).fill(-1);
  kept.solved.forEach((block, place) => (columnOf[block] = place * kept.size));
  const sharedColumn = kept.solved.length * kept.size;
  // A strip's last block may reach five columns past the last parameter.
  const spare = craters.withShared.column.length > 0 ? 5 : 0;
  return {
    normals,
    eliminated,
    kept,
    factors,
    columnOf,
    sharedColumn,
    size: padded(sharedColumn + normals.linearised.adjustment.shared.count + spare),
  };
}

/** Strips skip what a crater does not touch, but pass over the whole matrix for each; panels are faster once it outgrows the cache. */
function eliminationFor({ normals: { craters, linearised }, eliminated, size }: Split): Elimination {
  if (eliminated !== craters) return PANELS;
  const touched =
    (6 * linearised.adjustment.measurements.count + craters.withShared.column.length) / craters.solved.length;
  return size > 1000 && size <= MOST_PANEL_COLUMNS && touched > 0.45 * size ? PANELS : CRATER_STRIPS;
}

/** Reads the lower triangle alone, since the matrix is far larger than the cache. */
function symmetricTimes(values: Float64Array, stride: number, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  for (let row = 0; row < vector.length; row++) {
    const start = row * stride;
    const own = vector[row];
    let sum = values[start + row] * own;
    for (let i = 0; i < row; i++) {
      const value = values[start + i];
      sum += value * vector[i];
      result[i] += value * own;
    }
    result[row] = sum;
  }
  return result;
}

/** The inverse of the joint normal matrix, held as the dense inverse of its Schur complement. The larger side is eliminated. */
export class SchurInverse implements Reduced {
  readonly split: Split;
  readonly elimination: Elimination;
  readonly space: Workspace;
  /** The covariance of the kept side and the shared parameters. */
  readonly dense: Block;
  readonly scratchAt: number;
  readonly workAt: number;
  /** Each dense column's place in the vector of unknowns. */
  private readonly unknownOf: Int32Array;

  /** A `spent` inverse gives up its memory, and is spoilt. */
  constructor(normals: Normals, eliminate?: SideName, spent?: SchurInverse) {
    this.split = splitOf(normals, eliminate);
    const { size, kept, sharedColumn } = this.split;
    const { shared, sharedAt } = normals.linearised.adjustment;
    [this.dense, this.scratchAt, this.workAt] = [{ start: 0, stride: size }, size * size, 2 * size * size];
    this.elimination = eliminationFor(this.split);
    checkSize(normals.craters.solved.length, normals.frames.solved.length, shared.count);
    this.space = Workspace.cleared(this.workAt + this.elimination.workDoubles(size), spent?.space);
    this.unknownOf = Int32Array.from({ length: sharedColumn + shared.count }, (_, column) =>
      column < sharedColumn
        ? kept.offset + kept.solved[Math.floor(column / kept.size)] * kept.size + (column % kept.size)
        : sharedAt + column - sharedColumn,
    );
    this.placeKeptBlocks();
    this.elimination.subtract(this);
    if (!invertSymmetric(this.space, this.dense, { start: this.scratchAt, stride: size }, size)) throw singular();
  }

  private placeKeptBlocks(): void {
    const { normals, kept, columnOf, sharedColumn, size } = this.split;
    const { values } = this.space;
    const { start, column, values: coupling } = kept.withShared;
    for (let spare = this.unknownOf.length; spare < size; spare++) values[spare * size + spare] = 1;
    for (const block of kept.solved) {
      const first = columnOf[block];
      for (let i = 0; i < kept.size; i++)
        values.set(blockOf(kept.normal, kept.size * block + i, kept.size), (first + i) * size + first);
      for (let entry = start[block]; entry < start[block + 1]; entry++)
        values.set(blockOf(coupling, entry, kept.size), (sharedColumn + column[entry]) * size + first);
    }
    addSharedNormal(normals, values, corner(this.dense, sharedColumn, sharedColumn));
  }

  /** The covariance of a block of shared parameters, or that between two of one size. */
  covarianceOf(block: ParameterBlock, other = block): Square {
    const { normals, sharedColumn, size } = this.split;
    const [row, column] = [block, other].map(
      (one) => sharedColumn + (normals.linearised.adjustment.shared.firstOf.get(one) as number),
    );
    return squareAt(this.space.values, row * size + column, size, block.size);
  }

  /** Applies the inverse of each eliminated block to its part of `from`. */
  private solveEliminated(from: Float64Array, into: Float64Array): void {
    const { eliminated, factors } = this.split;
    const { size, offset } = eliminated;
    for (const block of eliminated.solved) {
      const l = size * size * block;
      const at = offset + size * block;
      for (let i = 0; i < size; i++) into[at + i] = 0;
      for (let i = 0; i < size; i++) {
        let whitened = 0;
        for (let j = 0; j <= i; j++) whitened += factors[l + i * size + j] * from[at + j];
        for (let j = 0; j <= i; j++) into[at + j] += factors[l + i * size + j] * whitened;
      }
    }
  }

  private solveDense(from: Float64Array, into: Float64Array): void {
    const { unknownOf } = this;
    const gathered = Float64Array.from(unknownOf, (unknown) => from[unknown]);
    symmetricTimes(this.space.values, this.split.size, gathered).forEach(
      (value, row) => (into[unknownOf[row]] = value),
    );
  }

  /** N⁻¹ times a vector over all unknowns. Those not solved come out as zero. */
  times(vector: Float64Array): Float64Array {
    const { normals, eliminated, kept } = this.split;
    const { adjustment } = normals.linearised;
    const { withShared, solved, offset, size } = eliminated;
    const [right, result] = [vector.slice(), new Float64Array(vector.length)];
    const [sharedRight, sharedResult] = [sharedPart(adjustment, right), sharedPart(adjustment, result)];

    this.solveEliminated(right, result);
    kept.subtractCoupling(result, right);
    for (const block of solved)
      addTransposedBandTimes(withShared, block, result, -1, sharedRight, offset + size * block);

    this.solveDense(right, result);

    eliminated.subtractCoupling(result, right);
    for (const block of solved) addBandTimes(withShared, block, sharedResult, -1, right, offset + size * block);
    this.solveEliminated(right, result);
    return result;
  }
}

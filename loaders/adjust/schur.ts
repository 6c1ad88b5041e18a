import { invertSymmetric, mirror } from "../maths/dense/invert.js";
import { type Block, corner, type Workspace } from "../maths/dense/workspace.js";
import { blockOf, type Square, squareAt } from "../maths/small.js";
import { type EliminatedCovariances, Elimination, type OnShare } from "./elimination.js";
import type { Normals } from "./normals.js";
import type { ParameterBlock } from "./parameters/block.js";
import { addSharedNormal } from "./shared-normals.js";
import { checkSize } from "./size.js";
import { type SideName, singular, type Split, splitOf } from "./split.js";

export interface InverseOptions {
  eliminate?: SideName;
  /** An inverse that gives up its memory, and is spoilt. */
  spent?: SchurInverse;
  /** Whether other cores join in. By default they do where it pays; the result is the same to the bit. */
  helped?: boolean;
  /** Told how far each long step has come. */
  onStep?: (step: string, done: number, total: number) => void;
}

/** The inverse of the joint normal matrix, held as the dense inverse of its Schur complement. The larger side is eliminated. */
export class SchurInverse {
  readonly split: Split;
  readonly space: Workspace;
  /** The covariance of the kept side and the shared parameters: its lower triangle, each kept block, and the shared corner. */
  readonly dense: Block;
  private readonly elimination: Elimination;
  private readonly onStep: InverseOptions["onStep"];

  constructor(normals: Normals, { eliminate, spent, helped, onStep }: InverseOptions = {}) {
    const { shared } = normals.linearised.adjustment;
    checkSize(normals.craters.solved.length, normals.frames.solved.length, shared.count);
    this.split = splitOf(normals, eliminate);
    this.elimination = new Elimination(this.split, { spent: spent?.space, helped });
    this.onStep = onStep;
    this.space = this.elimination.space;
    this.dense = this.space.matrix;
    this.placeKeptBlocks();
    this.elimination.subtract(this.reporter("eliminating"));
    if (!invertSymmetric(this.space, this.reporter("inverting"))) throw singular();
    const { kept, columnOf, sharedColumn } = this.split;
    for (const block of kept.solved) mirror(this.space, columnOf[block], kept.size);
    mirror(this.space, sharedColumn, shared.count);
  }

  private reporter(step: string): OnShare {
    return (share) => this.onStep?.(`joint solution, ${step}`, 100 * share, 100);
  }

  private placeKeptBlocks(): void {
    const { normals, kept, columnOf, sharedColumn, unknownOf, size } = this.split;
    const { values } = this.space;
    const { start, column, values: coupling } = kept.withShared;
    const at = (row: number, first: number): number => corner(this.dense, row, first).start;
    for (let spare = unknownOf.length; spare < size; spare++) values[at(spare, spare)] = 1;
    for (const block of kept.solved) {
      const first = columnOf[block];
      for (let i = 0; i < kept.size; i++)
        values.set(blockOf(kept.normal, kept.size * block + i, kept.size), at(first + i, first));
      for (let entry = start[block]; entry < start[block + 1]; entry++)
        values.set(blockOf(coupling, entry, kept.size), at(sharedColumn + column[entry], first));
    }
    addSharedNormal(normals, values, corner(this.dense, sharedColumn, sharedColumn));
  }

  /** The covariance of a block of shared parameters, or that between two of one size. */
  covarianceOf(block: ParameterBlock, other = block): Square {
    const { normals, sharedColumn, size } = this.split;
    const [row, column] = [block, other].map(
      (one) => sharedColumn + (normals.linearised.adjustment.shared.firstOf.get(one) as number),
    );
    return squareAt(this.space.values, corner(this.dense, row, column).start, size, block.size);
  }

  eliminatedCovariances(): EliminatedCovariances {
    return this.elimination.covariances(this.reporter("covariances"));
  }

  /** N⁻¹ times a vector over all unknowns. Those not solved come out as zero. */
  times(vector: Float64Array): Float64Array {
    return this.timesEach([vector])[0];
  }

  /** The same for several, which costs far less than each by itself. */
  timesEach(vectors: readonly Float64Array[]): Float64Array[] {
    return this.elimination.times(vectors);
  }
}

import { inversionScratchBytes } from "../maths/dense/invert.js";
import * as layout from "../maths/dense/layout.js";
import { aligned, bytesNeeded, type Contents, Workspace } from "../maths/dense/workspace.js";
import { phaseAngleDeg } from "../sky/moon.js";
import { checkMemory } from "./size.js";
import type { Split } from "./split.js";

const { BATCH_BLOCKS, Field, Job } = layout;

export interface EliminatedCovariances {
  /** Each eliminated block's own. */
  blocks: Float64Array;
  /** As in `Marginals`. */
  cross: Float64Array;
  /** Between each eliminated block and the shared parameters that it meets, laid out like its `withShared`. */
  withShared: Float64Array;
}

/** Told what share of a long step is done. */
export type OnShare = (share: number) => void;

/** In memory together: one for each thread that there may be. */
const BATCHES = 4;
/** The pairs of vectors that one pass over the measurements takes. */
const COUPLES = 6;
/** The tasks that share the rows of the kept side. */
const ROW_TASKS = 12;

/** Frames of like phase show much the same craters, so they fill a batch densely. Craters keep the order of memory. */
function orderOf({ normals: { linearised, frames }, eliminated }: Split): Int32Array {
  if (eliminated !== frames) return Int32Array.from(eliminated.solved);
  const keys = linearised.adjustment.measurements.frames.map(({ circumstances }) => phaseAngleDeg(circumstances.moon));
  return Int32Array.from(eliminated.solved.toSorted((a, b) => keys[a] - keys[b]));
}

/** The bytes of a batch up to its covariances with the shared parameters, and in all. */
function batchBytesOf({ eliminated, kept }: Split, order: Int32Array): [number, number] {
  const { start } = eliminated.withShared;
  const extra = eliminated.size === 3 ? layout.EXTRA_BYTES_OF_CRATER : layout.EXTRA_BYTES_OF_FRAME;
  const ofPlace = BATCH_BLOCKS * (layout.RECORD_BYTES + extra) + layout.LINE_BYTES + layout.INDEX_BYTES;
  const resultsAt = layout.SMALL_BYTES + kept.solved.length * ofPlace + layout.INDEX_BYTES;
  let most = 0;
  for (let n = 0, entries = 0; n < order.length; n++) {
    entries = (n % BATCH_BLOCKS === 0 ? 0 : entries) + start[order[n] + 1] - start[order[n]];
    most = Math.max(most, entries);
  }
  return [resultsAt, aligned(resultsAt + 8 * eliminated.size * most)];
}

function contentsOf(split: Split, order: Int32Array, batchBytes: number): Contents {
  const { normals, eliminated, kept, size } = split;
  const { adjustment, partials, u, v } = normals.linearised;
  const { byFrame, byCrater, weights, count } = adjustment.measurements;
  const scratch = Math.max(inversionScratchBytes(size), BATCHES * batchBytes, COUPLES * 64 * adjustment.unknowns);
  return {
    [Field.Matrix]: { bytes: 8 * size * size },
    [Field.Size]: size,
    [Field.Scratch]: { bytes: scratch },
    [Field.BatchBytes]: batchBytes,
    [Field.BlockSize]: eliminated.size,
    [Field.Order]: order,
    [Field.OrderCount]: order.length,
    [Field.Factors]: split.factors,
    [Field.MemberStart]: eliminated.grouping.start,
    [Field.Members]: eliminated.grouping.members,
    [Field.SharedStart]: eliminated.withShared.start,
    [Field.SharedParameter]: eliminated.withShared.column,
    [Field.SharedValues]: eliminated.withShared.values,
    [Field.PlaceOf]: split.columnOf.map((column) => Math.floor(column / kept.size)),
    [Field.PlaceCount]: kept.solved.length,
    [Field.FrameStart]: byFrame.start,
    [Field.FrameCount]: byFrame.start.length - 1,
    [Field.CraterOf]: byCrater.groupOf,
    [Field.FrameOf]: byFrame.groupOf,
    [Field.Partials]: partials,
    [Field.U]: u,
    [Field.V]: v,
    [Field.Weights]: weights,
    [Field.Used]: normals.structure.used,
    [Field.UnknownOf]: split.unknownOf,
    [Field.Columns]: split.unknownOf.length,
    [Field.FramesAt]: adjustment.framesAt,
    [Field.SharedAt]: adjustment.sharedAt,
    [Field.Unknowns]: adjustment.unknowns,
    [Field.Blocks]: { bytes: 8 * eliminated.normal.length },
    [Field.Cross]: { bytes: 24 * count },
  };
}

/**
 * Eliminates one side, in kernels/algebra. With C the normal matrix between that side and the dense columns, and L Lᵀ a
 * block's own, F = L⁻¹ C. The dense matrix less Fᵀ F is the Schur complement, and Q is its inverse.
 */
export class Elimination {
  readonly space: Workspace;
  private readonly order: Int32Array;
  private readonly resultsAtBytes: number;
  private readonly batchBytes: number;

  constructor(
    private readonly split: Split,
    options: Parameters<typeof Workspace.holding>[1],
  ) {
    this.order = orderOf(split);
    [this.resultsAtBytes, this.batchBytes] = batchBytesOf(split, this.order);
    const contents = contentsOf(split, this.order, this.batchBytes);
    checkMemory(bytesNeeded(contents));
    this.space = Workspace.holding(contents, options);
  }

  private eachLoad(onShare: OnShare | undefined, work: (first: number, batches: number) => void): void {
    const { length } = this.order;
    for (let first = 0; first < length; first += BATCHES * BATCH_BLOCKS) {
      onShare?.(first / length);
      work(first, Math.min(BATCHES, Math.ceil((length - first) / BATCH_BLOCKS)));
    }
  }

  /** Takes Fᵀ F from the lower triangle of the dense matrix. */
  subtract(onShare?: OnShare): void {
    const { space } = this;
    this.eachLoad(onShare, (first, batches) => {
      space.run(Job.Fill, batches, first);
      space.run(Job.SubtractPairs, space.threads > 1 ? ROW_TASKS : 1, 0, batches);
    });
    space.run(Job.Whiten, space.threads);
    space.run(Job.SubtractShared, space.threads);
  }

  /** Once the dense matrix has become Q. */
  covariances(onShare?: OnShare): EliminatedCovariances {
    const { space, order } = this;
    const { eliminated } = this.split;
    const { start, values } = eliminated.withShared;
    const withShared = new Float64Array(values.length);
    this.eachLoad(onShare, (first, batches) => {
      space.run(Job.Covariances, batches, first);
      for (let batch = 0; values.length > 0 && batch < batches; batch++) {
        let from = space.startOf(Field.Scratch) + (batch * this.batchBytes + this.resultsAtBytes) / 8;
        for (const block of order.subarray(first + batch * BATCH_BLOCKS, first + (batch + 1) * BATCH_BLOCKS)) {
          const length = eliminated.size * (start[block + 1] - start[block]);
          withShared.set(space.values.subarray(from, (from += length)), eliminated.size * start[block]);
        }
      }
    });
    const [blocks, cross] = [Field.Blocks, Field.Cross].map((name) => space.view(name, Float64Array).slice());
    return { blocks, cross, withShared };
  }

  /** The whole inverse times each vector, once the dense matrix has become Q. */
  times(vectors: readonly Float64Array[]): Float64Array[] {
    const { space } = this;
    const { unknowns } = this.split.normals.linearised.adjustment;
    const laneAt = (n: number): number => space.startOf(Field.Scratch) + 8 * unknowns * (n >> 1) + (n & 1);
    const results: Float64Array[] = [];
    while (results.length < vectors.length) {
      const some = vectors.slice(results.length, results.length + 2 * COUPLES);
      const couples = Math.ceil(some.length / 2);
      for (let n = 0; n < 2 * couples; n++) writeLane(space.values, laneAt(n), some[n] ?? some[0]);
      space.run(Job.Times, Math.min(couples, space.threads), 0, couples);
      results.push(...some.map((_, n) => readLane(space.values, laneAt(n) + 2 * unknowns, unknowns)));
    }
    return results;
  }
}

function writeLane(values: Float64Array, at: number, vector: Float64Array): void {
  for (let i = 0; i < vector.length; i++) values[at + 2 * i] = vector[i];
}

function readLane(values: Float64Array, at: number, length: number): Float64Array {
  const vector = new Float64Array(length);
  for (let i = 0; i < length; i++) vector[i] = values[at + 2 * i];
  return vector;
}

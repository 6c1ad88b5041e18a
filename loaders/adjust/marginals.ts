import { corner } from "../maths/dense/workspace.js";
import { blockOf, squareAt } from "../maths/small.js";
import type { SparseRows } from "../maths/sparse-rows.js";
import type { CoupledSide } from "./normals.js";
import type { SchurInverse } from "./schur.js";

/** The parts of the joint covariance that sigmas and tests need. Blocks of what is not solved are zero. */
export interface Marginals {
  /** 3×3 a crater, 6×6 a frame. */
  craters: Float64Array;
  frames: Float64Array;
  /** The same, less what the shared parameters account for in control and in the frames' constraints. */
  ownCraters: Float64Array;
  ownFrames: Float64Array;
  /**
   * For each measurement xx, xy, yy of the variance of its computed place, over its own variance, but for the terms
   * within its crater and within its frame.
   */
  cross: Float64Array;
}

/** Adds band · Cov(shared) · bandᵀ to a square of the band's width. */
function addSharedVariance(inverse: SchurInverse, rows: SparseRows, band: number, into: Float64Array): void {
  const { width, start, column, values } = rows;
  const { start: first, stride } = corner(inverse.dense, inverse.split.sharedColumn, inverse.split.sharedColumn);
  const covariance = inverse.space.values;
  for (let a = start[band]; a < start[band + 1]; a++) {
    const row = first + column[a] * stride;
    for (let j = 0; j < width; j++) {
      let sum = 0;
      for (let b = start[band]; b < start[band + 1]; b++) sum += covariance[row + column[b]] * values[width * b + j];
      for (let i = 0; i < width; i++) into[i * width + j] += values[width * a + i] * sum;
    }
  }
}

/** A kept block's covariances with the shared parameters, read from the dense inverse. */
function keptWithShared({ split: { kept, columnOf, sharedColumn }, space, dense }: SchurInverse): Float64Array {
  const { start, column, values } = kept.withShared;
  const result = new Float64Array(values.length);
  for (const block of kept.solved) {
    for (let entry = start[block]; entry < start[block + 1]; entry++) {
      const at = corner(dense, sharedColumn + column[entry], columnOf[block]).start;
      for (let i = 0; i < kept.size; i++) result[kept.size * entry + i] = space.values[at + i];
    }
  }
  return result;
}

/** Gives the blocks' own covariances, and adds to `cross` the terms between this side and the shared parameters. */
function withSharedTerms(
  inverse: SchurInverse,
  side: CoupledSide,
  blocks: Float64Array,
  covariances: Float64Array,
  cross: Float64Array,
): Float64Array {
  const { size, grouping, withShared, priorPartials: prior } = side;
  if (withShared.column.length === 0) return blocks;
  const { shared, measurements } = inverse.split.normals.linearised.adjustment;
  const { start, column, values } = shared.onMeasurements;
  const [result, placeOf, partials] = [blocks.slice(), new Int32Array(shared.count), new Float64Array(2 * size)];
  for (const block of side.solved) {
    for (let entry = withShared.start[block]; entry < withShared.start[block + 1]; entry++)
      placeOf[withShared.column[entry]] = size * entry;
    const own = blockOf(result, block, size * size);
    addSharedVariance(inverse, prior, block, own);
    for (let entry = prior.start[block]; entry < prior.start[block + 1]; entry++) {
      const at = placeOf[prior.column[entry]];
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          const mixed = covariances[at + i] * prior.values[size * entry + j];
          own[i * size + j] -= mixed;
          own[j * size + i] -= mixed;
        }
      }
    }
    for (let n = grouping.start[block]; column.length > 0 && n < grouping.start[block + 1]; n++) {
      const m = grouping.members[n];
      side.writePartials(m, partials);
      for (let entry = start[m]; entry < start[m + 1]; entry++) {
        const at = placeOf[column[entry]];
        let x = 0;
        let y = 0;
        for (let i = 0; i < size; i++) {
          x += partials[i] * covariances[at + i];
          y += partials[size + i] * covariances[at + i];
        }
        const w = measurements.weights[m];
        cross[3 * m] += 2 * w * x * values[2 * entry];
        cross[3 * m + 1] += w * (x * values[2 * entry + 1] + y * values[2 * entry]);
        cross[3 * m + 2] += 2 * w * y * values[2 * entry + 1];
      }
    }
  }
  return result;
}

export function marginalsOf(inverse: SchurInverse): Marginals {
  const { normals, eliminated, kept, columnOf, size } = inverse.split;
  const { shared, measurements } = normals.linearised.adjustment;
  const { blocks, cross, withShared } = inverse.eliminatedCovariances();
  const ofKept = new Float64Array(kept.normal.length);
  for (const block of kept.solved)
    ofKept.set(
      squareAt(inverse.space.values, inverse.dense.start + columnOf[block] * (size + 1), size, kept.size),
      block * kept.size ** 2,
    );

  const sides = [
    [blocks, withSharedTerms(inverse, eliminated, blocks, withShared, cross)],
    [ofKept, withSharedTerms(inverse, kept, ofKept, keptWithShared(inverse), cross)],
  ];
  const [[craters, ownCraters], [frames, ownFrames]] = eliminated === normals.craters ? sides : sides.toReversed();
  const square = new Float64Array(4);
  for (let m = 0; shared.onMeasurements.column.length > 0 && m < measurements.count; m++) {
    square[0] = square[1] = square[3] = 0;
    addSharedVariance(inverse, shared.onMeasurements, m, square);
    cross[3 * m] += measurements.weights[m] * square[0];
    cross[3 * m + 1] += measurements.weights[m] * square[1];
    cross[3 * m + 2] += measurements.weights[m] * square[3];
  }
  return { craters, frames, ownCraters, ownFrames, cross };
}

import type { Strip } from "../maths/dense/workspace.js";
import { blockOf, propagate, transposed } from "../maths/small.js";
import {
  type EliminatedCovariances,
  type Elimination,
  type Reduced,
  whitenShared,
  writeSharedCovariance,
} from "./elimination.js";

/** Doubles in a 3×6 block. */
const BLOCK = 18;

/** One crater's three rows of F, over just the frames that show it and the shared parameters that it meets, filled anew for each crater. */
class CraterStrip implements Strip {
  readonly start: number;
  readonly productAt: number;
  readonly columnBytes: Int32Array;
  count = 0;
  /** How many of the blocks are frames, and where in the strip each shared parameter went. */
  private frames = 0;
  private readonly sharedAt: Int32Array;
  /** For each frame's block: its measurement, and that one's two rows of partials by the crater, over σ² and times L⁻ᵀ. */
  private readonly members: Int32Array;
  private readonly whitened: Float64Array;
  private readonly middle = new Float64Array(9);

  constructor(private readonly reduced: Reduced) {
    const most = Math.ceil(reduced.split.size / 6);
    this.sharedAt = new Int32Array(reduced.split.size);
    [this.start, this.productAt] = [reduced.workAt, reduced.workAt + BLOCK * most];
    this.columnBytes = reduced.space.integers(this.productAt + BLOCK * most, most);
    [this.members, this.whitened] = [new Int32Array(most), new Float64Array(6 * most)];
  }

  /** A rejected measurement gets a block of zeros, since its test needs the same covariances. */
  fill(crater: number): this {
    const { normals, factors, columnOf } = this.reduced.split;
    const { values } = this.reduced.space;
    const { partials, u, v, adjustment } = normals.linearised;
    const { byCrater, byFrame, weights } = adjustment.measurements;
    const { whitened } = this;
    const f = 9 * crater;
    let count = 0;
    for (let n = byCrater.start[crater]; n < byCrater.start[crater + 1]; n++) {
      const m = byCrater.members[n];
      const frame = byFrame.groupOf[m];
      if (columnOf[frame] < 0) continue;
      const weight = weights[m];
      for (let axis = 0; axis < 2; axis++) {
        const a = 6 * m + 3 * axis;
        for (let row = 0; row < 3; row++) {
          const l = f + 3 * row;
          const h =
            weight * (factors[l] * partials[a] + factors[l + 1] * partials[a + 1] + factors[l + 2] * partials[a + 2]);
          const kept = h * normals.structure.used[m];
          const at = this.start + BLOCK * count + 6 * row + 3 * axis;
          whitened[6 * count + 3 * axis + row] = h;
          values[at] = kept;
          values[at + 1] = kept * u[m];
          values[at + 2] = kept * v[m];
        }
      }
      this.members[count] = m;
      this.columnBytes[count++] = 8 * columnOf[frame];
    }
    this.count = this.frames = count;
    this.fillShared(crater);
    return this;
  }

  /** The kernel takes columns six at a time, so each block starts at a parameter and takes in the next five. */
  private fillShared(crater: number): void {
    const { split, space } = this.reduced;
    const { start, column } = split.eliminated.withShared;
    let first = -6;
    for (let entry = start[crater]; entry < start[crater + 1]; entry++) {
      if (column[entry] >= first + 6) {
        first = column[entry];
        const at = this.start + BLOCK * this.count;
        for (let i = at; i < at + BLOCK; i++) space.values[i] = 0;
        this.columnBytes[this.count++] = 8 * (split.sharedColumn + first);
      }
      const offset = (this.sharedAt[entry - start[crater]] = BLOCK * (this.count - 1) + column[entry] - first);
      whitenShared(split, crater, entry, space.values, this.start + offset, 6);
    }
  }

  writeSharedCovariances(crater: number, into: Float64Array): void {
    const { split, space } = this.reduced;
    const { start } = split.eliminated.withShared;
    for (let entry = start[crater]; entry < start[crater + 1]; entry++) {
      const at = this.productAt + this.sharedAt[entry - start[crater]];
      writeSharedCovariance(split, crater, entry, space.values, at, 6, into);
    }
  }

  /** Each measurement takes its own piece of −L⁻ᵀ W. */
  writeCrossTerms(cross: Float64Array): void {
    const { values } = this.reduced.space;
    const { u, v } = this.reduced.split.normals.linearised;
    const { whitened } = this;
    for (let n = 0; n < this.frames; n++) {
      const m = this.members[n];
      for (let row = 0; row < 3; row++) {
        const at = this.productAt + BLOCK * n + 6 * row;
        const x = values[at] + values[at + 1] * u[m] + values[at + 2] * v[m];
        const y = values[at + 3] + values[at + 4] * u[m] + values[at + 5] * v[m];
        cross[3 * m] -= 2 * whitened[6 * n + row] * x;
        cross[3 * m + 1] -= whitened[6 * n + row] * y + whitened[6 * n + 3 + row] * x;
        cross[3 * m + 2] -= 2 * whitened[6 * n + 3 + row] * y;
      }
    }
  }

  /** L⁻ᵀ (I + W Fᵀ) L⁻¹ */
  writeCovariance(crater: number, blocks: Float64Array): void {
    const { values } = this.reduced.space;
    const { factors } = this.reduced.split;
    const { middle, start, productAt } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = i === j ? 1 : 0;
        for (let at = 0; at < BLOCK * this.count; at += BLOCK) {
          for (let k = at; k < at + 6; k++) sum += values[productAt + 6 * i + k] * values[start + 6 * j + k];
        }
        middle[3 * i + j] = middle[3 * j + i] = sum;
      }
    }
    blocks.set(propagate(transposed(blockOf(factors, crater, 9)), middle), 9 * crater);
  }
}

/** A crater at a time. Where each shows on half of the frames, this takes a quarter of the work of dense panels. */
export const CRATER_STRIPS: Elimination = {
  workDoubles: (size) => (2 * BLOCK + 1) * Math.ceil(size / 6),

  subtract(reduced) {
    const strip = new CraterStrip(reduced);
    for (const crater of reduced.split.eliminated.solved)
      reduced.space.subtractStrip(reduced.dense, strip.fill(crater));
  },

  covariances(reduced): EliminatedCovariances {
    const { eliminated, normals } = reduced.split;
    const strip = new CraterStrip(reduced);
    const blocks = new Float64Array(eliminated.normal.length);
    const cross = new Float64Array(3 * normals.linearised.adjustment.measurements.count);
    const withShared = new Float64Array(eliminated.withShared.values.length);
    for (const crater of eliminated.solved) {
      reduced.space.multiplyStrip(reduced.dense, strip.fill(crater), strip.productAt);
      strip.writeCrossTerms(cross);
      strip.writeCovariance(crater, blocks);
      strip.writeSharedCovariances(crater, withShared);
    }
    return { blocks, cross, withShared };
  },
};

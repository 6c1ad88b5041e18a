import { invertSymmetric } from "../maths/dense/invert.js";
import { type Block, MOST_DOUBLES, padded, Workspace } from "../maths/dense/workspace.js";
import { blockOf, inverseFactor, plus, type Square, timesVector, transposed } from "../maths/small.js";
import { inputError } from "../problems.js";
import { calibrationPart, framePart } from "./adjustment.js";
import { CRATER_STRIPS } from "./crater-strips.js";
import type { Elimination, Reduced, Split } from "./elimination.js";
import { FRAME_PANELS } from "./panels.js";
import type { Normals } from "./normals.js";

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
  const calibrationColumn = kept.solved.length * kept.size;
  return {
    normals,
    eliminated,
    kept,
    factors,
    columnOf,
    calibrationColumn,
    size: padded(calibrationColumn + 6 * normals.calibrations.length),
  };
}

function rowTimes(values: Float64Array, start: number, vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += values[start + i] * vector[i];
  return sum;
}

/** The inverse of the joint normal matrix, held as the dense inverse of its Schur complement. The larger side is eliminated. */
export class SchurInverse implements Reduced {
  readonly split: Split;
  readonly elimination: Elimination;
  readonly space: Workspace;
  /** The covariance of the kept side and the calibrations. */
  readonly dense: Block;
  readonly scratchAt: number;
  readonly workAt: number;
  /** Each dense column's place in the vector of unknowns. */
  private readonly unknownOf: Int32Array;

  constructor(normals: Normals, eliminate?: SideName) {
    this.split = splitOf(normals, eliminate);
    const { size, kept, calibrationColumn } = this.split;
    [this.dense, this.scratchAt, this.workAt] = [{ start: 0, stride: size }, size * size, 2 * size * size];
    this.elimination = kept === normals.frames ? CRATER_STRIPS : FRAME_PANELS;
    const doubles = this.workAt + this.elimination.workDoubles(size);
    if (doubles > MOST_DOUBLES) {
      const found = `${normals.craters.solved.length} craters and ${normals.frames.solved.length} exposures`;
      throw inputError(
        "limit",
        `${found} are too many for one joint solution: it takes up to about 5,000 craters or 2,500 exposures, with any number of the other`,
      );
    }
    this.space = new Workspace(doubles);
    this.unknownOf = Int32Array.from({ length: calibrationColumn + 6 * normals.calibrations.length }, (_, column) =>
      column < calibrationColumn
        ? kept.offset + kept.solved[Math.floor(column / kept.size)] * kept.size + (column % kept.size)
        : normals.linearised.adjustment.calibrationsAt + column - calibrationColumn,
    );
    this.placeKeptBlocks();
    this.elimination.subtract(this);
    if (!invertSymmetric(this.space, this.dense, { start: this.scratchAt, stride: size }, size)) throw singular();
  }

  private placeKeptBlocks(): void {
    const { normals, kept, columnOf, calibrationColumn, size } = this.split;
    const { values } = this.space;
    const place = (block: Square, row: number, column: number, width: number): void => {
      for (let i = 0; i < width; i++) values.set(blockOf(block, i, width), (row + i) * size + column);
    };
    for (let column = this.unknownOf.length; column < size; column++) values[column * size + column] = 1;
    for (const block of kept.solved)
      place(blockOf(kept.normal, block, kept.size ** 2), columnOf[block], columnOf[block], kept.size);
    normals.calibrations.forEach((block, index) =>
      place(block, calibrationColumn + 6 * index, calibrationColumn + 6 * index, 6),
    );
    if (kept !== normals.frames) return;
    for (const [frame, link] of normals.links)
      place(transposed(link.block), calibrationColumn + 6 * link.calibration, columnOf[frame], 6);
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
    for (let row = 0; row < unknownOf.length; row++)
      into[unknownOf[row]] = rowTimes(this.space.values, row * this.split.size, gathered);
  }

  /** N⁻¹ times a vector over all unknowns. Those not solved come out as zero. */
  times(vector: Float64Array): Float64Array {
    const { normals, eliminated, kept } = this.split;
    const { adjustment } = normals.linearised;
    const links = eliminated === normals.frames ? [...normals.links] : [];
    const [right, result] = [vector.slice(), new Float64Array(vector.length)];

    this.solveEliminated(right, result);
    kept.subtractCoupling(result, right);
    for (const [frame, { calibration, block }] of links) {
      const part = calibrationPart(adjustment, right, calibration);
      part.set(plus(part, timesVector(transposed(block), framePart(adjustment, result, frame)), -1));
    }

    this.solveDense(right, result);

    eliminated.subtractCoupling(result, right);
    for (const [frame, { calibration, block }] of links) {
      const part = framePart(adjustment, right, frame);
      part.set(plus(part, timesVector(block, calibrationPart(adjustment, result, calibration)), -1));
    }
    this.solveEliminated(right, result);
    return result;
  }
}

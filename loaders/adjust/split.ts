import { padded } from "../maths/dense/workspace.js";
import { blockOf, inverseFactor } from "../maths/small.js";
import { inputError } from "../problems.js";
import type { CoupledSide, Normals } from "./normals.js";

export type SideName = "craters" | "frames";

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
  /** Each dense column's place in the vector of unknowns. */
  unknownOf: Int32Array;
  /** Of the dense matrix, padded. */
  size: number;
}

export const singular = (): Error =>
  inputError(
    "network",
    "the joint solution is singular: check that the sigmas and control in campaign.yaml are of sensible size",
  );

/** Unless told which, eliminates the larger side. */
export function splitOf(normals: Normals, choice?: SideName): Split {
  const { craters, frames } = normals;
  const { shared, sharedAt } = normals.linearised.adjustment;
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
  const unknownOf = new Int32Array(sharedColumn + shared.count).map((_, column) =>
    column < sharedColumn
      ? kept.offset + kept.solved[Math.floor(column / kept.size)] * kept.size + (column % kept.size)
      : sharedAt + column - sharedColumn,
  );
  return { normals, eliminated, kept, factors, columnOf, sharedColumn, unknownOf, size: padded(unknownOf.length) };
}

import type { SparseRows } from "../maths/sparse-rows.js";
import type { Linearisation } from "./linearise.js";
import { sharedCoupling } from "./shared-normals.js";
import { craterSide, frameSide, type Side } from "./sides.js";
import type { Structure } from "./structure.js";

export interface CoupledSide extends Side {
  /** The normal matrix between each block and the shared parameters, these ascending. */
  withShared: SparseRows;
}

/** The joint normal matrix, kept in its blocks. That among the shared parameters goes straight to the dense matrix. */
export interface Normals {
  linearised: Linearisation;
  structure: Structure;
  craters: CoupledSide;
  frames: CoupledSide;
}

export function formNormals(linearised: Linearisation, structure: Structure): Normals {
  const [craters, frames] = [craterSide(linearised, structure), frameSide(linearised, structure)].map((side) => ({
    ...side,
    withShared: sharedCoupling(linearised.adjustment, structure, side),
  }));
  return { linearised, structure, craters, frames };
}

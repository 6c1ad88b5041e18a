import type { RowOf } from "../schema/declare.js";
import type { COMPARISON_DIFFERENCES } from "../schema/figure.js";
import type { Estimate } from "./estimates.js";

export type Difference = Omit<RowOf<typeof COMPARISON_DIFFERENCES>, "reference">;

/** The joint solution minus one reference. Both lists are empty where too few craters are common to the two. */
export interface Comparison {
  estimates: Estimate[];
  differences: Difference[];
}

/** In the order of the tables, with each axis's place among the principal axes x, y, z. */
export const AXES = [
  { name: "xi", index: 1, sense: "east" },
  { name: "eta", index: 2, sense: "north" },
  { name: "zeta", index: 0, sense: "towards Earth" },
] as const;

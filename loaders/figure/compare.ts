import type { Network } from "../adjust/network.js";
import type { Crater } from "../campaign/types.js";
import { type Mat3, rotateBack } from "../maths/vector.js";
import type { Problem } from "../problems.js";
import { COMPARISON_DIFFERENCES, COMPARISONS } from "../schema/figure.js";
import type { Tables } from "../schema/index.js";
import { tableOf } from "../schema/table.js";
import { compareWithCatalogue } from "./compare-catalogue.js";
import { compareWithGrid } from "./compare-grid.js";
import type { Comparison } from "./comparison.js";
import type { ElevationGrid } from "../reference/elevation-grid.js";
import { FARTHEST_MATCH_DEG, matchCraters, type ReferencePoint } from "./match.js";

/** Something to compare the catalogue with, once read. */
export type Reference =
  | { kind: "catalogue"; name: string; frame: "mean-earth" | "principal-axis"; points: readonly ReferencePoint[] }
  | { kind: "lola"; name: string; grid: ElevationGrid };

type ComparisonTables = Pick<Tables, "comparisons" | "comparison_differences">;

/** The joint solution minus each reference. `craters` gives the names to match by where the ids differ. */
export function comparisonTables(
  network: Network,
  references: readonly Reference[],
  meanEarthFromPrincipal: Mat3,
  craters: readonly Pick<Crater, "id" | "name">[] = [],
): ComparisonTables {
  const compare = (reference: Reference): Comparison => {
    if (reference.kind === "lola") return compareWithGrid(network, reference.grid, meanEarthFromPrincipal);
    const points =
      reference.frame === "principal-axis"
        ? reference.points
        : reference.points.map((point) => ({
            ...point,
            direction: rotateBack(meanEarthFromPrincipal, point.direction),
          }));
    return compareWithCatalogue(network, matchCraters(network, craters, points));
  };
  const results = references.map((reference) => ({
    name: reference.name,
    kind: reference.kind,
    ...compare(reference),
  }));
  return {
    comparisons: tableOf(
      COMPARISONS,
      results.flatMap(({ name, kind, estimates }) => estimates.map((row) => ({ reference: name, kind, ...row }))),
    ),
    comparison_differences: tableOf(
      COMPARISON_DIFFERENCES,
      results.flatMap(({ name, differences }) => differences.map((row) => ({ reference: name, ...row }))),
    ),
  };
}

/** A warning for each reference that gave no rows. */
export function comparisonProblems(
  references: readonly Pick<Reference, "name" | "kind">[],
  { comparisons }: ComparisonTables,
): Problem[] {
  const compared = new Set(Array.from(comparisons.columns.reference));
  const why = {
    lola: "it takes at least six solved craters",
    catalogue:
      "it takes about six solved craters, well spread, that both catalogues hold under the same id or name " +
      `and within ${FARTHEST_MATCH_DEG}° of the same place (are its longitudes positive to the east?)`,
  };
  return references
    .filter(({ name }) => !compared.has(name))
    .map(({ name, kind }) => ({
      severity: "warning",
      topic: "comparison",
      message: `No comparison with "${name}": ${why[kind]}.`,
    }));
}

import type { Network } from "../adjust/network.js";
import { type MeasuredBy, measuredBy } from "../campaign/measured-by.js";
import type { Campaign, Crater } from "../campaign/types.js";
import { type Mat3, rotateBack, unit } from "../maths/vector.js";
import type { Problem } from "../problems.js";
import type { ElevationGrid } from "../reference/elevation-grid.js";
import { COMPARISON_DIFFERENCES, COMPARISONS } from "../schema/figure.js";
import type { Tables } from "../schema/index.js";
import { tableOf } from "../schema/table.js";
import { compareWithCatalogue } from "./compare-catalogue.js";
import { compareWithGrid } from "./compare-grid.js";
import type { Comparison } from "./comparison.js";
import { positionOf } from "./fit.js";
import { matchByPosition, type PositionMatch } from "./match-by-position.js";
import { matchCraters, type ReferencePoint } from "./match.js";

/** Something to compare the catalogue with, once read. */
export type Reference =
  | { kind: "catalogue"; name: string; frame: "mean-earth" | "principal-axis"; points: readonly ReferencePoint[] }
  /** `shipped` marks the terrain that pictures are measured against. */
  | { kind: "lola"; name: string; grid: ElevationGrid; shipped?: boolean };

type ComparisonTables = Pick<Tables, "comparisons" | "comparison_differences">;
type OurCrater = Pick<Crater, "id" | "name"> & Partial<Pick<Crater, "diameterKm">> & { measuredBy?: MeasuredBy };

/** A campaign's craters, as `compareReferences` takes them. */
export function cratersToCompare(campaign: Campaign): OurCrater[] {
  const methods = measuredBy(campaign);
  return campaign.craters.map((crater, at) => ({ ...crater, measuredBy: methods[at] }));
}

export interface Comparisons {
  tables: ComparisonTables;
  /** By reference, where it was matched by position. */
  matches: Map<string, PositionMatch>;
  /** By reference: how to read its comparison, where that needs saying. */
  remarks: Map<string, string>;
  /** A warning for each reference that gave no rows, and notices of how to read the others. */
  problems: Problem[];
}

const TERRAIN_CAVEAT =
  "Craters with measured_by = terrain were matched against a terrain model and take their small-scale relief from it, " +
  "so agreeing with it does not prove them.";
const RIM_REMARK =
  "Craters with measured_by = rim are compared with the terrain's mean height round their rims, not with their floors.";

const WHY_NOT = {
  lola: "it takes at least six solved craters",
  catalogue:
    "it takes about six solved craters, well spread, that both catalogues hold. Too few share an id or a name, and " +
    "no more lie close together than chance would put there (are its longitudes positive to the east?)",
};

function describeMatch({ pairs, withinKm, byChance }: PositionMatch, solved: number): string {
  const chance = byChance < 0.5 ? "none is" : byChance < 1.5 ? "about 1 is" : `about ${Math.round(byChance)} are`;
  return (
    `Matched by position: ${pairs.length} craters of our ${solved}, within ${withinKm} km once the common shift ` +
    `and turn are taken out; ${chance} expected to be chance.`
  );
}

function compareWithPoints(
  network: Network,
  points: readonly ReferencePoint[],
  craters: readonly OurCrater[],
): Comparison & { match?: PositionMatch } {
  const byName = compareWithCatalogue(network, matchCraters(network, craters, points));
  if (byName.estimates.length > 0) return byName;
  const diameters = new Map(craters.map(({ id, diameterKm }) => [id, diameterKm]));
  const ours = network.ids.map((id, crater) => ({
    direction: unit(positionOf(network, crater)),
    diameterKm: diameters.get(id),
  }));
  // Diameters weed out chance neighbours, unless the two lists mean different things by them.
  const match =
    matchByPosition(ours, points) ??
    matchByPosition(
      ours.map(({ direction }) => ({ direction })),
      points,
    );
  if (!match) return byName;
  return {
    ...compareWithCatalogue(
      network,
      match.pairs.map(([crater, at]) => ({ crater, point: points[at] })),
    ),
    match,
  };
}

/** The joint solution minus each reference. `craters` gives the names and diameters to match by where the ids differ. */
export function compareReferences(
  network: Network,
  references: readonly Reference[],
  meanEarthFromPrincipal: Mat3,
  craters: readonly OurCrater[] = [],
): Comparisons {
  const rimDiametersKm = new Map(
    craters.flatMap(({ id, diameterKm, measuredBy }) => (measuredBy === "rim" && diameterKm ? [[id, diameterKm]] : [])),
  );
  const onlyRims = craters.length > 0 && craters.every(({ measuredBy }) => measuredBy === "rim");
  const compare = (reference: Reference): ReturnType<typeof compareWithPoints> => {
    if (reference.kind === "lola")
      return compareWithGrid(network, reference.grid, meanEarthFromPrincipal, rimDiametersKm);
    const turned = (point: ReferencePoint): ReferencePoint => ({
      ...point,
      direction: rotateBack(meanEarthFromPrincipal, point.direction),
    });
    return compareWithPoints(
      network,
      reference.frame === "principal-axis" ? reference.points : reference.points.map(turned),
      craters,
    );
  };
  const results = references.map((reference) => ({
    name: reference.name,
    kind: reference.kind,
    shipped: reference.kind === "lola" && reference.shipped === true,
    ...compare(reference),
  }));
  const remarks = new Map(
    results.flatMap(({ name, kind, shipped, match }) => {
      const ofGrid = [shipped && !onlyRims && TERRAIN_CAVEAT, kind === "lola" && rimDiametersKm.size > 0 && RIM_REMARK];
      const remark = match ? describeMatch(match, network.ids.length) : ofGrid.filter(Boolean).join(" ");
      return remark ? [[name, remark]] : [];
    }),
  );
  const problems = results.flatMap(({ name, kind, estimates }): Problem[] => {
    if (estimates.length === 0) {
      return [{ severity: "warning", topic: "comparison", message: `No comparison with "${name}": ${WHY_NOT[kind]}.` }];
    }
    const remark = remarks.get(name);
    return remark ? [{ severity: "notice", topic: "comparison", message: `On "${name}": ${remark}` }] : [];
  });
  const estimates = results.flatMap(({ name, kind, shipped, estimates }) =>
    estimates.map((row) => ({ reference: name, kind: shipped ? "terrain" : kind, ...row })),
  );
  const differences = results.flatMap(({ name, differences }) =>
    differences.map((row) => ({ reference: name, ...row })),
  );
  return {
    tables: {
      comparisons: tableOf(COMPARISONS, estimates),
      comparison_differences: tableOf(COMPARISON_DIFFERENCES, differences),
    },
    matches: new Map(results.flatMap(({ name, match }) => (match ? [[name, match]] : []))),
    remarks,
    problems,
  };
}

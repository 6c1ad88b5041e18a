import { sum } from "../../loaders/maths/averages.js";
import { reduce } from "../../loaders/reduce.js";
import type { SimulationOptions } from "../../loaders/simulate/options.js";
import { simulate, type World } from "../../loaders/simulate/simulate.js";
import type { RowOf } from "../../loaders/schema/declare.js";
import type { CATALOGUE } from "../../loaders/schema/catalogue.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { withinStudentT } from "./student.js";

type Row = RowOf<typeof CATALOGUE>;
export const AXES = ["xi", "eta", "zeta"] as const;
type Axis = (typeof AXES)[number];

const inSigmas = (errorKm: number, sigmaKm: number | null): number => Math.abs(errorKm) / (sigmaKm ?? NaN);

/** Ways to make a 95 % interval from a row of the catalogue. */
const INTERVALS: { name: string; solution: string; holds(errorKm: number, row: Row, axis: Axis): boolean }[] = [
  { name: "joint", solution: "joint", holds: (km, row, axis) => inSigmas(km, row[`sigma_${axis}_km`]) < 1.96 },
  {
    name: "independent, 1.96 sigma",
    solution: "independent",
    holds: (km, row, axis) => inSigmas(km, row[`sigma_${axis}_km`]) < 1.96,
  },
  {
    name: "independent, Student's t",
    solution: "independent",
    holds: (km, row, axis) => withinStudentT(inSigmas(km, row[`sigma_${axis}_km`]), 2 * row.n_exposures - 3) < 0.95,
  },
];

export const SMALL_CAMPAIGN = { craters: 20, exposures: 16, calibrations: 2, blunderRate: 0 };

export interface Coverage {
  interval: string;
  craters: number;
  /** For ξ, η, ζ. The error comes from the spread between campaigns, since the craters of one are not independent. */
  axes: { percent: number; errorPercent: number }[];
}

/** Simulates and reduces a campaign for each seed from 1, and counts the intervals that hold the truth. */
export function measureCoverage(world: World, campaigns: number, options: Partial<SimulationOptions> = {}): Coverage[] {
  const tallies = INTERVALS.map(() => ({ solved: [] as number[], held: AXES.map((): number[] => []) }));
  for (let seed = 1; seed <= campaigns; seed++) {
    const { campaign, truth } = simulate(world, { ...SMALL_CAMPAIGN, ...options, seed });
    const trueKm = new Map(truth.craters.map(({ id, principalKm: [zeta, xi, eta] }) => [id, { xi, eta, zeta }]));
    const catalogue = rowsOf(reduce(campaign, world.almanac).tables.catalogue);
    INTERVALS.forEach(({ solution, holds }, i) => {
      const rows = catalogue.filter((row) => row.solution === solution && row.status === "solved");
      tallies[i].solved.push(rows.length);
      AXES.forEach((axis, k) => {
        const errorKm = (row: Row): number => (row[`${axis}_km`] ?? NaN) - (trueKm.get(row.id)?.[axis] ?? NaN);
        tallies[i].held[k].push(rows.filter((row) => holds(errorKm(row), row, axis)).length);
      });
    });
  }
  return tallies.map(({ solved, held }, i) => ({
    interval: INTERVALS[i].name,
    craters: sum(solved),
    axes: held.map((counts) => {
      const share = sum(counts) / sum(solved);
      const spread = Math.sqrt(sum(counts.map((count, c) => (count - share * solved[c]) ** 2)));
      return { percent: 100 * share, errorPercent: (100 * spread) / sum(solved) };
    }),
  }));
}

import { reduce } from "../../loaders/reduce.js";
import type { SimulationOptions } from "../../loaders/simulate/options.js";
import { simulate, type World } from "../../loaders/simulate/simulate.js";
import type { Blunder } from "../../loaders/simulate/truth.js";
import type { RowOf } from "../../loaders/schema/declare.js";
import type { REJECTIONS } from "../../loaders/schema/residuals.js";
import { rowsOf } from "../../loaders/schema/table.js";

type Rejection = RowOf<typeof REJECTIONS>;

export interface Hunt {
  /** A blunder is `named` if it is rejected itself, and `removed` if it goes with its flash, plate or exposure. */
  blunders: (Blunder & { seed: number; calibration: boolean; fate: "named" | "removed" | "missed" })[];
  /** Rejections on exposures that hold no blunder, or of items that a blunder there cannot explain. */
  falseRejections: (Rejection & { seed: number })[];
  /** The joint solution's errors in sigmas, three for each solved crater. */
  standardErrors: number[];
}

const names = (row: Rejection, { exposure, kind, id, flash }: Blunder): boolean =>
  row.exposure === exposure && row.kind === kind && (id === null || row.id === id) && row.flash === flash;

/** Four marks fix six constants with two to spare: enough to notice a wrong one, not always to say which. */
const removes = (row: Rejection, blunder: Blunder): boolean =>
  row.exposure === blunder.exposure &&
  (row.kind === "exposure" || (row.kind === "flash" && row.flash === blunder.flash));

/** Simulates and reduces a campaign for each seed from 1, and sets the rejections against the blunders planted. */
export function measureHunt(world: World, campaigns: number, options: Partial<SimulationOptions>): Hunt {
  const hunt: Hunt = { blunders: [], falseRejections: [], standardErrors: [] };
  for (let seed = 1; seed <= campaigns; seed++) {
    const { campaign, truth } = simulate(world, { ...options, seed });
    const { tables } = reduce(campaign, world.almanac);
    const rejections = rowsOf(tables.rejections);
    for (const blunder of truth.blunders) {
      const named = rejections.some((row) => names(row, blunder));
      const fate = named ? "named" : rejections.some((row) => removes(row, blunder)) ? "removed" : "missed";
      const calibration = campaign.exposures.some(({ id, kind }) => id === blunder.exposure && kind === "calibration");
      hunt.blunders.push({ ...blunder, seed, calibration, fate });
    }
    for (const row of rejections) {
      const explained = truth.blunders.some(
        (blunder) => names(row, blunder) || (blunder.kind === "mark" && removes(row, blunder)),
      );
      if (!explained) hunt.falseRejections.push({ ...row, seed });
    }
    const trueKm = new Map(truth.craters.map(({ id, principalKm }) => [id, principalKm]));
    for (const row of rowsOf(tables.catalogue)) {
      if (row.solution !== "joint" || row.status !== "solved") continue;
      (["zeta", "xi", "eta"] as const).forEach((axis, k) => {
        const errorKm = (row[`${axis}_km`] ?? NaN) - (trueKm.get(row.id)?.[k] ?? NaN);
        hunt.standardErrors.push(errorKm / (row[`sigma_${axis}_km`] ?? NaN));
      });
    }
  }
  return hunt;
}

import type { Site } from "../../loaders/campaign/types.js";
import { median } from "../../loaders/maths/averages.js";
import { reduce } from "../../loaders/reduce.js";
import { DEFAULT_COUNT, DEFAULT_LIMITS } from "../../loaders/simulate/limits.js";
import { DEFAULT_OPTIONS, type SimulationOptions } from "../../loaders/simulate/options.js";
import type { Period } from "../../loaders/simulate/period.js";
import { planExposures } from "../../loaders/simulate/plan.js";
import { freshProgramme } from "../../loaders/simulate/programme.js";
import { simulate, type World } from "../../loaders/simulate/simulate.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { mjdOfDate } from "../../loaders/time/instant.js";

/** Medians over all craters of one campaign. An unsolved crater counts as infinitely wrong. */
export interface Outcome {
  errorKm: number;
  sigmaKm: number;
}

export interface Trial {
  planned: Outcome;
  random: Outcome;
  /** The median sigma that the plan promised. */
  forecastKm: number;
}

function outcomeOf(world: World, options: Partial<SimulationOptions>): Outcome {
  const { campaign, truth } = simulate(world, options);
  const joint = rowsOf(reduce(campaign, world.almanac).tables.catalogue).filter(({ solution }) => solution === "joint");
  const rows = new Map(joint.map((row) => [row.id, row]));
  return {
    errorKm: median(
      truth.craters.map(({ id, radiusKm }) => Math.abs((rows.get(id)?.radius_km ?? Infinity) - radiusKm)),
    ),
    sigmaKm: median(truth.craters.map(({ id }) => rows.get(id)?.sigma_height_km ?? Infinity)),
  };
}

/** For each year, one plan of 20 exposures; for each seed in it, that plan against 20 random observable moments. */
export function measurePlans(
  world: World,
  {
    years,
    seeds,
    craters,
    site = DEFAULT_OPTIONS.site,
  }: { years: number[]; seeds: number; craters: number; site?: Site },
): Trial[] {
  return years.flatMap((year) => {
    const period: Period = { firstMjd: mjdOfDate(year, 1, 1), lastMjd: mjdOfDate(year, 12, 31) };
    const request = { period, limits: DEFAULT_LIMITS, count: DEFAULT_COUNT, perNight: 1 };
    const { moments, rows } = planExposures({ ...world, site }, freshProgramme(world.gazetteer), request);
    return Array.from({ length: seeds }, (_, i) => {
      const options = { seed: 1000 * year + i, site, period, craters, blunderRate: 0 };
      return {
        planned: outcomeOf(world, { ...options, exposures: moments }),
        random: outcomeOf(world, { ...options, exposures: DEFAULT_COUNT }),
        forecastKm: rows[rows.length - 1].median_sigma_height_km,
      };
    });
  });
}

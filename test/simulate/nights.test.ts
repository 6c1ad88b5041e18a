import { csvParse } from "d3-dsv";
import { describe, expect, test } from "vitest";
import { reduce } from "../../loaders/reduce.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { DEFAULT_LIMITS } from "../../loaders/simulate/limits.js";
import { planExposures } from "../../loaders/simulate/plan.js";
import { planningTables } from "../../loaders/simulate/planning-tables.js";
import { programmeOf } from "../../loaders/simulate/programme.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { StarChart } from "../../loaders/sky/star-chart.js";
import { mjdOfDate } from "../../loaders/time/instant.js";
import { selenet } from "../support/cli.js";

describe("the plan of a starless campaign", () => {
  const world = loadWorld();
  const { campaign } = simulate(world, { kind: "starless", craters: 40, exposures: 6 });
  const reduction = reduce(campaign, world.almanac);
  const tables = planningTables(campaign, world.almanac, reduction);
  const [nights, plan] = [rowsOf(tables.plan_nights), rowsOf(tables.plan)];
  const observatory = { ...world, site: campaign.settings.site };
  const programme = programmeOf(campaign, observatory, reduction.tables);
  const firstMjd = mjdOfDate(2026, 12, 1);
  const request = { period: { firstMjd, lastMjd: firstMjd + 364 }, count: 2, perNight: 1 };

  test("is the one for an empty sky, unless stars are asked for", () => {
    const empty = { ...observatory, stars: new StarChart([]) };
    const limits = { ...DEFAULT_LIMITS, minStars: 0 };
    expect(plan.slice(0, 2)).toEqual(
      planExposures(empty, { ...programme, starless: false }, { ...request, limits }).rows,
    );
    expect(nights.filter((night) => night.n_stars > 0)).toEqual([]);
    const [starred] = planExposures(observatory, programme, { ...request, limits: DEFAULT_LIMITS }).rows;
    expect(starred.n_stars).toBeGreaterThanOrEqual(7);
    expect(starred.gain_percent).toBeGreaterThan(plan[0].gain_percent);
  });

  test("holds ten years of nights, all within reach", () => {
    expect(rowsOf(tables.plan_limits)).toMatchObject([
      { first_day: "2026-12-01", last_day: "2036-11-30", min_stars: 0 },
    ]);
    expect(new Set(nights.map(({ utc }) => utc.slice(0, 4))).size).toBe(11);
    const squareOf = (row: any) => `${Math.round(row.libration_lon_deg)} ${Math.round(row.libration_lat_deg)}`;
    const reached = new Set(rowsOf(tables.reachable).map(squareOf));
    expect([...nights, ...plan].filter((row) => !reached.has(squareOf(row)))).toEqual([]);
  });

  test("gives a night the gain and the forecast of a plan of that one exposure", () => {
    // Late in the table, so that anything carried over from earlier nights would show.
    const pairs = nights.slice(-20).map((night) => {
      const period = { firstMjd: Math.floor(night.tt_mjd), lastMjd: Math.floor(night.tt_mjd) };
      const limits = { ...DEFAULT_LIMITS, minStars: 0 };
      return [planExposures(observatory, programme, { ...request, period, limits }).rows[0], night];
    });
    const atSameMoment = pairs.filter(([planned, night]) => planned.utc === night.utc);
    expect(atSameMoment.length).toBeGreaterThan(0);
    for (const [planned, night] of atSameMoment) expect(planned).toEqual({ rank: 1, ...night });
  });
});

test("selenet plan accepts --min-stars 0", () => {
  const month = ["--from", "2027-06", "--to", "2027-06", "--count", "3"];
  const { stdout } = selenet(["plan", "--site=-70.8,-30.2,2207", ...month, "--min-stars", "0", "--csv"]);
  const rows = csvParse(stdout);
  expect(rows.map((row) => row.n_stars)).toEqual(["0", "0", "0"]);
  // Control of 2 km in height holds the network, so the errors start below that.
  expect(Number(rows[0].median_sigma_height_km)).toBeLessThan(2);
});

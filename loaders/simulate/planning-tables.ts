import type { Campaign } from "../campaign/types.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { shippedStars } from "../campaign/stars/shipped.js";
import type { Almanac } from "../sky/ephemeris.js";
import { selenographicOfPrincipal } from "../sky/moon.js";
import type { PlanningTables, Tables } from "../schema/index.js";
import { PLAN, REACHABLE } from "../schema/planning.js";
import { tableOf } from "../schema/table.js";
import { fractionalMjd } from "../time/instant.js";
import { ALTITUDES_DEG, DEFAULT_COUNT, DEFAULT_LIMITS, type Limits } from "./limits.js";
import { opportunitiesIn } from "./observable.js";
import { planExposures } from "./plan.js";
import { programmeOf, sitesOf } from "./programme.js";

const YEAR_DAYS = 365;
/** About one sample in twelve finds the Moon observable. */
const REACHABLE_SAMPLES = 18000;

/** What a search finds within the usual limits, or else with the Moon lower. */
function withinLimits<Found>(search: (limits: Limits) => Found[]): Found[] {
  for (const minMoonAltitudeDeg of ALTITUDES_DEG) {
    const found = search({ ...DEFAULT_LIMITS, minMoonAltitudeDeg });
    if (found.length > 0) return found;
  }
  return [];
}

/**
 * For the report: the librations within the chief site's reach over the campaign's time (a year at least), and a plan for the
 * year after its last exposure. Neither depends on today's date.
 */
export function planningTables(
  campaign: Campaign,
  almanac: Almanac,
  reduction: { tables: Pick<Tables, "exposures" | "catalogue"> },
): PlanningTables {
  const days = campaign.exposures.filter(({ kind }) => kind !== "calibration").map(({ clock }) => clock.mjd);
  if (days.length === 0) return { reachable: tableOf(REACHABLE, []), plan: tableOf(PLAN, []) };
  const [firstMjd, lastMjd] = [Math.min, Math.max].map((pick) => days.reduce((a, b) => pick(a, b)));
  const sites = sitesOf(campaign);
  const observatory = { site: sites[0], almanac, stars: shippedStars() };

  const margin = Math.max(0, Math.ceil((YEAR_DAYS - (lastMjd - firstMjd)) / 2));
  const past = { firstMjd: firstMjd - margin, lastMjd: lastMjd + margin };
  // An odd number of seconds, so that the samples drift through the hours of the night.
  const stepS = Math.round(((past.lastMjd - past.firstMjd) * SECONDS_PER_DAY) / REACHABLE_SAMPLES) | 1;
  const reachable = withinLimits((limits) => opportunitiesIn(observatory, past, limits, stepS)).map(({ view }) => {
    const { lonDeg, latDeg } = selenographicOfPrincipal(view.towardsObserver, almanac.ephemeris.meanEarthFromPrincipal);
    return { tt_mjd: fractionalMjd(view.observer.moment.tt), libration_lon_deg: lonDeg, libration_lat_deg: latDeg };
  });

  const programme = programmeOf(campaign, observatory, reduction.tables);
  const period = { firstMjd: lastMjd + 1, lastMjd: lastMjd + YEAR_DAYS };
  const plan = withinLimits(
    (limits) =>
      planExposures(observatory, programme, { period, limits, count: DEFAULT_COUNT, perNight: 1, sites }).rows,
  );
  return { reachable: tableOf(REACHABLE, reachable), plan: tableOf(PLAN, plan) };
}

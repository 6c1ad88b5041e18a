import type { Campaign } from "../campaign/types.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { shippedStars } from "../campaign/stars/shipped.js";
import type { Almanac } from "../sky/ephemeris.js";
import { selenographicOfPrincipal } from "../sky/moon.js";
import type { PlanningTables, Tables } from "../schema/index.js";
import type { RowOf } from "../schema/declare.js";
import { PLAN, PLAN_LIMITS, PLAN_NIGHTS, REACHABLE } from "../schema/planning.js";
import { tableOf } from "../schema/table.js";
import { formatDate, fractionalMjd, mjdOfDate } from "../time/instant.js";
import { ALTITUDES_DEG, DEFAULT_COUNT, DEFAULT_LIMITS, type Limits, usualMinStars } from "./limits.js";
import { type Observatory, opportunitiesIn } from "./observable.js";
import { coversDay, type Period } from "./period.js";
import { planExposures, rateNights } from "./plan.js";
import { programmeOf, sitesOf } from "./programme.js";

/** It stands in for today, which a build must not know. Move it on with each release. */
const RELEASE_MJD = mjdOfDate(2026, 12, 1);
const YEAR_DAYS = 365;
/** Each site's sky is searched anew, so several sites share the years. */
const [SITE_YEARS, FEWEST_YEARS] = [10, 3];
/** About one sample in twelve finds the Moon observable. */
const REACHABLE_SAMPLES = 9000;

/** From the release or the last exposure, whichever is later, for as long as the ephemeris allows. */
function yearsAhead({ ephemeris }: Almanac, lastExposureMjd: number, siteCount: number): Period {
  const firstMjd = Math.max(lastExposureMjd + 1, coversDay(ephemeris, RELEASE_MJD + YEAR_DAYS) ? RELEASE_MJD : 0);
  let lastMjd = firstMjd + Math.floor(365.25 * Math.max(FEWEST_YEARS, Math.round(SITE_YEARS / siteCount)));
  while (lastMjd > firstMjd && !coversDay(ephemeris, lastMjd)) lastMjd--;
  return { firstMjd, lastMjd };
}

/** A sample of the librations that the site had over a period, widened to a year at least. */
function reachOver(observatory: Observatory, { firstMjd, lastMjd }: Period, limits: Limits): RowOf<typeof REACHABLE>[] {
  const margin = Math.max(0, Math.ceil((YEAR_DAYS - (lastMjd - firstMjd)) / 2));
  const period = { firstMjd: firstMjd - margin, lastMjd: lastMjd + margin };
  // An odd number of seconds, so that the samples drift through the hours of the night.
  const stepS = Math.round(((period.lastMjd - period.firstMjd) * SECONDS_PER_DAY) / REACHABLE_SAMPLES) | 1;
  const { meanEarthFromPrincipal } = observatory.almanac.ephemeris;
  return opportunitiesIn(observatory, period, limits, stepS).map(({ view }) => {
    const { lonDeg, latDeg } = selenographicOfPrincipal(view.towardsObserver, meanEarthFromPrincipal);
    return { tt_mjd: fractionalMjd(view.observer.moment.tt), libration_lon_deg: lonDeg, libration_lat_deg: latDeg };
  });
}

/**
 * For the report: what each night of the coming years would add, a plan for the first of those years, and the librations
 * within reach then and during the campaign. None depends on today's date.
 */
export function planningTables(
  campaign: Campaign,
  almanac: Almanac,
  reduction: { tables: Pick<Tables, "exposures" | "catalogue"> },
): PlanningTables {
  const days = campaign.exposures.filter(({ kind }) => kind !== "calibration").map(({ clock }) => clock.mjd);
  const [firstMjd, lastMjd] = [Math.min, Math.max].map((pick) =>
    days.reduce((a, b) => pick(a, b), days[0] ?? RELEASE_MJD - 1),
  );
  const sites = sitesOf(campaign);
  const observatory = { site: sites[0], almanac, stars: shippedStars() };
  const programme = programmeOf(campaign, observatory, reduction.tables);
  const ahead = yearsAhead(almanac, lastMjd, sites.length);
  const year = { ...ahead, lastMjd: ahead.firstMjd + YEAR_DAYS - 1 };

  const limits = { ...DEFAULT_LIMITS, minStars: usualMinStars(programme.starless) };
  let plan: RowOf<typeof PLAN>[] = [];
  let startKm: number | null = null;
  for (const altitudeDeg of days.length > 0 ? ALTITUDES_DEG : []) {
    limits.minMoonAltitudeDeg = altitudeDeg;
    const made = planExposures(observatory, programme, {
      period: year,
      limits,
      count: DEFAULT_COUNT,
      perNight: 1,
      sites,
    });
    [plan, startKm] = [made.rows, made.medianSigmaHeightKm];
    if (plan.length > 0) break;
  }
  const nights = plan.length > 0 ? rateNights(observatory, programme, { period: ahead, limits, sites }) : [];
  const past = days.length > 0 ? reachOver(observatory, { firstMjd, lastMjd }, limits) : [];
  return {
    reachable: tableOf(
      REACHABLE,
      [...past, ...nights, ...plan].sort((a, b) => a.tt_mjd - b.tt_mjd),
    ),
    plan: tableOf(PLAN, plan),
    plan_nights: tableOf(PLAN_NIGHTS, nights),
    plan_limits: tableOf(PLAN_LIMITS, [
      {
        first_day: formatDate(ahead.firstMjd),
        last_day: formatDate(ahead.lastMjd),
        min_moon_altitude_deg: limits.minMoonAltitudeDeg,
        max_sun_altitude_deg: limits.maxSunAltitudeDeg,
        max_phase_angle_deg: limits.maxPhaseAngleDeg,
        min_stars: limits.minStars,
        median_sigma_height_km: plan.length > 0 ? startKm : null,
      },
    ]),
  };
}

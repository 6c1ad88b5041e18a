import type { Crater, Settings, Site } from "../campaign/types.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { unit } from "../maths/vector.js";
import { type MoonView, phaseAngleDeg, principalOfSelenographic, selenographicOfPrincipal } from "../sky/moon.js";
import type { RowOf } from "../schema/declare.js";
import type { PLAN } from "../schema/planning.js";
import { formatDate, formatInstant, fractionalMjd, type Instant } from "../time/instant.js";
import { isEclipsed } from "./eclipse.js";
import { Forecast, type Precision } from "./forecast.js";
import type { Limits } from "./limits.js";
import { isMeasurable, type Observatory, opportunitiesIn } from "./observable.js";
import type { Period } from "./period.js";
import { Random } from "./random.js";

/** An exposure already taken. */
export interface PastExposure {
  view: MoonView;
  starCount: number;
  /** Into the crater list. */
  craterIndex: Int32Array;
  /** The first of the plan's sites, and the programme's precision, if absent. */
  site?: Site;
  precision?: Precision;
  timeSigmaS?: number;
}

/** The craters whose heights are wanted, and what has been done about them so far. */
export interface Programme {
  craters: readonly Crater[];
  settings: Pick<Settings, "sigma" | "control">;
  /** Of the exposures to come. */
  precision: Precision;
  past: readonly PastExposure[];
  /** The chance that a crater that is lit and in view will be measured. */
  measuredShare: number;
  /** The median height error of the reduction so far, below which the forecast is not let begin. */
  reachedKm?: number;
}

export interface PlanRequest {
  period: Period;
  limits: Limits;
  count: number;
  perNight: number;
  /** From where; the observatory's own site if absent. */
  sites?: readonly Site[];
}

export interface Plan {
  /** The expected median height error before any of the plan is taken. */
  medianSigmaHeightKm: number;
  moments: Instant<"UTC">[];
  rows: RowOf<typeof PLAN>[];
  /** The UTC dates on which moments were passed over because the Moon is eclipsed. */
  eclipses: string[];
}

const STEP_S = 1800;
/** So many craters stand for the rest, which keeps the cost the same for any catalogue. */
const FOLLOWED_CRATERS = 160;

/** Picks moments one by one, each time the one that most lowers the expected height errors. */
export function planExposures(
  observatory: Observatory,
  programme: Programme,
  request: PlanRequest,
  onProgress?: (stage: string, done: number, total: number) => void,
): Plan {
  const { meanEarthFromPrincipal } = observatory.almanac.ephemeris;
  const ups = programme.craters.map((crater) => unit(principalOfSelenographic(crater, meanEarthFromPrincipal)));
  if (ups.length === 0) return { medianSigmaHeightKm: Infinity, moments: [], rows: [], eclipses: [] };
  const followed = new Random(0, "followed").sample([...ups.keys()], FOLLOWED_CRATERS);
  const { sites = [observatory.site] } = request;
  const { settings, precision, past, measuredShare } = programme;
  // Sites are told apart only where each has errors of its own.
  const erring = [...new Set([...sites, ...past.flatMap(({ site }) => site ?? [])])];
  const siteCount = settings.sigma.clockS || settings.sigma.siteM ? erring.length : 1;
  const numberOf = (site: Site): number => erring.indexOf(site) % siteCount;
  const forecast = new Forecast(
    followed.map((index) => ups[index]),
    ups.length,
    siteCount,
    settings,
  );
  for (const { craterIndex, site = sites[0], ...look } of past) {
    const seen = new Uint8Array(ups.length);
    for (const index of craterIndex) seen[index] = 1;
    const measured = new Float32Array(followed.map((index) => seen[index]));
    forecast.add(forecast.evidenceOf({ precision, ...look, site: numberOf(site) }, measured));
  }
  const widening = Math.max(1, (programme.reachedKm ?? 0) / forecast.medianSigmaKm());

  const eclipses = new Set<string>();
  let candidates = sites.flatMap((site) =>
    opportunitiesIn({ ...observatory, site }, request.period, request.limits, STEP_S).flatMap((opportunity) => {
      const { utc, view, stars } = opportunity;
      if (isEclipsed(observatory.almanac.ephemeris, view.observer.moment.tdb)) {
        if (!eclipses.has(formatDate(utc.mjd - 1))) eclipses.add(formatDate(utc.mjd));
        return [];
      }
      const measured = new Float32Array(forecast.ups.map((up) => (isMeasurable(view, up) ? measuredShare : 0)));
      if (!measured.some((chance) => chance > 0)) return [];
      // A night runs from one local noon to the next.
      const night = `${Math.floor(utc.mjd + utc.seconds / SECONDS_PER_DAY + site.longitudeDeg / 360 - 0.5)} ${site.name}`;
      const look = { view, starCount: stars.length, precision, site: numberOf(site) };
      return [{ ...opportunity, site, night, evidence: forecast.evidenceOf(look, measured) }];
    }),
  );

  const plan: Plan = {
    medianSigmaHeightKm: widening * forecast.medianSigmaKm(),
    moments: [],
    rows: [],
    eclipses: [...eclipses].sort(),
  };
  const nights: string[] = [];
  while (plan.rows.length < request.count && candidates.length > 0) {
    onProgress?.("Ranking moments", plan.rows.length, request.count);
    const sigmasKm = candidates.map(({ evidence }) => forecast.typicalSigmaKm(evidence));
    const leastKm = sigmasKm.reduce((a, b) => Math.min(a, b));
    const best = candidates[sigmasKm.indexOf(leastKm)];
    const beforeKm = forecast.typicalSigmaKm();
    forecast.add(best.evidence);
    nights.push(best.night);
    const full = nights.filter((night) => night === best.night).length >= request.perNight;
    candidates = candidates.filter((other) => other !== best && !(full && other.night === best.night));

    const libration = selenographicOfPrincipal(best.view.towardsObserver, meanEarthFromPrincipal);
    plan.moments.push(best.utc);
    plan.rows.push({
      rank: plan.rows.length + 1,
      utc: `${formatInstant(best.utc, 0)}Z`,
      tt_mjd: fractionalMjd(best.view.observer.moment.tt),
      libration_lon_deg: libration.lonDeg,
      libration_lat_deg: libration.latDeg,
      moon_altitude_deg: best.moonAltitudeDeg,
      sun_altitude_deg: best.sunAltitudeDeg,
      phase_angle_deg: phaseAngleDeg(best.view),
      n_craters: ups.filter((up) => isMeasurable(best.view, up)).length,
      n_stars: best.stars.length,
      gain_percent: 100 * (1 - forecast.typicalSigmaKm() / beforeKm),
      median_sigma_height_km: widening * forecast.medianSigmaKm(),
      site: best.site.name,
    });
  }
  return plan;
}

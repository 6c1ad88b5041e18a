import type { Crater } from "../campaign/types.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { unit } from "../maths/vector.js";
import { type MoonView, phaseAngleDeg, principalOfSelenographic, selenographicOfPrincipal } from "../sky/moon.js";
import type { RowOf } from "../schema/declare.js";
import type { PLAN } from "../schema/planning.js";
import { formatInstant, fractionalMjd, type Instant } from "../time/instant.js";
import { type Equipment, Forecast } from "./forecast.js";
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
}

/** The craters whose heights are wanted, and what has been done about them so far. */
export interface Programme {
  craters: readonly Crater[];
  equipment: Equipment;
  past: readonly PastExposure[];
  /** The chance that a crater that is lit and in view will be measured. */
  measuredShare: number;
}

export interface PlanRequest {
  period: Period;
  limits: Limits;
  count: number;
  perNight: number;
}

export interface Plan {
  /** The expected median height error before any of the plan is taken. */
  medianSigmaHeightKm: number;
  moments: Instant<"UTC">[];
  rows: RowOf<typeof PLAN>[];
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
  if (ups.length === 0) return { medianSigmaHeightKm: Infinity, moments: [], rows: [] };
  const followed = new Random(0, "followed").sample([...ups.keys()], FOLLOWED_CRATERS);
  const forecast = new Forecast(
    followed.map((index) => ups[index]),
    ups.length,
    programme.equipment,
  );
  for (const { view, starCount, craterIndex } of programme.past) {
    const seen = new Uint8Array(ups.length);
    for (const index of craterIndex) seen[index] = 1;
    forecast.add(forecast.evidenceOf(view, starCount, new Float32Array(followed.map((index) => seen[index]))));
  }

  let candidates = opportunitiesIn(observatory, request.period, request.limits, STEP_S)
    .map((opportunity) => {
      const { utc, view, stars } = opportunity;
      const measured = new Float32Array(
        forecast.ups.map((up) => (isMeasurable(view, up) ? programme.measuredShare : 0)),
      );
      // A night runs from one local noon to the next.
      const night = Math.floor(utc.mjd + utc.seconds / SECONDS_PER_DAY + observatory.site.longitudeDeg / 360 - 0.5);
      return { ...opportunity, night, evidence: forecast.evidenceOf(view, stars.length, measured) };
    })
    .filter(({ evidence }) => evidence.measured.some((chance) => chance > 0));

  const plan: Plan = { medianSigmaHeightKm: forecast.medianSigmaKm(), moments: [], rows: [] };
  const nights: number[] = [];
  while (plan.rows.length < request.count && candidates.length > 0) {
    onProgress?.("Ranking moments", plan.rows.length, request.count);
    const sigmasKm = candidates.map(({ evidence }) => forecast.typicalSigmaKm(evidence));
    const leastKm = sigmasKm.reduce((a, b) => Math.min(a, b));
    const best = candidates[sigmasKm.indexOf(leastKm)];
    const gain = 1 - leastKm / forecast.typicalSigmaKm();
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
      gain_percent: 100 * gain,
      median_sigma_height_km: forecast.medianSigmaKm(),
    });
  }
  return plan;
}

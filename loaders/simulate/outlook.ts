import type { Site } from "../campaign/types.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { unit, type Vec3 } from "../maths/vector.js";
import type { RowOf } from "../schema/declare.js";
import type { PLAN_NIGHTS } from "../schema/planning.js";
import { phaseAngleDeg, principalOfSelenographic, selenographicOfPrincipal } from "../sky/moon.js";
import { StarChart } from "../sky/star-chart.js";
import { formatDate, formatInstant, fractionalMjd } from "../time/instant.js";
import { isEclipsed } from "./eclipse.js";
import { type Evidence, Forecast } from "./forecast.js";
import type { Limits } from "./limits.js";
import { isMeasurable, type Observatory, opportunitiesIn, type Opportunity } from "./observable.js";
import type { Period } from "./period.js";
import type { Programme } from "./programme.js";
import { Random } from "./random.js";

/** So many craters stand for the rest, which keeps the cost the same for any catalogue. */
const FOLLOWED_CRATERS = 160;
/** Fewer cannot fix a plate's six constants, and so tie nothing. */
const LEAST_PLATE_STARS = 3;
const NO_STARS = new StarChart([]);

/** A moment at which an exposure could be taken, and what it would add. */
export interface Candidate extends Opportunity {
  site: Site;
  /** The same for all of a site's moments from one local noon to the next. */
  night: string;
  evidence: Evidence;
}

export type Prospect = RowOf<typeof PLAN_NIGHTS>;

/** A programme's height errors as they stand, and what further exposures would do to them. It must have craters. */
export class Outlook {
  /** The UTC dates on which `candidates` passed over moments because the Moon is eclipsed. */
  readonly eclipses = new Set<string>();
  private readonly ups: Vec3[];
  private readonly numberOf: (site: Site) => number;
  private readonly factor: number;
  private forecast: Forecast;

  constructor(
    private readonly observatory: Observatory,
    private readonly programme: Programme,
    private readonly sites: readonly Site[],
  ) {
    const { craters, settings, precision, past, reachedKm = 0 } = programme;
    const { meanEarthFromPrincipal } = observatory.almanac.ephemeris;
    const ups = (this.ups = craters.map((crater) => unit(principalOfSelenographic(crater, meanEarthFromPrincipal))));
    const followed = new Random(0, "followed").sample([...ups.keys()], FOLLOWED_CRATERS);
    // Sites are told apart only where each has errors of its own.
    const erring = [...new Set([...sites, ...past.flatMap(({ site }) => site ?? [])])];
    const siteCount = settings.sigma.clockS || settings.sigma.siteM ? erring.length : 1;
    this.numberOf = (site) => erring.indexOf(site) % siteCount;
    const followedUps = followed.map((index) => ups[index]);
    const forecast = (this.forecast = new Forecast(followedUps, ups.length, siteCount, settings));
    for (const { craterIndex, site = sites[0], ...look } of past) {
      const seen = new Uint8Array(ups.length);
      for (const index of craterIndex) seen[index] = 1;
      const measured = new Float32Array(followed.map((index) => seen[index]));
      forecast.add(forecast.evidenceOf({ precision, ...look, site: this.numberOf(site) }, measured));
    }
    this.factor = Math.max(1, reachedKm / forecast.medianSigmaKm());
  }

  medianSigmaHeightKm(): number {
    return this.factor * this.forecast.medianSigmaKm();
  }

  /** Every moment on a grid of times that is within the limits and shows some crater. */
  candidates(period: Period, limits: Limits, stepS: number): Candidate[] {
    const { observatory, forecast, eclipses } = this;
    const { precision, measuredShare, starless } = this.programme;
    // An observer who has gone without stars is given credit for none, unless the limits ask for some.
    const chart = starless && limits.minStars === 0 ? NO_STARS : observatory.stars;
    return this.sites.flatMap((site) =>
      opportunitiesIn({ ...observatory, stars: chart, site }, period, limits, stepS).flatMap((opportunity) => {
        const { utc, view, stars } = opportunity;
        if (isEclipsed(observatory.almanac.ephemeris, view.observer.moment.tdb)) {
          if (!eclipses.has(formatDate(utc.mjd - 1))) eclipses.add(formatDate(utc.mjd));
          return [];
        }
        const measured = new Float32Array(forecast.ups.map((up) => (isMeasurable(view, up) ? measuredShare : 0)));
        if (!measured.some((chance) => chance > 0)) return [];
        const night = `${Math.floor(utc.mjd + utc.seconds / SECONDS_PER_DAY + site.longitudeDeg / 360 - 0.5)} ${site.name}`;
        const starCount = stars.length < LEAST_PLATE_STARS ? 0 : stars.length;
        const evidence = forecast.evidenceOf({ view, starCount, precision, site: this.numberOf(site) }, measured);
        return [{ ...opportunity, site, night, evidence }];
      }),
    );
  }

  /** The one that most lowers the height errors. */
  best(candidates: readonly Candidate[]): Candidate {
    const sigmasKm = candidates.map(({ evidence }) => this.forecast.typicalSigmaKm(evidence));
    return candidates[sigmasKm.indexOf(sigmasKm.reduce((a, b) => Math.min(a, b)))];
  }

  /** What one more exposure would do. With `taken`, later ones are judged as coming after it. */
  prospectOf(candidate: Candidate, { taken }: { taken: boolean }): Prospect {
    const { utc, view, evidence } = candidate;
    const [before, after] = [this.forecast, this.forecast.copy()];
    after.add(evidence);
    if (taken) this.forecast = after;
    const { meanEarthFromPrincipal } = this.observatory.almanac.ephemeris;
    const libration = selenographicOfPrincipal(view.towardsObserver, meanEarthFromPrincipal);
    return {
      utc: `${formatInstant(utc, 0)}Z`,
      tt_mjd: fractionalMjd(view.observer.moment.tt),
      libration_lon_deg: libration.lonDeg,
      libration_lat_deg: libration.latDeg,
      moon_altitude_deg: candidate.moonAltitudeDeg,
      sun_altitude_deg: candidate.sunAltitudeDeg,
      phase_angle_deg: phaseAngleDeg(view),
      n_craters: this.ups.reduce((count, up) => count + Number(isMeasurable(view, up)), 0),
      n_stars: candidate.stars.length,
      gain_percent: 100 * (1 - after.typicalSigmaKm() / before.typicalSigmaKm()),
      median_sigma_height_km: this.factor * after.medianSigmaKm(),
      site: candidate.site.name,
    };
  }
}

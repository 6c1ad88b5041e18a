import type { Exposure } from "../../campaign/types.js";
import { indices } from "../../maths/averages.js";
import { quadratic, tryInverse } from "../../maths/small.js";
import { rotate, rotateBack, type Vec3 } from "../../maths/vector.js";
import { type Scope, scopeOf, thresholdOf, type Trial } from "../trial.js";
import { OUTLIER } from "../trimmed-fit.js";
import { type Candidate, candidateOf, trialsOf } from "./candidate.js";
import type { Change, Setting } from "./change.js";
import { type Fit, Model } from "./model.js";
import type { Span, Timeline } from "./periods.js";
import { isFar, startsFor, within } from "./starts.js";

export const OF_SITE: readonly Setting[] = ["clock", "site_east", "site_north", "site_height"];
/** Every choice of one or more of them. */
const CHOICES = indices(2 ** OF_SITE.length - 1).map((n) => OF_SITE.filter((_, bit) => (n + 1) & (1 << bit)));
/** A linear trial that lowers χ² by less than this is not worth an exact fit. */
const PROMISING = 7;
/** Without stars there are few suspects, so the clock may take this many shares of the chance of a false alarm. */
const STARLESS_SHARES = 10;
/** The scattered exposures of a wrong zone are out by this much at least. */
const LEAST_ZONE_S = 1500;

/** The trials of one study. */
export class Inquiry {
  readonly trials: Trial[] = [];
  readonly candidates: Candidate[] = [];

  constructor(
    private readonly model: Model,
    private readonly asGiven: Fit,
  ) {}

  /** One linear step: cheap, and exact for small mistakes. True if an exact fit might find something. */
  glance(settings: readonly Setting[], scope: Scope, isListed: boolean, threshold = 0): boolean {
    const { model, asGiven } = this;
    const fit = model.fit({ unknowns: settings.map((cause) => ({ cause, scope })) }, asGiven);
    if (isListed) this.trials.push(...trialsOf(settings, scope, fit));
    const members = within(model, scope);
    const isStrained =
      members.filter((i) => asGiven.weights[i] < 1 || model.rows[i].isHidden).length > members.length / 2;
    const weight = fit && tryInverse(fit.covariance);
    const gain = weight ? quadratic(weight, fit.estimates) : 0;
    return isStrained || asGiven.widening > 3 || gain > Math.max(threshold / 2, PROMISING + 2 * (settings.length - 1));
  }

  fit(settings: readonly Setting[], scope: Scope, threshold: number, starts: readonly Change[]): Candidate | null {
    const candidate = candidateOf(this.model, this.asGiven, { settings, scope, threshold }, starts);
    if (candidate) this.candidates.push(candidate);
    return candidate;
  }

  trySite(scope: Scope, sites: number): void {
    const glances = OF_SITE.map((setting) => this.glance([setting], scope, true));
    if (!glances.includes(true) && !this.glance(OF_SITE, scope, false)) return;
    const starts = startsFor(this.model, scope);
    const isStarless = this.model.sightings.every(({ anchorKm }) => !anchorKm);
    for (const settings of CHOICES) {
      const isChief = isStarless && settings.join() === "clock";
      this.fit(settings, scope, thresholdOf(isChief ? sites / STARLESS_SHARES : sites), starts);
    }
  }

  tryPeriods(timeline: Timeline, sites: number): void {
    const { nights, runs } = timeline.likeliest(this.asGiven, 3);
    for (const span of [...nights, ...runs]) {
      const scope = timeline.scope(span);
      const isListed =
        (span === nights[0] || span === runs[0]) && !this.trials.some((trial) => trial.scope.words === scope.words);
      if (!this.glance(["clock"], scope, isListed, timeline.threshold(span, sites))) continue;
      const fitted = (tried: Span, starts: readonly Change[]): Candidate | null =>
        this.fit(["clock"], timeline.scope(tried), timeline.threshold(tried, sites), starts);
      let [best, bestSpan] = [fitted(span, startsFor(this.model, scope)), span];
      // The scan's edges are rough, so they are moved for as long as the fit gains.
      for (let from: Span | null = null; best && best.score > -PROMISING && from !== bestSpan;) {
        from = bestSpan;
        const starts = [{ clock: best.trials[0].estimate ?? 0 }];
        for (const other of timeline.neighbours(from)) {
          const candidate = fitted(other, starts);
          if (candidate && candidate.score > best.score + 0.1) [best, bestSpan] = [candidate, other];
        }
      }
    }
  }

  /** Summer time, or a date that changed at midnight, spoils exposures that need not follow one another. */
  tryScattered(): void {
    const { model } = this;
    const far = model.sightings
      .filter((sighting, i) => (!sighting.anchorKm || isFar(sighting)) && Math.hypot(...model.rows[i].gap) > OUTLIER)
      .map(({ circumstances }) => circumstances.exposure);
    if (far.length < 2 || far.length === model.sightings.length) return;
    const scope = scopeOf(far, `of ${far[0].id} and ${far.length - 1} more`);
    const threshold = thresholdOf(1) + far.length * Math.log(model.sightings.length);
    const candidate = candidateOf(
      model,
      this.asGiven,
      { settings: ["clock"], scope, threshold },
      startsFor(model, scope),
    );
    if (candidate && Math.abs(candidate.trials[0].estimate ?? 0) > LEAST_ZONE_S) this.candidates.push(candidate);
  }

  /** Starless photographs among star-tied plates may have been timed by the camera's own clock. */
  tryPhotographs(exposures: readonly Exposure[]): void {
    const kinds = new Set(this.model.sightings.map(({ anchorKm }) => anchorKm === null));
    if (kinds.size < 2) return;
    const scope = scopeOf(
      exposures.filter(({ kind }) => kind === "photograph"),
      "of the starless photographs",
    );
    if (this.glance(["clock"], scope, true)) this.fit(["clock"], scope, thresholdOf(1), startsFor(this.model, scope));
  }

  /** Without stars, a list with a sign reversed shows only as librations of the wrong sign. */
  tryMirrors(scope: Scope): void {
    const { sightings, allowed, almanac } = this.model;
    if (sightings.some(({ anchorKm }) => anchorKm) || !sightings.some(isFar)) return;
    const { meanEarthFromPrincipal } = almanac.ephemeris;
    (["west_positive", "south_positive"] as const).forEach((suspect, flipped) => {
      const mirrored = sightings.map((sighting) => {
        const [x, y, z] = rotate(meanEarthFromPrincipal, sighting.seen);
        const seen: Vec3 = flipped ? [x, y, -z] : [x, -y, z];
        return { ...sighting, seen: rotateBack(meanEarthFromPrincipal, seen) };
      });
      const fit = new Model(mirrored, allowed, almanac).fit({ unknowns: [] });
      if (!fit || fit.widening > 0.3 * this.asGiven.widening + 1) return;
      const trials = [{ suspect, scope, estimate: null, sigma: null }];
      this.candidates.push({ trials, score: this.asGiven.cost - fit.cost - thresholdOf(1) });
    });
  }
}

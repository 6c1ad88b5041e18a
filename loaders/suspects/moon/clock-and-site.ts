import type { Exposure } from "../../campaign/types.js";
import { indices } from "../../maths/averages.js";
import { inverse, quadratic } from "../../maths/small.js";
import { rotate, rotateBack, type Vec3 } from "../../maths/vector.js";
import type { Study } from "../study.js";
import { type Finding, type Hearing, type Scope, scopeOf, scopesBy, thresholdOf, type Trial } from "../trial.js";
import { type Candidate, candidateOf, trialsOf } from "./candidate.js";
import { type Change, type Setting, SETTINGS } from "./change.js";
import { exchangedDates } from "./day-month.js";
import { doubtsOf } from "./doubts.js";
import { type Fit, Model } from "./model.js";
import { observe } from "./observe.js";
import { type Span, Timeline } from "./periods.js";
import { isFar, startsFor, within } from "./starts.js";

const OF_SITE: readonly Setting[] = ["clock", "site_east", "site_north", "site_height"];
/** Every choice of one or more of them. */
const CHOICES = indices(2 ** OF_SITE.length - 1).map((n) => OF_SITE.filter((_, bit) => (n + 1) & (1 << bit)));
/** A linear trial that lowers χ² by less than this is not worth an exact fit. */
const PROMISING = 7;
/** An account within this of the best is at least a twentieth as likely, and is named with it. */
const RIVAL = 6;
/** Without stars there are few suspects, so the clock may take this many shares of the chance of a false alarm. */
const STARLESS_SHARES = 10;
/** The scattered exposures of a wrong zone are out by this much at least. */
const LEAST_ZONE_S = 1500;

/** The trials of one study. */
class Inquiry {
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
    const gain = fit ? quadratic(inverse(fit.covariance), fit.estimates) : 0;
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
    const far = model.sightings.filter(isFar).map(({ circumstances }) => circumstances.exposure);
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

function findingOf(model: Model, asGiven: Fit, inquiry: Inquiry): Finding | null {
  const [best, ...others] = inquiry.candidates.sort((a, b) => b.score - a.score);
  if (!best || best.score <= 0) return null;
  const doubts = doubtsOf(model, asGiven).filter(({ score }) => score > best.score - RIVAL);
  if (doubts.some(({ score }) => score > best.score + RIVAL)) return null;
  const { scope } = best.trials[0];
  const named = [best];
  const holds = (a: Candidate, b: Candidate): boolean =>
    b.trials.every(({ suspect }) => a.trials.some((trial) => trial.suspect === suspect));
  for (const other of others) {
    const overlaps = [...other.trials[0].scope.ids].some((id) => scope.ids.has(id));
    if (overlaps && other.score > best.score - RIVAL && !named.some((rival) => holds(other, rival))) named.push(other);
  }
  const members = within(model, scope);
  return {
    trials: best.trials,
    rivals: named.slice(1).map(({ trials }) => trials),
    doubts: doubts.map(({ words }) => words),
    gross: members.filter((i) => isFar(model.sightings[i])).length > members.length / 2,
  };
}

/** Tries the clock, throughout and for a while, and the site, against the Moon's place and libration on every exposure. */
export function hearClockAndSite(study: Study): Hearing {
  const { exposures } = study.campaign;
  const [all, model] = [scopeOf(exposures), observe(study)];
  const asGiven = model?.fit({ unknowns: [] });
  if (!model || !asGiven) return { trials: trialsOf(OF_SITE, all, null), finding: null };

  const inquiry = new Inquiry(model, asGiven);
  const sites = scopesBy(exposures, "site").filter((scope) => within(model, scope).length > 0);
  if (sites[0].words !== "" && inquiry.glance(["clock"], all, true))
    inquiry.fit(["clock"], all, thresholdOf(1), startsFor(model, all));
  for (const scope of sites) inquiry.trySite(scope, sites.length);
  for (const scope of sites) inquiry.tryPeriods(new Timeline(model, scope, exposures), sites.length);
  inquiry.tryPhotographs(exposures);
  inquiry.tryScattered();
  inquiry.tryMirrors(all);
  if (model.sightings.some((sighting) => sighting.anchorKm && isFar(sighting)))
    inquiry.fit(["star_equinox"], all, thresholdOf(1), [{}]);

  const exchanged = exchangedDates(model);
  const finding = exchanged ? { trials: [exchanged], rivals: [], gross: true } : findingOf(model, asGiven, inquiry);
  return { trials: inquiry.trials, finding };
}

/** Fits the same settings again, for what is left of a mistake once most of it is taken out. */
export function retryClockAndSite(study: Study, trials: readonly Trial[]): Trial[] | null {
  const settings = trials.flatMap(({ suspect }) => SETTINGS.filter((setting) => setting === suspect));
  const { scope } = trials[0];
  const fit = observe(study)?.fit({ unknowns: settings.map((cause) => ({ cause, scope })) });
  return fit ? trialsOf(settings, scope, fit) : null;
}

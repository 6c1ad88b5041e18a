import { median, sum } from "../../maths/averages.js";
import type { Site } from "../../sky/types.js";
import type { Scope, Trial } from "../trial.js";
import { type Change, type Setting } from "./change.js";
import type { Fit, Model } from "./model.js";
import { signChanges, within } from "./starts.js";

/** Some settings of one scope, fitted together. */
export interface Candidate {
  trials: Trial[];
  /** The fall in cost, less what it must be for so many and such unlikely changes. Above zero it is significant. */
  score: number;
}

/** What each setting beyond the first must add to the fall in χ². */
const FURTHER_SETTING = 10;
/** Mistakes larger than these are rarer in proportion. Zones reach 14 hours; a site is seldom out by a day's walk. */
const USUAL: Required<Change> = {
  clock: 50_000,
  site_east: 3e4,
  site_north: 3e4,
  site_height: 2000,
  star_equinox: 100,
};
/** A place on Earth is not farther out in height, nor does a list's equinox differ by less. */
const MOST_HEIGHT_M = 10_000;
const LEAST_EQUINOX_YR = 2;
/** An account must leave the middle sighting within so many sigmas, or within this share of where it was. */
const FITS = 3.5;
const CURED = 0.08;
const STARTS = 3;

export function trialsOf(settings: readonly Setting[], scope: Scope, fit: Fit | null): Trial[] {
  return settings.map((suspect, i) => ({
    suspect,
    scope,
    estimate: fit ? fit.estimates[i] : null,
    sigma: fit ? Math.sqrt(fit.covariance[i * (settings.length + 1)]) : null,
  }));
}

/** Whether a site's estimate is what a wrong sign would give. */
export function isSignChange({ suspect, estimate, sigma }: Trial, site: Site): boolean {
  if ((suspect !== "site_east" && suspect !== "site_north") || !estimate || !sigma) return false;
  const flip = signChanges(site)[suspect];
  return Math.abs(estimate - flip) < Math.min(0.3 * Math.abs(flip), 3 * sigma + 0.001 * Math.abs(flip));
}

function unlikelihood(trial: Trial, setting: Setting, site: Site): number {
  const size = Math.abs(trial.estimate ?? 0);
  if (setting === "site_height" && size > MOST_HEIGHT_M + 2 * (trial.sigma ?? 0)) return Infinity;
  if (setting === "star_equinox" && size < LEAST_EQUINOX_YR) return Infinity;
  return isSignChange(trial, site) ? 0 : 4 * Math.log(Math.max(1, size / USUAL[setting]));
}

/** Fits settings from the likeliest `starts`. Null unless that accounts for the scope's sightings, rather than easing them. */
export function candidateOf(
  model: Model,
  asGiven: Fit,
  { settings, scope, threshold }: { settings: readonly Setting[]; scope: Scope; threshold: number },
  starts: readonly Change[],
): Candidate | null {
  const members = within(model, scope);
  const unknowns = settings.map((cause) => ({ cause, scope }));
  const { site } = model.sightings[members[0]].circumstances;
  const before = median(members.map((i) => Math.hypot(...model.rows[i].gap)));
  const candidates = starts
    .filter((change) => Object.keys(change).every((name) => settings.some((setting) => setting === name)))
    .slice(0, members.some((i) => model.sightings[i].anchorKm) ? 1 : STARTS)
    .flatMap((change) => {
      const fit = model.fit({ unknowns, start: settings.map((setting) => change[setting] ?? 0) });
      if (!fit || Math.sqrt(median(members.map((i) => fit.squares[i]))) > Math.max(FITS, CURED * before)) return [];
      const trials = trialsOf(settings, scope, fit);
      const unlikely = sum(trials.map((trial, i) => unlikelihood(trial, settings[i], site)));
      const score = asGiven.cost - fit.cost - threshold - FURTHER_SETTING * (settings.length - 1) - unlikely;
      return [{ trials, score }];
    });
  return candidates.sort((a, b) => b.score - a.score)[0] ?? null;
}

import type { Study } from "../study.js";
import { type Finding, type Hearing, scopeOf, scopesBy, thresholdOf, type Trial } from "../trial.js";
import { type Candidate, trialsOf } from "./candidate.js";
import { SETTINGS } from "./change.js";
import { exchangedDates } from "./day-month.js";
import { doubtsOf } from "./doubts.js";
import { Inquiry, OF_SITE } from "./inquiry.js";
import type { Fit, Model } from "./model.js";
import { observe } from "./observe.js";
import { Timeline } from "./periods.js";
import { isFar, startsFor, within } from "./starts.js";

/** An account within this of the best is at least a twentieth as likely, and is named with it. */
const RIVAL = 6;

/** A site that is wrong is as often wrong both ways, so as a rival it pays little for its second number. */
const leniency = ({ trials }: Candidate): number =>
  trials.map(({ suspect }) => suspect).join() === "site_east,site_north" ? RIVAL : 0;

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
    if (overlaps && other.score + leniency(other) > best.score - RIVAL && !named.some((rival) => holds(other, rival)))
      named.push(other);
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

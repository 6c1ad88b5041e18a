import { indices, sum } from "../../maths/averages.js";
import { RAD_PER_ARCSEC, RAD_PER_DEG, SECONDS_PER_DAY } from "../../maths/units.js";
import type { Site } from "../../sky/types.js";
import type { Scope } from "../trial.js";
import { type Change, gapOf, isBelowHorizon, METRES_PER_DEG, metresPerDegEast, viewAfter } from "./change.js";
import type { Model } from "./model.js";
import type { Sighting } from "./sighting.js";

/** Farther than this from its prediction, a sighting needs a search rather than a linear step. */
const FAR_PLACE_RAD = 100 * RAD_PER_ARCSEC;
const FAR_LIBRATION_RAD = 0.1 * RAD_PER_DEG;
const SAMPLE = 4;

export function isFar(sighting: Sighting): boolean {
  const { moon } = sighting.circumstances;
  const limitRad = sighting.anchorKm ? FAR_PLACE_RAD : FAR_LIBRATION_RAD;
  return isBelowHorizon(moon) || Math.hypot(...gapOf(sighting, moon)) > limitRad;
}

/** The indices of a scope's sightings. */
export const within = ({ sightings }: Model, { ids }: Scope): number[] =>
  indices(sightings.length).filter((i) => ids.has(sightings[i].circumstances.exposure.id));

/** What to add to a site to change the sign of its longitude, or of its latitude. */
export function signChanges(site: Site): Required<Pick<Change, "site_east" | "site_north">> {
  const eastDeg = -2 * site.longitudeDeg + 360 * Math.round(site.longitudeDeg / 180);
  return { site_east: eastDeg * metresPerDegEast(site), site_north: -2 * site.latitudeDeg * METRES_PER_DEG };
}

/** Zones, days, a month and a year either way; and the site's signs. */
function grossChanges(site: Site): Change[] {
  const halfHours = indices(52).map((n) => 1800 * (n + 1));
  const days = [...indices(30).map((n) => n + 2), 365, 366].map((n) => n * SECONDS_PER_DAY);
  const { site_east, site_north } = signChanges(site);
  return [
    {},
    ...[...halfHours, ...days].flatMap((clock) => [{ clock }, { clock: -clock }]),
    { site_east },
    { site_north },
    { site_east, site_north },
  ];
}

/** Changes from which to fit a scope's settings, best first. Only none, unless most of its sightings are far out. */
export function startsFor(model: Model, scope: Scope): Change[] {
  const members = within(model, scope);
  const far = members.filter((i) => isFar(model.sightings[i]));
  if (2 * far.length <= members.length) return [{}];
  const count = Math.min(SAMPLE, far.length);
  const sample = indices(count).map((n) => far[Math.floor((n * far.length) / count)]);
  const costOf = (change: Change, i: number): number => {
    const view = viewAfter(model.sightings[i].circumstances, change, model.almanac);
    if (!view) return Infinity;
    const sigmas = Math.hypot(...model.whiten(i, gapOf(model.sightings[i], view)));
    return Math.log(3 + sigmas) + (isBelowHorizon(view) ? 1 : 0);
  };
  return grossChanges(model.sightings[sample[0]].circumstances.site)
    .map((change) => ({ change, cost: sum(sample.map((i) => costOf(change, i))) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ change }) => change);
}

import { RAD_PER_DEG, SECONDS_PER_DAY } from "../../maths/units.js";
import { formatDate, mjdOfDate } from "../../time/instant.js";
import { scopeOf, type Trial } from "../trial.js";
import { OUTLIER } from "../trimmed-fit.js";
import { gapOf, isBelowHorizon, viewAfter } from "./change.js";
import type { Model } from "./model.js";
import { isFar } from "./starts.js";

/** A lunar plate is tied by flashes that are reckoned for the wrong sky, which leaves up to this. */
const TIED_RAD = 0.5 * RAD_PER_DEG;

/** The days to add to a date to exchange its day and month; 0 if that gives no other date. */
function daysToExchange(mjd: number): number {
  const [year, month, day] = formatDate(mjd).split("-").map(Number);
  return day <= 12 ? mjdOfDate(year, day, month) - mjd : 0;
}

/** The exposures that are far from their places, but at them once day and month are exchanged; null if there is none. */
export function exchangedDates(model: Model): Trial | null {
  const shiftsS = new Map<string, number>();
  const exchanged = model.sightings.filter((sighting, i) => {
    const { circumstances, anchorKm } = sighting;
    if (!isFar(sighting) || Math.hypot(...model.rows[i].gap) < 3 * OUTLIER) return false;
    // The date as typed is that of its zone, which may be a day from the clock's.
    return [0, -1, 1].some((zoneDays) => {
      const clock = SECONDS_PER_DAY * daysToExchange(circumstances.exposure.clock.mjd + zoneDays);
      const view = clock === 0 ? null : viewAfter(circumstances, { clock }, model.almanac);
      if (!view || isBelowHorizon(view)) return false;
      const gap = gapOf(sighting, view);
      const fits = anchorKm ? Math.hypot(...gap) < TIED_RAD : Math.hypot(...model.whiten(i, gap)) < OUTLIER;
      if (fits) shiftsS.set(circumstances.exposure.id, clock);
      return fits;
    });
  });
  // Among many far exposures, a libration may fit by chance.
  const far = model.sightings.filter(isFar).length;
  if (exchanged.length === 0 || (!exchanged.some(({ anchorKm }) => anchorKm) && 4 * exchanged.length < far))
    return null;
  const exposures = exchanged.map(({ circumstances }) => circumstances.exposure);
  const scope = scopeOf(
    exposures,
    `of ${exposures[0].id}${exposures.length > 1 ? ` and ${exposures.length - 1} more` : ""}`,
  );
  return { suspect: "day_month", scope, estimate: null, sigma: null, shiftsS };
}

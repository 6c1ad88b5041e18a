import { SECONDS_PER_DAY } from "../maths/units.js";
import { rotate, unit, type Vec3 } from "../maths/vector.js";
import { inputError } from "../problems.js";
import type { Observer } from "../sky/observer.js";
import { directionOfEquatorial } from "../sky/tangent-plane.js";
import { type Instant, secondsBetween } from "../time/instant.js";
import { ALTITUDES_DEG, DEFAULT_LIMITS } from "./limits.js";
import { altitudeDeg, type Observatory, observerOf, opportunityAt, sunAltitudeDeg } from "./observable.js";
import { describePeriod, type Period } from "./period.js";
import type { Random } from "./random.js";

const TRIES = 4000;
const PLEIADES = directionOfEquatorial({ raDeg: 56.65, decDeg: 24.13 });
/** Where the Pleiades cannot be had, the field opposite the Sun serves. */
const CALIBRATION_FIELDS = [(): Vec3 => PLEIADES, (observer: Observer): Vec3 => unit(observer.fromSunKm)];
export const CALIBRATION_STARS = 12;

export interface CalibrationShot {
  utc: Instant<"UTC">;
  /** ICRS. */
  field: Vec3;
}

type Search<Found> = (utc: Instant<"UTC">) => Found | null;

/** `count` random moments in order of time, all from the first search that can supply them. */
function draw<Found extends { utc: Instant<"UTC"> }>(
  searches: readonly Search<Found>[],
  count: number,
  period: Period,
  random: Random,
): Found[] | null {
  for (const search of searches) {
    const found: Found[] = [];
    for (let misses = 0; found.length < count && misses < TRIES; misses++) {
      const mjd = Math.floor(random.between(period.firstMjd, period.lastMjd + 1));
      const hit = search({ scale: "UTC", mjd, seconds: Math.floor(random.between(0, SECONDS_PER_DAY)) });
      if (!hit) continue;
      found.push(hit);
      misses = 0;
    }
    if (found.length === count) return found.sort((a, b) => secondsBetween(a.utc, b.utc));
  }
  return null;
}

function nothingToSee(what: string, period: Period): Error {
  const message = `From ${describePeriod(period)} this site never has ${what} ${ALTITUDES_DEG[1]}° up in a dark sky, among enough stars. Choose other dates.`;
  return inputError("dates", message);
}

/** Drawn evenly from all the time at which the Moon can be photographed. */
export function lunarMoments(
  observatory: Observatory,
  period: Period,
  count: number,
  random: Random,
): Instant<"UTC">[] {
  const searches = ALTITUDES_DEG.map(
    (minMoonAltitudeDeg) => (utc: Instant<"UTC">) =>
      opportunityAt(observatory, utc, { ...DEFAULT_LIMITS, minMoonAltitudeDeg }),
  );
  const found = draw(searches, count, period, random);
  if (!found) throw nothingToSee("a Moon at least half lit", period);
  return found.map(({ utc }) => utc);
}

export function calibrationShots(
  observatory: Observatory,
  period: Period,
  count: number,
  random: Random,
): CalibrationShot[] {
  const searches = ALTITUDES_DEG.flatMap((lowestDeg) =>
    CALIBRATION_FIELDS.map((fieldOf): Search<CalibrationShot> => (utc) => {
      const observer = observerOf(observatory, utc);
      const field = fieldOf(observer);
      const usable =
        sunAltitudeDeg(observer) <= DEFAULT_LIMITS.maxSunAltitudeDeg &&
        altitudeDeg(observer, rotate(observer.dateFromIcrs, field)) >= lowestDeg &&
        observatory.stars.inField(field, DEFAULT_LIMITS.fieldDeg).length >= CALIBRATION_STARS;
      return usable ? { utc, field } : null;
    }),
  );
  const found = draw(searches, count, period, random);
  if (!found) throw nothingToSee("a calibration field", period);
  return found;
}

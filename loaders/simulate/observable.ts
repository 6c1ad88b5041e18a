import type { Site } from "../campaign/types.js";
import { RAD_PER_DEG, SECONDS_PER_DAY } from "../maths/units.js";
import { dot, rotate, scale, unit, type Vec3 } from "../maths/vector.js";
import type { Almanac } from "../sky/ephemeris.js";
import { type MoonView, phaseAngleDeg, viewMoon } from "../sky/moon.js";
import { type Observer, observerAt } from "../sky/observer.js";
import { type ClockScale, type Instant, shifted } from "../time/instant.js";
import { momentOf } from "../time/scales.js";
import type { Limits } from "./limits.js";
import { coversDay, type Period } from "./period.js";
import type { FieldStar, StarChart } from "../sky/star-chart.js";

/** A site and the sky over it. */
export interface Observatory {
  site: Site;
  almanac: Almanac;
  stars: StarChart;
}

/** A moment at which the Moon can be photographed. */
export interface Opportunity {
  utc: Instant<"UTC">;
  view: MoonView;
  moonAltitudeDeg: number;
  sunAltitudeDeg: number;
  stars: FieldStar[];
}

/** The Moon's disc and glare hide the stars this near its centre. */
const GLARE_RAD = 0.33 * RAD_PER_DEG;

/** No altitude and no phase angle changes faster, parallax included. */
const [FASTEST_RISE_DEG_DAY, FASTEST_PHASE_DEG_DAY] = [370, 23];

/** A crater can be measured between these altitudes of the Sun, beyond which it is in shadow or washed out. */
const [LOWEST_SUN_SINE, HIGHEST_SUN_SINE] = [3, 65].map((deg) => Math.sin(deg * RAD_PER_DEG));
const STEEPEST_VIEW_COSINE = Math.cos(80 * RAD_PER_DEG);

export function observerOf({ site, almanac }: Observatory, clock: Instant<ClockScale>): Observer {
  return observerAt(momentOf(clock, site, almanac.earthOrientation), site, almanac.ephemeris);
}

/** Airless, of a direction of date. */
export function altitudeDeg({ zenith }: Observer, direction: Vec3): number {
  return Math.asin(Math.min(1, dot(zenith, direction))) / RAD_PER_DEG;
}

export function sunAltitudeDeg(observer: Observer): number {
  return altitudeDeg(observer, rotate(observer.dateFromIcrs, scale(unit(observer.fromSunKm), -1)));
}

/** Leaves out the stars that the Moon hides. */
export function starsAroundMoon(chart: StarChart, view: MoonView, fieldDeg: number): FieldStar[] {
  return chart.inField(unit(view.centreKm), fieldDeg).filter(({ at }) => Math.hypot(...at) > GLARE_RAD);
}

/** The opportunity at a moment within all the limits; otherwise a number of days within which there can be none. */
function lookAt(observatory: Observatory, utc: Instant<"UTC">, limits: Limits): Opportunity | number {
  const observer = observerOf(observatory, utc);
  const sunDeg = sunAltitudeDeg(observer);
  if (sunDeg > limits.maxSunAltitudeDeg) return (sunDeg - limits.maxSunAltitudeDeg) / FASTEST_RISE_DEG_DAY;
  const view = viewMoon(observer, observatory.almanac.ephemeris);
  const moonDeg = altitudeDeg(observer, view.apparent);
  const tooLowDeg = limits.minMoonAltitudeDeg - moonDeg;
  const tooThinDeg = Math.abs(phaseAngleDeg(view)) - limits.maxPhaseAngleDeg;
  if (tooLowDeg > 0 || tooThinDeg > 0)
    return Math.max(tooLowDeg / FASTEST_RISE_DEG_DAY, tooThinDeg / FASTEST_PHASE_DEG_DAY);
  const stars = starsAroundMoon(observatory.stars, view, limits.fieldDeg);
  return stars.length < limits.minStars ? 0 : { utc, view, moonAltitudeDeg: moonDeg, sunAltitudeDeg: sunDeg, stars };
}

/** Null unless the moment is within all the limits. */
export function opportunityAt(observatory: Observatory, utc: Instant<"UTC">, limits: Limits): Opportunity | null {
  const found = lookAt(observatory, utc, limits);
  return typeof found === "number" ? null : found;
}

/** Every opportunity on a grid of times from 0h of the period's first day. Days outside the ephemeris have none. */
export function opportunitiesIn(
  observatory: Observatory,
  period: Period,
  limits: Limits,
  stepS: number,
): Opportunity[] {
  const found: Opportunity[] = [];
  const start: Instant<"UTC"> = { scale: "UTC", mjd: period.firstMjd, seconds: 0 };
  for (let utc = start; utc.mjd <= period.lastMjd;) {
    const seen = coversDay(observatory.almanac.ephemeris, utc.mjd) ? lookAt(observatory, utc, limits) : 0;
    if (typeof seen !== "number") found.push(seen);
    const steps = typeof seen === "number" ? Math.ceil((seen * SECONDS_PER_DAY) / stepS) : 1;
    utc = shifted(utc, Math.max(1, steps) * stepS, "UTC");
  }
  return found;
}

/** Whether a crater, given by its upward unit vector on the principal axes, is well lit and in view. */
export function isMeasurable({ towardsSun, towardsObserver }: MoonView, up: Vec3): boolean {
  const sunSine = dot(up, towardsSun);
  return sunSine > LOWEST_SUN_SINE && sunSine < HIGHEST_SUN_SINE && dot(up, towardsObserver) > STEEPEST_VIEW_COSINE;
}

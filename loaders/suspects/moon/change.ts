import type { Site } from "../../campaign/types.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC, RAD_PER_DEG, wrap180 } from "../../maths/units.js";
import {
  add,
  addScaled,
  angleBetweenRad,
  axesAboutX,
  axesAboutZ,
  cross,
  dot,
  localAxes,
  type Mat3,
  product,
  rotate,
  rotateBack,
  scale,
  type Vec3,
} from "../../maths/vector.js";
import type { Circumstances } from "../../plates/circumstances.js";
import type { Almanac } from "../../sky/ephemeris.js";
import { type MoonView, viewMoon } from "../../sky/moon.js";
import { observerAt } from "../../sky/observer.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { shifted } from "../../time/instant.js";
import { advanceClock, momentOf } from "../../time/scales.js";
import type { Sighting } from "./sighting.js";

/** What may be added to an exposure's settings, in seconds, metres and years. */
export const SETTINGS = ["clock", "site_east", "site_north", "site_height", "star_equinox"] as const;
export type Setting = (typeof SETTINGS)[number];
export type Change = Partial<Record<Setting, number>>;

/** Errors of the crater list as a whole, in kilometres: its shift along the principal axes, and its turn about them. */
export const LIST_SHIFTS = ["shift_x", "shift_y", "shift_z"] as const;
export const LIST_TURNS = ["turn_y", "turn_z"] as const;
/** Each calibration's two errors. */
export const CALIBRATION = ["calibration_a", "calibration_b"] as const;
export type Cause = Setting | (typeof LIST_SHIFTS | typeof LIST_TURNS | typeof CALIBRATION)[number];

/** A sighting against what a change of its settings predicts, in radians east and north. */
export interface Comparison {
  /** Seen less predicted. */
  gap: Vec2;
  /** How a unit of each cause moves the prediction. */
  partials: Partial<Record<Cause, Vec2>>;
}

/** Good to 0.5 % for either axis of the ellipsoid, which the sigma of a site seldom reaches. */
export const METRES_PER_DEG = 6_371_000 * RAD_PER_DEG;
const OBLIQUITY_RAD = 23.4393 * RAD_PER_DEG;
const PRECESSION_RAD_YR = 50.29 * RAD_PER_ARCSEC;
const AXES = localAxes([1, 0, 0]);

export const metresPerDegEast = ({ latitudeDeg }: Site): number => METRES_PER_DEG * Math.cos(latitudeDeg * RAD_PER_DEG);

/** East is along the parallel of the site given, so that a longitude's change does not depend on the latitude's. */
export function movedSite(site: Site, { site_east = 0, site_north = 0, site_height = 0 }: Change): Site {
  return {
    ...site,
    longitudeDeg: site_east ? wrap180(site.longitudeDeg + site_east / metresPerDegEast(site)) : site.longitudeDeg,
    latitudeDeg: site.latitudeDeg + site_north / METRES_PER_DEG,
    heightM: site.heightM + site_height,
  };
}

/** Takes a direction on the ICRS axes to an equinox so many years later, by the precession in longitude alone. */
export function precession(years: number): Mat3 {
  return product(axesAboutX(-OBLIQUITY_RAD), axesAboutZ(-years * PRECESSION_RAD_YR), axesAboutX(OBLIQUITY_RAD));
}

/** Null where the change leaves the Earth or the ephemeris. */
export function viewAfter(circumstances: Circumstances, change: Change, almanac: Almanac): MoonView | null {
  const { exposure, signalDelayS, moon } = circumstances;
  const { clock = 0, site_east, site_north, site_height } = change;
  if (!clock && !site_east && !site_north && !site_height) return moon;
  const site = movedSite(circumstances.site, change);
  if (!(Math.abs(site.latitudeDeg) <= 90 && Math.abs(clock) < 1e8 && Math.abs(site.heightM) < 1e6)) return null;
  const reading = advanceClock(exposure.clock, exposure.clockCorrectionS + signalDelayS + clock);
  const moment = momentOf(reading, site, almanac.earthOrientation, exposure.deltaTS);
  const { ephemeris } = almanac;
  if (!ephemeris.covers(moment.tdb) || !ephemeris.covers(shifted(moment.tdb, -2, "TDB"))) return null;
  return viewMoon(observerAt(moment, site, ephemeris), ephemeris);
}

export const isBelowHorizon = ({ observer, apparent }: MoonView): boolean =>
  dot(observer.zenith, apparent) < -RAD_PER_DEG;

/** What `Sighting.seen` should be, times the distance. */
function predictedKm(
  { anchorKm }: Sighting,
  { centreKm, icrsFromPrincipal }: MoonView,
  { star_equinox }: Change,
): Vec3 {
  if (!anchorKm) return scale(rotateBack(icrsFromPrincipal, centreKm), -1);
  const towardsKm = add(centreKm, rotate(icrsFromPrincipal, anchorKm));
  return star_equinox ? rotate(precession(star_equinox), towardsKm) : towardsKm;
}

/** On a map about `seen` that keeps distances from it, so that the far side of the sky is far. */
function gapTo(axes: Mat3, predicted: Vec3): Vec2 {
  const [east, north] = rotate(axes, predicted);
  const stretch = -angleBetweenRad(axes[2], predicted) / (Math.hypot(east, north) || 1);
  return [stretch * east, stretch * north];
}

export function gapOf(sighting: Sighting, view: MoonView, change: Change = {}): Vec2 {
  return gapTo(localAxes(sighting.seen), predictedKm(sighting, view, change));
}

/** Null where the change is impossible. */
export function compare(
  sighting: Sighting,
  change: Change,
  almanac: Almanac,
): (Comparison & { view: MoonView }) | null {
  const { circumstances, anchorKm, calibration } = sighting;
  const view = viewAfter(circumstances, change, almanac);
  const later = viewAfter(circumstances, { ...change, clock: (change.clock ?? 0) + 10 }, almanac);
  if (!view || !later) return null;
  const [axes, predicted] = [localAxes(sighting.seen), predictedKm(sighting, view, change)];
  const gap = gapTo(axes, predicted);
  const per = (step: number, moved: Vec3): Vec2 => {
    const [east, north] = gapTo(axes, moved);
    return [(gap[0] - east) / step, (gap[1] - north) / step];
  };
  const { observer, icrsFromPrincipal } = view;
  const [east, north, up] = localAxes(observer.zenith).map((axis) => {
    const centreKm = addScaled(view.centreKm, rotateBack(observer.dateFromIcrs, axis), -1);
    return predictedKm(sighting, { ...view, centreKm }, change);
  });
  const narrowing = metresPerDegEast(circumstances.site) / metresPerDegEast(movedSite(circumstances.site, change));
  const partials: Comparison["partials"] = {
    clock: per(10, predictedKm(sighting, later, change)),
    site_east: per(1000 * narrowing, east),
    site_north: per(1000, north),
    site_height: per(1000, up),
  };
  const [y, z, x] = AXES;
  if (anchorKm) {
    partials.star_equinox = per(1, rotate(precession(1), predicted));
    [x, y, z].forEach(
      (axis, i) => (partials[LIST_SHIFTS[i]] = per(1, add(predicted, rotate(icrsFromPrincipal, axis)))),
    );
    calibration?.moves.forEach((move, i) => (partials[CALIBRATION[i]] = move));
  } else {
    [y, z].forEach((axis, i) => {
      const turned = addScaled(predicted, cross(axis, predicted), 1 / MOON_RADIUS_KM);
      partials[LIST_TURNS[i]] = per(1, turned);
    });
  }
  return { gap, partials, view };
}

import type { Exposure, Sigmas } from "../campaign/types.js";
import { indices, median } from "../maths/averages.js";
import { RAD_PER_ARCSEC, RAD_PER_DEG, SECONDS_PER_DAY } from "../maths/units.js";
import { addScaled, angleBetweenRad, dot, norm, scale, subtract, unit, type Vec3 } from "../maths/vector.js";
import { apparentPoint } from "../sky/moon.js";
import { refract } from "../sky/refraction.js";
import { directionOf, type Vec2 } from "../sky/tangent-plane.js";
import { advanceClock } from "../time/scales.js";
import { mapped, measuredOf } from "./affine.js";
import type { Frame } from "./frame.js";
import { undistortedStandard } from "./lens.js";
import { arcsecText } from "./policy.js";

/** Roughly where a star-tied frame puts the Moon, against the ephemeris. */
export interface Placement {
  /** The Moon's refracted centre, as measured. */
  observed: Vec3;
  offsetArcsec: number;
  /** Whether what was measured lies outside the disc that the ephemeris gives. */
  offDisc: boolean;
}

const SAMPLE = 9;
/** The most that the Moon moves among the stars in a second, and for a metre's move of the site. */
const MOST_ARCSEC_PER_S = 0.65;
const MOST_ARCSEC_PER_M = 0.0006;

/** How far from its place the declared errors of clock and site may put the Moon: four of their sigmas. */
export function allowedOffsetArcsec({ clockS = 0, siteM = 0 }: Sigmas, { timeSigmaS = 0 }: Exposure): number {
  return 4 * Math.hypot(MOST_ARCSEC_PER_S * Math.hypot(clockS, timeSigmaS), MOST_ARCSEC_PER_M * siteM);
}

/** From a few craters and their approximate positions, or else from the limb; null if the frame has neither. */
export function placementOf(
  { circumstances, plate, plane, toStandard, radiusRad, optics }: Frame,
  approximateKm: Float64Array,
): Placement | null {
  const { moon, atmosphere } = circumstances;
  const { craterIndex, xMm, yMm } = plate.craters;
  const centre = refract(atmosphere, moon.apparent);
  const onSky = (pointMm: Vec2): Vec3 => directionOf(plane, undistortedStandard(optics, mapped(toStandard, pointMm)));
  const count = Math.min(SAMPLE, xMm.length);
  const craters = indices(count).map((n) => {
    const i = Math.floor((n * xMm.length) / count);
    const at = 3 * craterIndex[i];
    const computed = refract(
      atmosphere,
      apparentPoint(moon, [approximateKm[at], approximateKm[at + 1], approximateKm[at + 2]]),
    );
    return { measured: onSky([xMm[i], yMm[i]]), computed };
  });
  const limb = (count > 0 ? [] : plate.limb).map((point) => {
    const measured = onSky(measuredOf(point));
    return { measured, computed: addScaled(centre, unit(subtract(measured, centre)), radiusRad) };
  });
  const points = [...craters, ...limb];
  if (points.length === 0) return null;
  const along = (axis: number): number =>
    centre[axis] + median(points.map(({ measured, computed }) => measured[axis] - computed[axis]));
  const observed = unit([along(0), along(1), along(2)]);
  return {
    observed,
    offsetArcsec: angleBetweenRad(observed, centre) / RAD_PER_ARCSEC,
    offDisc:
      points.filter(({ measured }) => angleBetweenRad(measured, centre) > 1.02 * radiusRad).length > points.length / 5,
  };
}

/**
 * The seconds to add to the clock for the ephemeris to put the Moon where it was observed; null unless that leaves
 * less than `toleranceArcsec`, or a fifth of the displacement, unexplained.
 */
export function clockErrorS({ circumstances }: Frame, observed: Vec3, toleranceArcsec: number): number | null {
  const { exposure, atmosphere, moonAt } = circumstances;
  const placeAfter = (seconds: number): Vec3 =>
    refract(atmosphere, moonAt(advanceClock(exposure.clock, seconds)).apparent);
  const displacementRad = angleBetweenRad(observed, placeAfter(0));
  if (displacementRad > 20 * RAD_PER_DEG) return null;
  let seconds = 0;
  for (let round = 0; round < 12 && Math.abs(seconds) < 3 * SECONDS_PER_DAY; round++) {
    const place = placeAfter(seconds);
    const [gap, velocity] = [subtract(observed, place), scale(subtract(placeAfter(seconds + 10), place), 0.1)];
    const step = dot(gap, velocity) / dot(velocity, velocity);
    if (Math.abs(step) < 0.005)
      return norm(gap) < Math.max(toleranceArcsec * RAD_PER_ARCSEC, 0.2 * displacementRad) ? seconds + step : null;
    seconds += step;
  }
  return null;
}

/** Says how far the Moon is from its place, and what clock error would explain it. */
export function displacementReason(offsetArcsec: number, errorS: number | null): string {
  const distance = offsetArcsec < 3600 ? arcsecText(offsetArcsec) : `${(offsetArcsec / 3600).toFixed(1)}°`;
  const fact = `the Moon is ${distance} from its place among the stars`;
  if (errorS === null)
    return `${fact}, and not along its motion: check the time, the site's longitude, the stars and the marks`;
  const seconds = Math.abs(errorS).toFixed(Math.abs(errorS) < 100 ? 1 : 0);
  return `${fact}, along its motion: a clock error of ${seconds} s would explain it (the time given is too ${errorS > 0 ? "early" : "late"})`;
}

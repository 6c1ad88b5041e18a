import type { Site, Star, Weather } from "./types.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, norm, type Vec3 } from "../maths/vector.js";
import { inputError, type Problem } from "../problems.js";
import { type ClockScale, formatInstant, fractionalMjd, type Instant } from "../time/instant.js";
import { momentOf, orientationErrorM } from "../time/scales.js";
import { checkAir, checkPoint, checkStar, checkViewpoint } from "./arguments.js";
import type { Almanac } from "./ephemeris.js";
import {
  apparentPoint,
  librationsOf,
  phaseAngleDeg,
  principalOfSelenographic,
  type Selenographic,
  towardsPointKm,
  viewMoon,
} from "./moon.js";
import { type Observer, observerAt } from "./observer.js";
import { atmosphereOf, refract } from "./refraction.js";
import { apparentStar } from "./stars.js";
import { equatorialOf } from "./tangent-plane.js";

/** When and where the sky is seen from. */
export interface Viewpoint {
  time: Instant<ClockScale>;
  /** Absent: the Earth's centre. */
  site?: Omit<Site, "name">;
}

/** On the true equator and equinox of date. */
export interface SkyPlace {
  raDeg: number;
  decDeg: number;
  /** Null at the Earth's centre. */
  zenithDistanceDeg: number | null;
}

/** The place, airless, and the distance are those of the point asked for; the rest belongs to the Moon's centre. */
export interface MoonEphemeris extends SkyPlace {
  distanceKm: number;
  radiusArcsec: number;
  /** Mean-Earth frame. */
  librationLonDeg: number;
  librationLatDeg: number;
  subsolarLonDeg: number;
  subsolarLatDeg: number;
  /** Zero at full Moon, negative while it waxes. */
  phaseAngleDeg: number;
  ttMjd: number;
  /** TT − UT1 */
  deltaTS: number;
  problems: Problem[];
}

const GREENWICH_EQUATOR = { longitudeDeg: 0, latitudeDeg: 0 };

function observerOf(almanac: Almanac, from: Viewpoint): Observer {
  checkViewpoint(almanac, from);
  const [{ ephemeris, earthOrientation }, { time, site }] = [almanac, from];
  const moment = momentOf(time, site ?? GREENWICH_EQUATOR, earthOrientation);
  if (!ephemeris.covers(moment.tdb)) {
    throw inputError(
      "ephemeris",
      `${formatInstant(time, 0)} is outside the ephemeris ${ephemeris.name}: expected ${ephemeris.coverage}`,
    );
  }
  return observerAt(moment, site ?? null, ephemeris);
}

function skyPlace(observer: Observer, direction: Vec3, { site }: Viewpoint): SkyPlace {
  return {
    ...equatorialOf(direction),
    zenithDistanceDeg: site ? angleBetweenRad(observer.zenith, direction) / RAD_PER_DEG : null,
  };
}

/** A star's apparent place; given the `air` over a site, its place as observed through it. */
export function starPlace(
  star: Star,
  almanac: Almanac,
  from: Viewpoint & { air?: Weather & { wavelengthUm: number } },
): SkyPlace {
  checkStar(star);
  const observer = observerOf(almanac, from);
  const apparent = apparentStar(star, observer);
  const { air, site } = from;
  if (air) checkAir(air, site);
  return skyPlace(
    observer,
    air && site ? refract(atmosphereOf(observer.zenith, air, air.wavelengthUm), apparent) : apparent,
    from,
  );
}

/** Where the Moon's centre, or a `point` on it in the mean-Earth frame, is seen, and how the Moon is turned and lit. */
export function moonEphemeris(almanac: Almanac, from: Viewpoint & { point?: Selenographic }): MoonEphemeris {
  const observer = observerOf(almanac, from);
  if (from.point) checkPoint(from.point);
  const { meanEarthFromPrincipal } = almanac.ephemeris;
  const view = viewMoon(observer, almanac.ephemeris);
  const pointKm: Vec3 = from.point ? principalOfSelenographic(from.point, meanEarthFromPrincipal) : [0, 0, 0];
  const { orientation, tt } = observer.moment;
  const errorM = Number(orientationErrorM(orientation, from.time, from.site ?? GREENWICH_EQUATOR).toPrecision(2));
  const message =
    `the Earth-orientation table has no measured values for this date, so ΔT comes from ${orientation.doubt?.substitute}.` +
    `${from.site ? ` The site may be out by up to ${errorM} m.` : ""} Supply a current IERS finals2000A.all or EOP C04 file`;
  return {
    ...skyPlace(observer, apparentPoint(view, pointKm), from),
    distanceKm: norm(towardsPointKm(view, pointKm)),
    radiusArcsec: Math.asin(MOON_RADIUS_KM / view.distanceKm) / RAD_PER_ARCSEC,
    ...librationsOf(view, meanEarthFromPrincipal),
    phaseAngleDeg: phaseAngleDeg(view),
    ttMjd: fractionalMjd(tt),
    deltaTS: orientation.deltaTS,
    problems: orientation.doubt ? [{ severity: "warning", topic: "earth-orientation", message }] : [],
  };
}

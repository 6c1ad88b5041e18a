import type { Site } from "./types.js";
import { LIGHT_KM_S } from "../maths/units.js";
import {
  add,
  addScaled,
  dot,
  fromDegrees,
  type Mat3,
  rotate,
  rotateBack,
  scale,
  subtract,
  unit,
  type Vec3,
} from "../maths/vector.js";
import type { Moment } from "../time/scales.js";
import { EARTH_SPIN_RAD_S, earthAxes } from "./earth-rotation.js";
import type { Ephemeris } from "./ephemeris.js";

/** Where a telescope is at one moment. Positions and velocities are barycentric, on ICRS axes. */
export interface Observer {
  moment: Moment;
  positionKm: Vec3;
  /** As a fraction of the speed of light. */
  velocityC: Vec3;
  fromSunKm: Vec3;
  /** To the true equator and equinox, the frame of every apparent and observed direction. */
  dateFromIcrs: Mat3;
  /** Of date. At the geocentre, the pole. */
  zenith: Vec3;
}

const WGS84_RADIUS_KM = 6378.137;
const WGS84_FLATTENING = 1 / 298.257223563;

function terrestrialPositionKm(up: Vec3, heightM: number): Vec3 {
  const polarRatioSquared = (1 - WGS84_FLATTENING) ** 2;
  const normalKm = WGS84_RADIUS_KM / Math.sqrt(1 - (1 - polarRatioSquared) * up[2] ** 2);
  return addScaled(scale([up[0], up[1], polarRatioSquared * up[2]], normalKm), up, heightM / 1000);
}

/** A null site is the geocentre. */
export function observerAt(moment: Moment, site: Omit<Site, "name"> | null, ephemeris: Ephemeris): Observer {
  const { dateFromIcrs, dateFromTerrestrial } = earthAxes(moment);
  const up: Vec3 = site ? fromDegrees(site.longitudeDeg, site.latitudeDeg) : [0, 0, 1];
  const siteKm: Vec3 = site ? rotate(dateFromTerrestrial, terrestrialPositionKm(up, site.heightM)) : [0, 0, 0];
  const spinKmS = scale([-siteKm[1], siteKm[0], 0], EARTH_SPIN_RAD_S);
  const earth = ephemeris.barycentricState("earth", moment.tdb);
  const positionKm = add(earth.positionKm, rotateBack(dateFromIcrs, siteKm));
  return {
    moment,
    positionKm,
    velocityC: scale(add(earth.velocityKmS, rotateBack(dateFromIcrs, spinKmS)), 1 / LIGHT_KM_S),
    fromSunKm: subtract(positionKm, ephemeris.barycentricState("sun", moment.tdb).positionKm),
    dateFromIcrs,
    zenith: rotate(dateFromTerrestrial, up),
  };
}

/** Relativistic aberration of a unit vector on ICRS axes, then the turn to the equator of date. */
export function apparentDirection({ velocityC, dateFromIcrs }: Observer, natural: Vec3): Vec3 {
  const inverseLorentz = Math.sqrt(1 - dot(velocityC, velocityC));
  const moved = addScaled(
    scale(natural, inverseLorentz),
    velocityC,
    1 + dot(natural, velocityC) / (1 + inverseLorentz),
  );
  return rotate(dateFromIcrs, unit(moved));
}

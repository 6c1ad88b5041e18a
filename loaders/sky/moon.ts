import { LIGHT_KM_S, RAD_PER_DEG } from "../maths/units.js";
import {
  add,
  addScaled,
  angleBetweenRad,
  dot,
  fromSpherical,
  type Mat3,
  norm,
  product,
  rotate,
  rotateBack,
  scale,
  subtract,
  toSpherical,
  transpose,
  unit,
  type Vec3,
} from "../maths/vector.js";
import { shifted } from "../time/instant.js";
import type { Ephemeris } from "./ephemeris.js";
import { apparentDirection, type Observer } from "./observer.js";

/** The Moon as it was when the light that reaches an observer left its centre. */
export interface MoonView {
  observer: Observer;
  /** From the observer, on ICRS axes. */
  centreKm: Vec3;
  /** Barycentric. */
  velocityKmS: Vec3;
  icrsFromPrincipal: Mat3;
  /** The airless direction of the centre, of date. */
  apparent: Vec3;
  distanceKm: number;
  /** Unit vectors on the principal axes: against the apparent direction, and to the geometric Sun. */
  towardsObserver: Vec3;
  towardsSun: Vec3;
}

/** Mean-Earth coordinates, longitude east positive in (−180°, 180°]. */
export interface Selenographic {
  lonDeg: number;
  latDeg: number;
  radiusKm: number;
}

export function viewMoon(observer: Observer, ephemeris: Ephemeris): MoonView {
  const { tdb } = observer.moment;
  const now = ephemeris.barycentricState("moon", tdb);
  // A straight path gives the light time to a nanosecond; the ephemeris is then read at that moment.
  const nowKm = subtract(now.positionKm, observer.positionKm);
  const roughS = norm(nowKm) / (LIGHT_KM_S + dot(unit(nowKm), now.velocityKmS));
  const left = shifted(tdb, -norm(addScaled(nowKm, now.velocityKmS, -roughS)) / LIGHT_KM_S, "TDB");
  const then = ephemeris.barycentricState("moon", left);
  const centreKm = subtract(then.positionKm, observer.positionKm);
  const principalFromIcrs = ephemeris.principalFromIcrs(left);
  const apparent = apparentDirection(observer, unit(centreKm));
  return {
    observer,
    centreKm,
    velocityKmS: then.velocityKmS,
    icrsFromPrincipal: transpose(principalFromIcrs),
    apparent,
    distanceKm: norm(centreKm),
    towardsObserver: scale(rotate(product(principalFromIcrs, transpose(observer.dateFromIcrs)), apparent), -1),
    towardsSun: scale(rotate(principalFromIcrs, unit(add(observer.fromSunKm, centreKm))), -1),
  };
}

/** From the observer to a point fixed in the Moon, where it was when its own light left. ICRS axes. */
export function towardsPointKm(view: MoonView, principalKm: Vec3): Vec3 {
  const pointKm = add(view.centreKm, rotate(view.icrsFromPrincipal, principalKm));
  const earlierS = (norm(pointKm) - view.distanceKm) / (LIGHT_KM_S + dot(unit(pointKm), view.velocityKmS));
  return addScaled(pointKm, view.velocityKmS, -earlierS);
}

/** The airless direction of date of a point fixed in the Moon. */
export function apparentPoint(view: MoonView, principalKm: Vec3): Vec3 {
  return apparentDirection(view.observer, unit(towardsPointKm(view, principalKm)));
}

export function principalOfSelenographic(
  { lonDeg, latDeg, radiusKm }: Selenographic,
  meanEarthFromPrincipal: Mat3,
): Vec3 {
  return rotateBack(meanEarthFromPrincipal, fromSpherical(lonDeg * RAD_PER_DEG, latDeg * RAD_PER_DEG, radiusKm));
}

export function selenographicOfPrincipal(principalKm: Vec3, meanEarthFromPrincipal: Mat3): Selenographic {
  const { lonRad, latRad, radius } = toSpherical(rotate(meanEarthFromPrincipal, principalKm));
  return { lonDeg: lonRad / RAD_PER_DEG, latDeg: latRad / RAD_PER_DEG, radiusKm: radius };
}

/** Zero at full Moon, negative while it waxes, when the Sun stands over the eastern side. */
export function phaseAngleDeg({ towardsObserver, towardsSun }: MoonView): number {
  const waxing = towardsObserver[0] * towardsSun[1] - towardsObserver[1] * towardsSun[0] > 0;
  return ((waxing ? -1 : 1) * angleBetweenRad(towardsObserver, towardsSun)) / RAD_PER_DEG;
}

/** The points under the observer and under the Sun, in the mean-Earth frame. */
export function librationsOf(
  view: MoonView,
  meanEarthFromPrincipal: Mat3,
): Record<`${"libration" | "subsolar"}${"Lon" | "Lat"}Deg`, number> {
  const libration = selenographicOfPrincipal(view.towardsObserver, meanEarthFromPrincipal);
  const subsolar = selenographicOfPrincipal(view.towardsSun, meanEarthFromPrincipal);
  return {
    librationLonDeg: libration.lonDeg,
    librationLatDeg: libration.latDeg,
    subsolarLonDeg: subsolar.lonDeg,
    subsolarLatDeg: subsolar.latDeg,
  };
}

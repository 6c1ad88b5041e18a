import { ANY_NUMBER, checkClock, checkNumbers, refuseArgument } from "../time/arguments.js";
import type { ClockScale, Instant } from "../time/instant.js";
import type { Almanac } from "./ephemeris.js";
import type { Selenographic } from "./moon.js";
import type { Site, Star, Weather } from "./types.js";

/** Nought is the Moon's centre, but a few kilometres is a height given for the radius, and a million is in metres. */
export function isRadiusKm(radiusKm: number): boolean {
  return radiusKm === 0 || (radiusKm >= 20 && radiusKm <= 10_000);
}

export function checkViewpoint(almanac: Almanac, from: { time: Instant<ClockScale>; site?: Omit<Site, "name"> }): void {
  if (!almanac?.ephemeris?.covers) refuseArgument("almanac", almanac, "what loadAlmanac gives");
  checkClock("time", from?.time);
  if (from.site) checkNumbers("site", from.site, { heightM: ANY_NUMBER });
}

export function checkPoint(point: Selenographic): void {
  checkNumbers("point", point, { lonDeg: ANY_NUMBER, latDeg: [-90, 90], radiusKm: ANY_NUMBER });
  if (!isRadiusKm(point.radiusKm)) {
    refuseArgument("point.radiusKm", point.radiusKm, "kilometres from the Moon's centre, such as 1737.4");
  }
}

export function checkStar(star: Star): void {
  if (!["ICRS", "FK5", "FK4"].includes(star?.frame)) refuseArgument("star.frame", star?.frame, "ICRS, FK5 or FK4");
  checkNumbers("star", star, {
    raDeg: ANY_NUMBER,
    decDeg: [-90, 90],
    epochYear: [1500, 2500],
    parallaxMas: [-1e4, 1e4],
  });
  if (star.properMotion)
    checkNumbers("star.properMotion", star.properMotion, { raMasYr: ANY_NUMBER, decMasYr: ANY_NUMBER });
}

export function checkAir(air: Weather & { wavelengthUm: number }, site: object | undefined): void {
  if (!site) refuseArgument("site", site, "one, since air is given");
  checkNumbers("air", air, {
    temperatureC: [-100, 100],
    pressureHpa: [0, 1200],
    humidity: [0, 1],
    wavelengthUm: [0.2, 30],
  });
}

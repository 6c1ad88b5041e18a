import { instrumentOfExposure, siteOfExposure } from "../campaign/equipment.js";
import type { Campaign, Exposure, Instrument, Site } from "../campaign/types.js";
import { InputError, type Problem } from "../problems.js";
import type { Almanac } from "../sky/ephemeris.js";
import { type MoonView, viewMoon } from "../sky/moon.js";
import { type Observer, observerAt } from "../sky/observer.js";
import { type Atmosphere, atmosphereOf } from "../sky/refraction.js";
import { type EarthOrientation, earthOrientationAt } from "../time/earth-orientation.js";
import { type ClockScale, fractionalMjd, type Instant, shifted } from "../time/instant.js";
import { advanceClock, type Moment, momentOf, signalDelayS } from "../time/scales.js";

/** All that follows from an exposure's time, site and weather, before anything is measured. */
export interface Circumstances {
  exposure: Exposure;
  site: Site;
  instrument: Instrument;
  signalDelayS: number;
  /** What the tables give, which the exposure's own ΔT may override. */
  tabledOrientation: EarthOrientation;
  observer: Observer;
  atmosphere: Atmosphere;
  moon: MoonView;
  /** The Moon at another reading of the same clock. */
  moonAt(clock: Instant<ClockScale>): MoonView;
  /** The Moon from another place, at the same moment. */
  moonFrom(site: Site): MoonView;
}

/** Light left the Moon this long ago at most. */
const LIGHT_TIME_S = 1.5;

/** Throws, naming every exposure whose date the ephemeris does not cover. */
export function circumstancesOf(
  { settings, exposures }: Campaign,
  { ephemeris, earthOrientation }: Almanac,
): Circumstances[] {
  const { transmitter } = settings.time;
  const delayS = (site: Site): number => (transmitter ? signalDelayS(transmitter, site) : 0);
  const trueMoment = (exposure: Exposure, clock: Instant<ClockScale>): Moment => {
    const site = siteOfExposure(settings, exposure);
    const corrected = advanceClock(clock, exposure.clockCorrectionS + delayS(site));
    return momentOf(corrected, site, earthOrientation, exposure.deltaTS);
  };

  const moments = exposures.map((exposure) => trueMoment(exposure, exposure.clock));
  const outside = exposures
    .filter(
      (_, i) => !ephemeris.covers(moments[i].tdb) || !ephemeris.covers(shifted(moments[i].tdb, -LIGHT_TIME_S, "TDB")),
    )
    .map(({ id, timeAsTyped, source }): Problem => ({
      severity: "error",
      topic: "ephemeris",
      source,
      message: `the time of ${id}, ${timeAsTyped}, is outside the ephemeris ${ephemeris.name}: expected ${ephemeris.coverage}. Correct it, or name other kernels under "ephemeris" in campaign.yaml`,
    }));
  if (outside.length > 0) throw new InputError(outside);

  return exposures.map((exposure, i) => {
    const [site, instrument] = [siteOfExposure(settings, exposure), instrumentOfExposure(settings, exposure)];
    const observer = observerAt(moments[i], site, ephemeris);
    return {
      exposure,
      site,
      instrument,
      signalDelayS: delayS(site),
      tabledOrientation: earthOrientationAt(earthOrientation, fractionalMjd(exposure.clock)),
      observer,
      atmosphere: atmosphereOf(observer.zenith, exposure.weather, instrument.wavelengthUm),
      moon: viewMoon(observer, ephemeris),
      moonAt: (clock) => viewMoon(observerAt(trueMoment(exposure, clock), site, ephemeris), ephemeris),
      moonFrom: (other) => viewMoon(observerAt(moments[i], other, ephemeris), ephemeris),
    };
  });
}

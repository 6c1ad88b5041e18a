import { RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, fromDegrees } from "../maths/vector.js";
import { checkClock, checkPlace, refuseArgument } from "./arguments.js";
import {
  earthOrientationAt,
  type EarthOrientation,
  type EarthOrientationTable,
  newLeapsOf,
  TT_MINUS_TAI_S,
} from "./earth-orientation.js";
import { type ClockScale, fractionalMjd, type Instant, julianCenturies, shifted } from "./instant.js";
import { type NewLeap, taiOfUtcWith, utcOfTaiWith } from "./leaps.js";
import { advanceUtc, FIRST_UTC_MJD } from "./utc.js";

export interface Place {
  longitudeDeg: number;
  latitudeDeg: number;
}

/** One moment on every scale. */
export interface Moment {
  /** Null before 1960. */
  utc: Instant<"UTC"> | null;
  ut0: Instant<"UT0">;
  ut1: Instant<"UT1">;
  ut2: Instant<"UT2">;
  tt: Instant<"TT">;
  tdb: Instant<"TDB">;
  orientation: EarthOrientation;
}

/** How long a time signal takes from its transmitter (equations 11, 12). */
export function signalDelayS(transmitter: Place, site: Place): number {
  checkPlace("transmitter", transmitter);
  checkPlace("site", site);
  const [from, to] = [transmitter, site].map((at) => fromDegrees(at.longitudeDeg, at.latitudeDeg));
  const pathKm = 1.852 * (angleBetweenRad(from, to) / RAD_PER_DEG) * 60;
  return (0.9 + (3.25 * pathKm) / 1000) / 1000;
}

/** The conventional seasonal change in the Earth's spin (equations 13, 14). */
export function ut2MinusUt1S(mjd: number): number {
  const angle = (2 * Math.PI * (mjd - 51544.0333981)) / 365.242198781; // Besselian years since B2000
  return 0.022 * Math.sin(angle) - 0.012 * Math.cos(angle) - 0.006 * Math.sin(2 * angle) + 0.007 * Math.cos(2 * angle);
}

/** What polar motion does to a site's longitude (equations 15, 16). */
export function ut0MinusUt1S({ poleXArcsec, poleYArcsec }: EarthOrientation, site: Place): number {
  const lonRad = site.longitudeDeg * RAD_PER_DEG;
  // UT0 has no meaning at a pole, so it is taken a kilometre away.
  const latDeg = Math.max(-89.99, Math.min(89.99, site.latitudeDeg));
  return ((poleXArcsec * Math.sin(lonRad) + poleYArcsec * Math.cos(lonRad)) * Math.tan(latDeg * RAD_PER_DEG)) / 15;
}

/** The leading terms of Fairhead and Bretagnon's series (USNO Circular 179, equation 2.6): good to 10 µs. */
export function tdbOfTt(tt: Instant<"TT">): Instant<"TDB"> {
  const t = julianCenturies(tt);
  const aheadS =
    0.001657 * Math.sin(628.3076 * t + 6.2401) +
    0.000022 * Math.sin(575.3385 * t + 4.297) +
    0.000014 * Math.sin(1256.6152 * t + 6.1969) +
    0.000005 * Math.sin(606.9777 * t + 4.0212) +
    0.000005 * Math.sin(52.9691 * t + 0.4444) +
    0.000002 * Math.sin(21.3299 * t + 5.5431) +
    0.00001 * t * Math.sin(628.3076 * t + 4.249);
  return shifted(tt, aheadS, "TDB");
}

/** A clock's reading `bySeconds` later, on its own scale. */
export function advanceClock(clock: Instant<ClockScale>, bySeconds: number): Instant<ClockScale> {
  return clock.scale === "UTC"
    ? advanceUtc({ ...clock, scale: "UTC" }, bySeconds)
    : shifted(clock, bySeconds, clock.scale);
}

function ttOfClock(
  clock: Instant<ClockScale>,
  site: Place,
  orientation: EarthOrientation,
  leaps: readonly NewLeap[],
): Instant<"TT"> {
  if (clock.scale === "TT") return { ...clock, scale: "TT" };
  if (clock.scale === "UTC" && clock.mjd >= FIRST_UTC_MJD) {
    return shifted(taiOfUtcWith(leaps, { ...clock, scale: "UTC" }), TT_MINUS_TAI_S, "TT");
  }
  // Equation 17. A time called UTC before there was one is read as UT1.
  const aheadOfUt1S = { UTC: 0, UT1: 0, UT0: ut0MinusUt1S(orientation, site), UT2: ut2MinusUt1S(fractionalMjd(clock)) };
  return shifted(clock, orientation.deltaTS - aheadOfUt1S[clock.scale], "TT");
}

/** A true time on a clock's scale, on all the others. `deltaTS` overrides the tables' TT − UT1. */
export function momentOf(
  clock: Instant<ClockScale>,
  site: Place,
  tables: readonly EarthOrientationTable[],
  deltaTS: number | null = null,
): Moment {
  checkClock("time", clock);
  checkPlace("site", site);
  if (!Array.isArray(tables)) refuseArgument("tables", tables, "an almanac's earthOrientation");
  if (deltaTS !== null && !Number.isFinite(deltaTS)) refuseArgument("deltaTS", deltaTS, "seconds, or null");
  // The tables run on UTC, but a minute's difference moves ΔT by microseconds.
  let orientation = earthOrientationAt(tables, fractionalMjd(clock));
  if (deltaTS !== null) {
    orientation = { ...orientation, deltaTS, doubt: orientation.doubt && { ...orientation.doubt, deltaTErrorS: 0 } };
  }
  const leaps = newLeapsOf(tables);
  const tt = ttOfClock(clock, site, orientation, leaps);
  const ut1 = shifted(tt, -orientation.deltaTS, "UT1");
  const utc =
    clock.scale === "UTC" ? { ...clock, scale: clock.scale } : utcOfTaiWith(leaps, shifted(tt, -TT_MINUS_TAI_S, "TAI"));
  return {
    utc: utc.mjd >= FIRST_UTC_MJD ? utc : null,
    ut0: shifted(ut1, ut0MinusUt1S(orientation, site), "UT0"),
    ut1,
    ut2: shifted(ut1, ut2MinusUt1S(fractionalMjd(ut1)), "UT2"),
    tt,
    tdb: tdbOfTt(tt),
    orientation,
  };
}

/** How far a doubt about the Earth's orientation may move a crater, in metres. */
export function orientationErrorM({ doubt }: EarthOrientation, clock: Instant<ClockScale>, site: Place): number {
  if (!doubt) return 0;
  // An atomic clock fixes the Moon and leaves the site in doubt; a clock on the Earth's rotation does the reverse.
  const atomic = clock.scale === "TT" || (clock.scale === "UTC" && clock.mjd >= FIRST_UTC_MJD);
  const speedMS = atomic ? 465 * Math.cos(site.latitudeDeg * RAD_PER_DEG) : 1100;
  return doubt.deltaTErrorS * speedMS + doubt.poleErrorArcsec * 31;
}

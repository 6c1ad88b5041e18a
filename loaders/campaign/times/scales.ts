import { SECONDS_PER_DAY } from "../../maths/units.js";
import { TT_MINUS_TAI_S } from "../../time/earth-orientation.js";
import {
  CLOCK_SCALES,
  type ClockScale,
  fractionalMjd,
  type Instant,
  secondsBetween,
  shifted,
} from "../../time/instant.js";
import { tdbOfTt } from "../../time/scales.js";
import { FIRST_UTC_MJD, taiOfUtc, utcOfTai } from "../../time/utc.js";

const TAI_MINUS_GPS_S = 19;
/** IAU 2000 resolution B1.9 and 2006 resolution B3. */
const COORDINATE_TIME = {
  originMjd: 43144.0003725,
  tcgRate: 6.969290134e-10,
  tcbRate: 1.550519768e-8,
  tdbZeroS: -6.55e-5,
};

const sinceOriginS = (at: Instant): number => (fractionalMjd(at) - COORDINATE_TIME.originMjd) * SECONDS_PER_DAY;
const ttMinusTdbS = (at: Instant): number => secondsBetween(at, tdbOfTt({ ...at, scale: "TT" }));

/** The scales that are turned into TT, which needs no table of leap seconds: how far TT is ahead of each. */
const TT_AHEAD_S = {
  TAI: () => TT_MINUS_TAI_S,
  GPS: () => TT_MINUS_TAI_S + TAI_MINUS_GPS_S,
  TDB: ttMinusTdbS,
  TCG: (at: Instant) => -COORDINATE_TIME.tcgRate * sinceOriginS(at),
  TCB: (at: Instant) => COORDINATE_TIME.tdbZeroS - COORDINATE_TIME.tcbRate * sinceOriginS(at) + ttMinusTdbS(at),
};

/** Any scale that a time may be given on. */
export type NamedScale = ClockScale | keyof typeof TT_AHEAD_S;

const SYNONYMS: Record<string, NamedScale> = { IAT: "TAI", GPST: "GPS", TDT: "TT", ET: "TT" };

/** `UT` for a label that fits any clock that follows the Earth; null for one that is not known. `TT(TAI)` is TT. */
export function scaleNamed(label: string): NamedScale | "UT" | null {
  const name = /^\w*/.exec(label.trim().toUpperCase())?.[0] ?? "";
  if (/^(?:UT|GMT|Z)$/.test(name)) return "UT";
  return (
    SYNONYMS[name] ?? (name in TT_AHEAD_S || CLOCK_SCALES.includes(name as ClockScale) ? (name as NamedScale) : null)
  );
}

export function clockScaleOf(scale: NamedScale): ClockScale {
  return scale in TT_AHEAD_S ? "TT" : (scale as ClockScale);
}

/** A reading on `scale`, as one on `clockScaleOf` it. */
export function asClock(reading: Instant<ClockScale>, scale: NamedScale): Instant<ClockScale> {
  const aheadS = TT_AHEAD_S[scale as keyof typeof TT_AHEAD_S] as ((at: Instant) => number) | undefined;
  return aheadS ? shifted(reading, aheadS(reading), "TT") : reading;
}

/** The same moment on another clock's scale, or unchanged where that would need the Earth's orientation. */
export function onScale(clock: Instant<ClockScale>, scale: ClockScale): Instant<ClockScale> {
  if (clock.mjd < FIRST_UTC_MJD) return clock;
  if (clock.scale === "TT" && scale === "UTC") return utcOfTai(shifted(clock, -TT_MINUS_TAI_S, "TAI"));
  return clock.scale === "UTC" && scale === "TT"
    ? shifted(taiOfUtc({ ...clock, scale: "UTC" }), TT_MINUS_TAI_S, "TT")
    : clock;
}

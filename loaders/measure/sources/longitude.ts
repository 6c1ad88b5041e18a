import { RAD_PER_DEG, wrap180 } from "../../maths/units.js";
import { dot } from "../../maths/vector.js";
import { loadAlmanac } from "../../reference/almanac.js";
import type { Almanac } from "../../sky/ephemeris.js";
import { viewMoon } from "../../sky/moon.js";
import { observerAt } from "../../sky/observer.js";
import type { Instant } from "../../time/instant.js";
import { momentOf } from "../../time/scales.js";
import { orNull, type SiteClaim } from "./claims.js";

/** No zone's meridian is farther than this from a place that keeps it: western China's is 46° away. */
const WIDEST_ZONE_DEG = 50;
/** Refraction and a mountain's dip show a Moon that is a little below the horizon. */
const LOWEST_DEG = -2;

let almanac: Almanac | undefined;

/** Null outside the years of the ephemeris. */
function isMoonUp(utc: Instant<"UTC">, longitudeDeg: number, latitudeDeg: number): boolean | null {
  const { ephemeris, earthOrientation } = (almanac ??= loadAlmanac());
  const site = { longitudeDeg, latitudeDeg, heightM: 0 };
  return orNull(() => {
    const observer = observerAt(momentOf(utc, site, earthOrientation), site, ephemeris);
    return dot(viewMoon(observer, ephemeris).apparent, observer.zenith) > Math.sin(LOWEST_DEG * RAD_PER_DEG);
  });
}

/** 1 if only an eastward count passes the test, −1 if only a westward one does, else 0. */
function verdict(longitudeDeg: number, passes: (longitudeDeg: number) => boolean | null): number {
  return Number(passes(longitudeDeg)) - Number(passes(-longitudeDeg));
}

/** Decides whether a header's longitude counts east or west, from the observer's zone and from where the Moon was up. */
export function settleLongitude(site: SiteClaim, localZoneS: number | null, utc: Instant<"UTC"> | null): SiteClaim {
  const { signDoubt, longitudeDeg, latitudeDeg } = site;
  if (!signDoubt || longitudeDeg % 180 === 0) return site;
  const byZone = localZoneS
    ? verdict(longitudeDeg, (lon) => Math.abs(wrap180(lon - localZoneS / 240)) < WIDEST_ZONE_DEG)
    : 0;
  const byMoon = (): number => (utc ? verdict(longitudeDeg, (lon) => isMoonUp(utc, lon, latitudeDeg)) : 0);
  // A card that nearly always counts east is overruled only by both: a telescope may be run from another continent.
  const sign = signDoubt.usuallyEast ? (byZone < 0 && byMoon() < 0 ? -1 : 1) : byZone || byMoon();
  if (sign > 0) return site;
  const advice = "if that is wrong, give --site";
  if (sign === 0) {
    return {
      ...site,
      remark: `nothing shows whether ${signDoubt.keyword} counts east or west, and east is taken; ${advice}`,
    };
  }
  const reason = byZone < 0 ? "to fit the time zone" : "since the Moon was down at that longitude east";
  return {
    ...site,
    longitudeDeg: -longitudeDeg,
    remark: `${signDoubt.keyword} is taken as counted to the west, ${reason}; ${advice}`,
  };
}

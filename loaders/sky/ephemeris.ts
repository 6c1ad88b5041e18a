import type { Mat3, Vec3 } from "../maths/vector.js";
import type { EarthOrientationTable } from "../time/earth-orientation.js";
import type { Instant } from "../time/instant.js";

/** On ICRS axes, from the solar system's barycentre. */
export interface State {
  positionKm: Vec3;
  velocityKmS: Vec3;
}

/** The Moon, Earth and Sun from a pair of kernels. Asking outside `covers` throws an `InputError`. */
export interface Ephemeris {
  /** Such as `DE405`. */
  name: string;
  covers(tdb: Instant<"TDB">): boolean;
  /** The dates covered, in words for a message: `1959-12-10 to 2060-01-30`. */
  coverage: string;
  barycentricState(body: "sun" | "earth" | "moon", tdb: Instant<"TDB">): State;
  /** Takes ICRS axes to the Moon's principal axes (x towards Earth, y east, z north). */
  principalFromIcrs(tdb: Instant<"TDB">): Mat3;
  /** Takes the Moon's principal axes to its mean-Earth axes. */
  meanEarthFromPrincipal: Mat3;
}

/** The reference data of a reduction. */
export interface Almanac {
  ephemeris: Ephemeris;
  /** In order of preference: the campaign's own table, if it names one, then the shipped one. */
  earthOrientation: readonly EarthOrientationTable[];
}

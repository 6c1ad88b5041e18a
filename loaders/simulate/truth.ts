import type { Campaign } from "../campaign/types.js";
import type { Vec3 } from "../maths/vector.js";
import type { Selenographic } from "../sky/moon.js";
import type { BlunderKind } from "./options.js";

export interface TrueCrater extends Selenographic {
  id: string;
  /** x, y, z, which are ζ, ξ, η. */
  principalKm: Vec3;
}

export interface TrueExposure {
  id: string;
  ttMjd: number;
  deltaTS: number;
  /** The optical axis as observed, of date. */
  centre: { raDeg: number; decDeg: number };
  zenithDistanceDeg: number;
  /** Null on a calibration. The offset is the whole Moon's error, in right ascension times cos δ and in declination. */
  moon: { libration: Selenographic; subsolar: Selenographic; offsetArcsec: readonly [number, number] } | null;
}

export interface Blunder {
  exposure: string;
  kind: BlunderKind;
  id: string | null;
  flash: string | null;
  /** Millimetres on the plate; for a flash or an exposure, the seconds by which its time reads too late. */
  size: number;
}

/** What to add to the campaign's clock and site for the true ones, and how its lens stretches the field. */
export interface TrueShared {
  clockS: number;
  siteEastM: number;
  siteNorthM: number;
  siteHeightM: number;
  distortionPercent: number;
}

/** A simulated campaign and the right answers. True craters and exposures are in the campaign's order. */
export interface Simulation {
  campaign: Campaign;
  truth: { craters: TrueCrater[]; exposures: TrueExposure[]; blunders: Blunder[]; shared: TrueShared };
}

/** Keeps a simulated campaign the same in memory as in its files. */
export function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}

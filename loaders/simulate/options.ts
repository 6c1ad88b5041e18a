import type { Site, Sigmas } from "../campaign/types.js";
import { type Instant, mjdOfDate } from "../time/instant.js";
import type { Period } from "./period.js";

export const KINDS = ["two-plate", "single-frame", "starless", "mixed"] as const;
export type Tie = Exclude<(typeof KINDS)[number], "mixed">;
export type BlunderKind = "star" | "mark" | "flash" | "crater" | "exposure";

/** The sigmas from which a campaign's shared errors are drawn. */
export interface SharedSigmas {
  clockS: number;
  /** East, north and up alike. */
  siteM: number;
  /** Radial, at the middle of the star field's side. */
  distortionPercent: number;
  /** What neighbouring craters share on one exposure, and the distance at which its correlation is 1/e. */
  neighbourArcsec: number;
  reachKm: number;
  /** Multiplies the errors that all the craters of a control list share. */
  control: number;
}

export const NO_SHARED_ERRORS: SharedSigmas = {
  clockS: 0,
  siteM: 0,
  distortionPercent: 0,
  neighbourArcsec: 0,
  reachKm: 400,
  control: 0,
};
/** An ordinary camera's clock and lens, a site read from a map, and fair seeing. */
export const USUAL_SHARED_ERRORS: SharedSigmas = {
  clockS: 2,
  siteM: 100,
  distortionPercent: 0.05,
  neighbourArcsec: 0.15,
  reachKm: 400,
  control: 1,
};

export interface SimulationOptions {
  seed: number;
  site: Site;
  period: Period;
  /** `mixed` takes the other three in turn. */
  kind: (typeof KINDS)[number];
  craters: number;
  /** How many exposures of the Moon to take at random observable moments, or the moments themselves. */
  exposures: number | readonly Instant<"UTC">[];
  /** Null for one to every twenty two-plate exposures. */
  calibrations: number | null;
  limb: boolean;
  focalLengthMm: number;
  /** Multiplies every error, drawn and declared. At 0 nothing is drawn and the usual sigmas are declared. */
  noise: number;
  /** The chance that an item is grossly wrong: one for all kinds, or one for each. `exposure` is a wrong clock. */
  blunderRate: number | Partial<Record<BlunderKind, number>>;
  /** The chance that a crater that is lit and in view is measured. */
  measuredShare: number;
  shared: SharedSigmas;
  /** Whether campaign.yaml allows for the clock, the site and the distortion. */
  declared: boolean;
}

/** The proportions of the example campaign. */
export const DEFAULT_OPTIONS = {
  seed: 1,
  site: { name: "Zelenchuk", longitudeDeg: 41.4417, latitudeDeg: 43.6533, heightM: 2030 },
  period: { firstMjd: mjdOfDate(1970, 1, 1), lastMjd: mjdOfDate(1975, 12, 31) },
  kind: "two-plate",
  craters: 1162,
  exposures: 120,
  calibrations: null,
  limb: false,
  focalLengthMm: 8000,
  noise: 1,
  blunderRate: 0.003,
  measuredShare: 0.55,
  shared: NO_SHARED_ERRORS,
  declared: true,
} as const satisfies SimulationOptions;

/** The errors at a noise factor of 1. The last two are those of the crater list of a starless campaign. */
export const USUAL_SIGMAS = {
  starMm: 0.004,
  markMm: 0.002,
  craterMm: 0.005,
  moonRaArcsec: 0.3,
  moonDecArcsec: 0.15,
  starListMas: 20,
  positionKm: 0.3,
  heightKm: 2,
} satisfies Sigmas & Record<string, number>;

export function sigmasTimes(factor: number): typeof USUAL_SIGMAS {
  const entries = Object.entries(USUAL_SIGMAS).map(([name, sigma]) => [name, Number((sigma * factor).toPrecision(12))]);
  return Object.fromEntries(entries);
}

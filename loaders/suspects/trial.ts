import type { Exposure } from "../campaign/types.js";
import { chiSquareCritical } from "../maths/chi-square.js";

export type SuspectName =
  | "clock"
  | "whole_hours"
  | "whole_days"
  | "day_month"
  | "site_east"
  | "site_north"
  | "site_height"
  | "star_epoch"
  | "star_equinox"
  | "distortion"
  | "centre_x"
  | "centre_y"
  | "west_positive"
  | "south_positive"
  | "sigma_unit";

/** The exposures that share a mistake, calibrations among them. */
export interface Scope {
  ids: ReadonlySet<string>;
  /** Such as `on the night of 1971-01-11`; empty for the whole campaign. */
  words: string;
}

/** One mistake that was tried. */
export interface Trial {
  suspect: SuspectName;
  scope: Scope;
  /** What to add to the value given, in the suspect's unit. Null if the data cannot tell, or the mistake has no size. */
  estimate: number | null;
  sigma: number | null;
  /** The key at fault, where the suspect has several. */
  key?: string;
  /** For exchanged dates: the seconds to add to each exposure's time. */
  shiftsS?: ReadonlyMap<string, number>;
}

/** A mistake that the data show. */
export interface Finding {
  /** The best account of it: one trial, or several that act together. */
  trials: Trial[];
  /** Other accounts that fit about as well; and, in words, any such that blame no setting. */
  rivals: Trial[][];
  doubts?: string[];
  /** So large that it would make other settings look wrong. */
  gross: boolean;
}

/** What one family of suspects makes of a study. */
export interface Hearing {
  trials: Trial[];
  finding: Finding | null;
}

/** The chance of a false alarm that each kind of trial is allowed. A dozen kinds stay under 1 % together. */
const FALSE_ALARM = 0.0004;

/** The declared sigmas count as so many degrees of freedom against the scatter that is seen. */
export const TRUST = 10;

/** The fall in χ² that shows a mistake, where it is the best of so many `trials` of one kind. */
export function thresholdOf(trials: number, parameters = 1): number {
  return chiSquareCritical(FALSE_ALARM / trials, parameters);
}

export function scopeOf(exposures: readonly Exposure[], words = ""): Scope {
  return { ids: new Set(exposures.map(({ id }) => id)), words };
}

/** One scope for each site or instrument that the exposures use. */
export function scopesBy(exposures: readonly Exposure[], key: "site" | "instrument"): Scope[] {
  const names = [...new Set(exposures.map((exposure) => exposure[key]))];
  return names.map((name) =>
    scopeOf(
      exposures.filter((exposure) => exposure[key] === name),
      names.length > 1 ? `${key === "site" ? "at" : "with"} ${name}` : "",
    ),
  );
}

export const isSameTrial = (a: Trial, b: Trial): boolean =>
  a.suspect === b.suspect && a.scope.words === b.scope.words && a.key === b.key;

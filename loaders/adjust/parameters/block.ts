import { identity, scaled, type Square } from "../../maths/small.js";

/** Gives `add` the partials of measurement m's X and Y, in arcseconds, by each parameter that moves it. */
export type MeasurementPartials = (m: number, add: (parameter: number, x: number, y: number) => void) => void;

/**
 * Parameters that many measurements share, such as a clock's error. The solver knows them only through this: their
 * prior, and the three ways in which they can act. The model is linear in them.
 */
export interface ParameterBlock {
  /** Its name in the error budget. */
  source: string;
  size: number;
  /** The inverse of the prior's covariance, and the prior's mean, which is zero if absent. */
  weight: Square;
  mean?: Float64Array;
  /** Set where the prior only keeps the equations regular, so that each parameter costs a degree of freedom. */
  free?: boolean;
  /** By star-tied frame: the arcseconds that its six corrections gain for a unit of each parameter, 6 × size. */
  onFrames?: ReadonlyMap<number, Float64Array>;
  /** By frame: what they do to its measurements beyond that. */
  onMeasurements?: ReadonlyMap<number, MeasurementPartials>;
  /** How far each moves a crater from where control puts it, in kilometres on the principal axes. */
  onControl?(crater: number, add: (parameter: number, moveKm: ArrayLike<number>) => void): void;
}

/** The weight of independent parameters of one sigma, which may be infinite. */
export const weightOf = (size: number, sigma: number): Square => scaled(identity(size), sigma ** -2);

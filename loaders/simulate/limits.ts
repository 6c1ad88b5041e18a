/** When the Moon can be photographed. */
export interface Limits {
  minMoonAltitudeDeg: number;
  maxSunAltitudeDeg: number;
  /** 90 allows first quarter to last quarter. */
  maxPhaseAngleDeg: number;
  minStars: number;
  /** The side of the star plate's square field. */
  fieldDeg: number;
}

export const DEFAULT_LIMITS: Limits = {
  minMoonAltitudeDeg: 30,
  maxSunAltitudeDeg: -12,
  maxPhaseAngleDeg: 90,
  minStars: 7,
  fieldDeg: 2.5,
};

/** A programme without stars need not wait for any. */
export const usualMinStars = (starless: boolean): number => (starless ? 0 : DEFAULT_LIMITS.minStars);

/** The usual lowest altitude, and the one that a site makes do with if it never has the Moon so high. */
export const ALTITUDES_DEG = [DEFAULT_LIMITS.minMoonAltitudeDeg, 15];

/** The length of a plan. */
export const DEFAULT_COUNT = 20;

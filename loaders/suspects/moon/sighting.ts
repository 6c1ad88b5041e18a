import type { Vec3 } from "../../maths/vector.js";
import type { Circumstances } from "../../plates/circumstances.js";
import type { Vec2 } from "../../sky/tangent-plane.js";

/**
 * The two numbers in which one exposure tells when and from where it was taken. Among stars they are the Moon's place;
 * without stars, its libration.
 */
export interface Sighting {
  circumstances: Circumstances;
  /** Among stars: the astrometric direction of `anchorKm`, on ICRS axes. Without: the observer's, on the principal axes. */
  seen: Vec3;
  /** The middle of the measured craters, on the principal axes. Null without stars. */
  anchorKm: Vec3 | null;
  /** Of its own errors, along the east and north of `seen`, in radians squared: ee, en, nn. */
  covariance: readonly [number, number, number];
  /** How far two errors of unit variance, which all the exposures of its calibration share, move `seen`. */
  calibration: { id: string; moves: readonly [Vec2, Vec2] } | null;
}

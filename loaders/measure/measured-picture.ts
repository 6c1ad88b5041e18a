import type { Vec3 } from "../maths/vector.js";
import type { Problem } from "../problems.js";
import type { Instant } from "../time/instant.js";
import type { Grid } from "./image/image.js";

/** In stored pixels. */
export interface MeasuredPoint {
  id: string;
  xPx: number;
  yPx: number;
  sigmaPx: number;
  /** Of a crater that was measured by its rim. */
  diameterKm?: number;
  sigmaDiameterKm?: number;
}

export interface View<Bytes = Uint8Array> {
  grid: Grid;
  jpeg: Bytes;
}

/** The time of mid-exposure, as the campaign gives it. */
export interface Timing {
  utc: Instant<"UTC">;
  /** What the stars say must be added; 0 unless the clock is plainly out. */
  clockCorrectionS: number;
  /** Null where the time was given in full, and stands. */
  sigmaS: number | null;
  /** In words. */
  from: string;
}

/** All that one picture gave. It holds no name, so it serves for a renamed file too. */
export interface MeasuredPicture<Bytes = Uint8Array> {
  timing: Timing;
  measuredBy: "terrain" | "rim";
  /** Where a matched patch's weight falls to nothing. Null for rims. */
  patchRadiusPx: number | null;
  craters: MeasuredPoint[];
  /** Empty unless there are enough to tie it to the sky. */
  stars: MeasuredPoint[];
  /** How far the stars put the Moon beside its path, where that shows the site to be wrong; else 0. */
  siteMissKm: number;
  kmPerPx: number;
  arcsecPerPx: number;
  mirrored: boolean;
  /** The rms in one coordinate about a cubic map from the listed places. */
  scatterPx: number;
  /** On the mean-Earth axes. */
  towardsObserver: Vec3;
  problems: Omit<Problem, "source">[];
  views: Record<"moon" | "drawing" | "frame", View<Bytes>>;
  overlayJpeg: Bytes;
}

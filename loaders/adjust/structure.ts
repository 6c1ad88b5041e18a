import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { fitAffine } from "../plates/affine.js";
import { LARGEST_DEPTH_SIGMA_KM, LEAST_SPREAD_DEG } from "../schema/limits.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import type { Adjustment } from "./adjustment.js";
import { membersOf } from "./measurements.js";

/** Which unknowns the measurements can determine. Decided from geometry, so that no solution ever meets a singular system. */
export interface Structure {
  /** 1 for each measurement, crater and frame that takes part. */
  used: Uint8Array;
  craterSolved: Uint8Array;
  frameSolved: Uint8Array;
  /** Each crater's usable views, and their rms angle from their mean. */
  views: Int32Array;
  spreadDeg: Float64Array;
}

/** Marks the craters that the anchored frames hold. */
function holdCraters(
  { measurements, constraints }: Adjustment,
  passed: Uint8Array,
  controlled: Uint8Array | undefined,
  structure: Structure,
): void {
  const { frames, byFrame, byCrater, craterCount, weights } = measurements;
  // For each crater: the sum of its view directions, and the same weighted, with the sum of the weights.
  const sums = new Float64Array(7 * craterCount);
  structure.views.fill(0);
  frames.forEach(({ circumstances: { moon } }, frame) => {
    if (!structure.frameSolved[frame]) return;
    const total = constraints[frame]?.total;
    const frameArcsec2 = total ? (total[0] + total[21]) / 2 : 0;
    const arcsec2PerKm2 = (RAD_PER_ARCSEC * moon.distanceKm) ** -2;
    const [x, y, z] = moon.towardsObserver;
    for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
      if (!passed[m]) continue;
      const at = 7 * byCrater.groupOf[m];
      const weight = arcsec2PerKm2 / (1 / weights[m] + frameArcsec2);
      structure.views[byCrater.groupOf[m]]++;
      sums[at] += x;
      sums[at + 1] += y;
      sums[at + 2] += z;
      sums[at + 3] += weight * x;
      sums[at + 4] += weight * y;
      sums[at + 5] += weight * z;
      sums[at + 6] += weight;
    }
  });
  for (let crater = 0; crater < craterCount; crater++) {
    const [at, views] = [7 * crater, structure.views[crater]];
    // The mean of unit vectors falls short of unit length by their spread.
    const spreadOf = (from: number, total: number): number =>
      Math.max(0, 1 - (sums[from] ** 2 + sums[from + 1] ** 2 + sums[from + 2] ** 2) / total ** 2);
    structure.spreadDeg[crater] = views > 1 ? Math.sqrt(spreadOf(at, views)) / RAD_PER_DEG : 0;
    const depthWeight = sums[at + 6] * spreadOf(at + 3, sums[at + 6]);
    const triangulated = structure.spreadDeg[crater] >= LEAST_SPREAD_DEG && depthWeight >= LARGEST_DEPTH_SIGMA_KM ** -2;
    structure.craterSolved[crater] = Number(triangulated || (controlled?.[crater] === 1 && views > 0));
  }
}

/**
 * Grows the network outwards from the star-tied frames: they hold craters, and three held craters hold a starless
 * photograph. With `tiedOnly`, as in the paper's solution, neither photographs nor control count.
 */
export function findStructure(
  adjustment: Adjustment,
  passed: Uint8Array,
  frameIn: Uint8Array,
  tiedOnly = false,
): Structure {
  const { count, frames, byFrame, byCrater, craterCount } = adjustment.measurements;
  const controlled = tiedOnly ? undefined : adjustment.control?.held;
  const structure: Structure = {
    used: new Uint8Array(count),
    craterSolved: new Uint8Array(craterCount),
    frameSolved: frameIn.map((isIn, frame) => (adjustment.constraints[frame] ? isIn : 0)),
    views: new Int32Array(craterCount),
    spreadDeg: new Float64Array(craterCount),
  };
  const { used, craterSolved, frameSolved } = structure;
  for (let grown = true; grown;) {
    holdCraters(adjustment, passed, controlled, structure);
    grown = false;
    for (const [frame, { plate }] of frames.entries()) {
      if (tiedOnly || frameSolved[frame] || !frameIn[frame]) continue;
      const held = Array.from(membersOf(byFrame, frame))
        .filter((m) => passed[m] && (controlled?.[byCrater.groupOf[m]] || craterSolved[byCrater.groupOf[m]]))
        .map((m): Vec2 => [plate.craters.xMm[m - byFrame.start[frame]], plate.craters.yMm[m - byFrame.start[frame]]]);
      if (!fitAffine(held, held)) continue;
      frameSolved[frame] = 1;
      grown = true;
    }
  }
  const seen = new Uint8Array(frames.length);
  for (let m = 0; m < count; m++) {
    used[m] = passed[m] & frameSolved[byFrame.groupOf[m]] & craterSolved[byCrater.groupOf[m]];
    seen[byFrame.groupOf[m]] |= used[m];
  }
  frameSolved.set(seen);
  return structure;
}

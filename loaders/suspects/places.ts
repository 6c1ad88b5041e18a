import { indices, median } from "../maths/averages.js";
import type { Vec3 } from "../maths/vector.js";
import type { CraterPoints } from "../campaign/types.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import type { Study } from "./study.js";

/** Where the craters are taken to be while the exposures are tried against them. */
export interface Places {
  /** On the principal axes, three numbers a crater; NaN for one that is not to be used. */
  km: Float64Array;
  /** Whether they are the solution's, and so free of the list's errors but for those of its place as a whole. */
  solved: boolean;
  /** How well the list's craters fix that place on each axis, apart from the errors that they share. */
  sigmaKm: Vec3;
}

export const placeOf = (km: Float64Array, crater: number): Vec3 => [
  km[3 * crater],
  km[3 * crater + 1],
  km[3 * crater + 2],
];

export const listedPlaces = ({ plates }: Study): Places => ({
  km: plates.approximateKm,
  solved: false,
  sigmaKm: [0, 0, 0],
});

/** The solved network, moved back onto the list, since a shared mistake moves it bodily. Null unless stars hold most of it. */
export function solvedPlaces({ joint, plates }: Study): Places | null {
  if (!joint) return null;
  const { craterSolved, frameSolved } = joint.structure;
  const { frames, byCrater } = joint.linearised.adjustment.measurements;
  const craters = indices(craterSolved.length);
  const solved = craters.filter((crater) => craterSolved[crater]);
  const measured = craters.filter((crater) => byCrater.start[crater + 1] > byCrater.start[crater]);
  if (2 * solved.length <= measured.length || !frames.some(({ prior }, frame) => prior && frameSolved[frame]))
    return null;
  const km = new Float64Array(plates.approximateKm.length).fill(NaN);
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const movesKm = solved.map((crater) => joint.estimate[3 * crater + axis] - plates.approximateKm[3 * crater + axis]);
    const shiftKm = median(movesKm);
    for (const crater of solved) km[3 * crater + axis] = joint.estimate[3 * crater + axis] - shiftKm;
    // The error of a median is 1.86 median deviations over √n; a few craters get that of an ordinary list.
    const deviationKm = Math.max(solved.length < 10 ? 2 : 0, median(movesKm.map((move) => Math.abs(move - shiftKm))));
    return (1.86 * deviationKm) / Math.sqrt(solved.length);
  });
  return { km, solved: true, sigmaKm: [x, y, z] };
}

/** At most so many of a plate's craters, evenly through its list, each as measured and as placed. */
export function sampleOf(
  { craterIndex, xMm, yMm }: CraterPoints,
  { km }: Places,
  most: number,
): { measuredMm: Vec2[]; placesKm: Vec3[] } {
  const [measuredMm, placesKm]: [Vec2[], Vec3[]] = [[], []];
  const count = Math.min(most, xMm.length);
  for (let n = 0; n < count; n++) {
    const i = Math.floor((n * xMm.length) / count);
    if (Number.isNaN(km[3 * craterIndex[i]])) continue;
    measuredMm.push([xMm[i], yMm[i]]);
    placesKm.push(placeOf(km, craterIndex[i]));
  }
  return { measuredMm, placesKm };
}

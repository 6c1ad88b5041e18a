import { indices, median } from "../maths/averages.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../maths/units.js";
import { lengthOf, mapped, minus } from "../plates/affine.js";
import type { Frame } from "../plates/frame.js";
import { placeOf } from "./places.js";
import type { Study } from "./study.js";

/** Two ids are one crater if they are measured within this many sigmas of each other, and this share of their size. */
const ALIKE_SIGMAS = 2.5;
const ALIKE_SHARE = 0.15;
const NEAR_KM = 5;

/** The index of a crater among a plate's, which ascend; −1 if it is absent. */
function indexOn({ plate: { craters } }: Frame, crater: number): number {
  let low = 0;
  let high = craters.craterIndex.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (craters.craterIndex[middle] < crater) low = middle + 1;
    else high = middle;
  }
  return craters.craterIndex[low] === crater ? low : -1;
}

/** How far apart two craters are measured, on each frame that shows both. */
function gapsOf(frames: readonly Frame[], a: number, b: number): { km: number[]; sigmas: number[] } {
  const gaps: { km: number[]; sigmas: number[] } = { km: [], sigmas: [] };
  for (const frame of frames) {
    const i = indexOn(frame, a);
    const j = i < 0 ? -1 : indexOn(frame, b);
    if (j < 0) continue;
    const { xMm, yMm } = frame.plate.craters;
    const gapRad = lengthOf(
      minus(mapped(frame.toStandard, [xMm[i], yMm[i]]), mapped(frame.toStandard, [xMm[j], yMm[j]])),
    );
    gaps.km.push((gapRad * MOON_RADIUS_KM) / frame.radiusRad);
    gaps.sigmas.push(gapRad / (RAD_PER_ARCSEC * Math.SQRT2 * frame.craterSigmaArcsec));
  }
  return gaps;
}

function mark(flags: Uint8Array, places: Int32Array): void {
  for (let i = 0; i < places.length; i++) flags[places[i]] = 1;
}

/** Pairs of ids that stand for one crater: near in the list or the solution, and measured at one spot. */
export function doubles({ campaign: { craters }, plates, joint }: Study): [number, number][] {
  const frames = plates.exposures.flatMap(({ frame }) => frame ?? []);
  const isMeasured = new Uint8Array(craters.length);
  for (const { plate } of frames) mark(isMeasured, plate.craters.craterIndex);
  const placeKm = craters.map((_, crater) =>
    placeOf(joint?.structure.craterSolved[crater] ? joint.estimate : plates.approximateKm, crater),
  );
  const isOne = (a: number, b: number): boolean => {
    const sizesKm = [a, b].map((crater) => craters[crater].diameterKm ?? Infinity);
    const mostKm = Math.min(NEAR_KM / 2, ALIKE_SHARE * Math.min(...sizesKm));
    const apart = gapsOf(frames, a, b);
    if (apart.km.length > 0 && median(apart.km) === 0) return true;
    // A small crater may lie at the middle of a large one.
    if (Math.max(...sizesKm) < Infinity && Math.max(...sizesKm) > 1.3 * Math.min(...sizesKm)) return false;
    const areSolved = joint?.structure.craterSolved[a] && joint.structure.craterSolved[b];
    const [[x, y, z], [p, q, r]] = [a, b].map((crater) =>
      areSolved ? placeKm[crater] : placeOf(plates.approximateKm, crater),
    );
    const [upward, across] = [Math.hypot(x, y, z) - Math.hypot(p, q, r), Math.hypot(x - p, y - q, z - r)];
    return across ** 2 - upward ** 2 < mostKm ** 2 && (apart.km.length === 0 || median(apart.sigmas) < ALIKE_SIGMAS);
  };
  // Depths are the least certain, so neighbours are sought across the line of sight.
  const order = indices(craters.length)
    .filter((crater) => isMeasured[crater])
    .sort((a, b) => placeKm[a][1] - placeKm[b][1]);
  const pairs: [number, number][] = [];
  order.forEach((a, n) => {
    for (let m = n + 1; m < order.length && placeKm[order[m]][1] - placeKm[a][1] < NEAR_KM; m++) {
      const b = order[m];
      if (Math.abs(placeKm[b][2] - placeKm[a][2]) < NEAR_KM && isOne(a, b))
        pairs.push([Math.min(a, b), Math.max(a, b)]);
    }
  });
  return pairs.sort(([a], [b]) => a - b);
}

import type { Crater } from "../campaign/types.js";
import { indices, median } from "../maths/averages.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../maths/units.js";
import { lengthOf, mapped, minus } from "../plates/affine.js";
import type { Frame } from "../plates/frame.js";
import type { Problem } from "../problems.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { placeOf } from "./places.js";
import type { Study } from "./study.js";
import { MEDIAN_LENGTH, projected, trimmedFit } from "./trimmed-fit.js";
import { some } from "../wording.js";

/** A crater as one frame measures it, in kilometres at the Moon, once the frame is fitted to the list. */
interface View {
  frame: Frame;
  km: Vec2;
}

const VIEWS = 5;
const FITTED = 40;
/** Misfits in the list's own scatter: a crater is astray beyond the first, and at home within the second. */
const ASTRAY = 5;
const AT_HOME = 3.5;
const LEAST_SCATTER_KM = 0.3;
const MOST_ASTRAY = 500;
/** Two ids are one crater if they are measured within this many sigmas of each other, and this share of their size. */
const ALIKE_SIGMAS = 2.5;
const ALIKE_SHARE = 0.15;
const NEAR_KM = 5;

const computedKm = ({ projector, radiusRad }: Frame, km: Float64Array, crater: number): Vec2 => {
  const [x, y] = projected(projector, placeOf(km, crater));
  return [(x * MOON_RADIUS_KM) / radiusRad, (y * MOON_RADIUS_KM) / radiusRad];
};

/** A few views of each crater, from frames spread through the campaign. */
function viewsOf({ campaign, plates: { exposures, approximateKm } }: Study): View[][] {
  const views = campaign.craters.map((): View[] => []);
  const frames = exposures.flatMap(({ frame }) => frame ?? []);
  const order = indices(frames.length).sort((a, b) => (a % 7) - (b % 7));
  for (const frame of order.map((i) => frames[i])) {
    const { craterIndex, xMm, yMm } = frame.plate.craters;
    if (!craterIndex.some((crater) => views[crater].length < VIEWS)) continue;
    const count = Math.min(FITTED, xMm.length);
    const sample = indices(count).map((n) => Math.floor((n * xMm.length) / count));
    const fit = trimmedFit(
      sample.map((i): Vec2 => [xMm[i], yMm[i]]),
      sample.map((i) => computedKm(frame, approximateKm, craterIndex[i])),
    );
    for (let i = 0; fit && count > 6 && i < xMm.length; i++)
      if (views[craterIndex[i]].length < VIEWS)
        views[craterIndex[i]].push({ frame, km: mapped(fit.map, [xMm[i], yMm[i]]) });
  }
  return views;
}

const nameOf = ({ id, name }: Crater): string => (name && name !== id ? `${id} (${name})` : id);

/** Pairs of craters each of which is measured where the list puts the other. */
function exchanges(views: readonly View[][], listKm: Float64Array): [number, number][] {
  const misfitKm = (crater: number, as: number): number =>
    median(views[crater].map(({ frame, km }) => lengthOf(minus(km, computedKm(frame, listKm, as)))));
  const seen = indices(views.length).filter((crater) => views[crater].length > 0);
  const ownKm = views.map((ofCrater, crater) => (ofCrater.length > 0 ? misfitKm(crater, crater) : 0));
  const scatterKm = Math.max(LEAST_SCATTER_KM, median(seen.map((crater) => ownKm[crater])) / MEDIAN_LENGTH);
  const astray = seen.filter((crater) => ownKm[crater] > ASTRAY * scatterKm);
  const isAt = (crater: number, as: number): boolean =>
    misfitKm(crater, as) < Math.min(0.4 * ownKm[crater], AT_HOME * scatterKm + 0.05 * ownKm[crater]);
  if (astray.length > MOST_ASTRAY) return [];
  return astray.flatMap((a, n) =>
    astray.slice(n + 1).flatMap((b): [number, number][] => (isAt(a, b) && isAt(b, a) ? [[a, b]] : [])),
  );
}

/** The index of a crater among a plate's, which ascend; −1 if it is absent. */
function indexOn({ plate: { craters } }: Frame, crater: number): number {
  let [low, high] = [0, craters.craterIndex.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = craters.craterIndex[middle] < crater ? [middle + 1, high] : [low, middle];
  }
  return craters.craterIndex[low] === crater ? low : -1;
}

/** Pairs of ids that stand for one crater: near in the list or the solution, and measured at one spot. */
function doubles({ campaign: { craters }, plates, joint }: Study, views: readonly View[][]): [number, number][] {
  const frames = plates.exposures.flatMap(({ frame }) => frame ?? []);
  const placeKm = craters.map((_, crater) =>
    placeOf(joint?.structure.craterSolved[crater] ? joint.estimate : plates.approximateKm, crater),
  );
  const isOne = (a: number, b: number): boolean => {
    const sizesKm = [a, b].map((crater) => craters[crater].diameterKm ?? Infinity);
    const mostKm = Math.min(NEAR_KM / 2, ALIKE_SHARE * Math.min(...sizesKm));
    const apart = frames.flatMap((frame) => {
      const [i, j] = [indexOn(frame, a), indexOn(frame, b)];
      if (i < 0 || j < 0) return [];
      const { xMm, yMm } = frame.plate.craters;
      return [minus(mapped(frame.toStandard, [xMm[i], yMm[i]]), mapped(frame.toStandard, [xMm[j], yMm[j]]))].map(
        (gap) => ({
          km: (lengthOf(gap) * MOON_RADIUS_KM) / frame.radiusRad,
          sigmas: lengthOf(gap) / (RAD_PER_ARCSEC * Math.SQRT2 * frame.craterSigmaArcsec),
        }),
      );
    });
    if (apart.length > 0 && median(apart.map(({ km }) => km)) === 0) return true;
    // A small crater may lie at the middle of a large one.
    if (Math.max(...sizesKm) < Infinity && Math.max(...sizesKm) > 1.3 * Math.min(...sizesKm)) return false;
    const [[x, y, z], [p, q, r]] = [placeKm[a], placeKm[b]];
    const [upward, across] = [Math.hypot(x, y, z) - Math.hypot(p, q, r), Math.hypot(x - p, y - q, z - r)];
    return (
      across ** 2 - upward ** 2 < mostKm ** 2 &&
      (apart.length === 0 || median(apart.map(({ sigmas }) => sigmas)) < ALIKE_SIGMAS)
    );
  };
  // Depths are the least certain, so neighbours are sought across the line of sight.
  const order = indices(craters.length)
    .filter((crater) => views[crater].length > 0)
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

/** Craters that are wrongly named on every exposure leave no residual: two exchanged, or one under two ids. */
export function mistakenIdentities(study: Study): Problem[] {
  const { craters } = study.campaign;
  const views = viewsOf(study);
  const about = (pairs: readonly [number, number][], what: string): Problem[] => {
    const names = some(pairs.map(([a, b]) => `${nameOf(craters[a])} and ${nameOf(craters[b])}`));
    return pairs.length > 0 ? [{ severity: "warning", topic: "identity", message: `craters ${names} ${what}` }] : [];
  };
  return [
    ...about(
      exchanges(views, study.plates.approximateKm),
      "seem to be exchanged: each is measured where the list puts the other. Swap their ids in the measurements",
    ),
    ...about(
      doubles(study, views),
      "are measured at the same spot, so one crater seems to have two ids and counts twice. Delete the duplicate, or give both one id",
    ),
  ];
}

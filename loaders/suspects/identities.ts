import type { Crater } from "../campaign/types.js";
import { indices, median } from "../maths/averages.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { lengthOf, mapped, minus } from "../plates/affine.js";
import type { Frame } from "../plates/frame.js";
import type { Problem } from "../problems.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { doubles } from "./doubles.js";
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

/** Craters that are wrongly named on every exposure leave no residual: two exchanged, or one under two ids. */
export function mistakenIdentities(study: Study): Problem[] {
  const { craters } = study.campaign;

  const about = (pairs: readonly [number, number][], what: string, miscounts: boolean): Problem[] => {
    const names = some(pairs.map(([a, b]) => `${nameOf(craters[a])} and ${nameOf(craters[b])}`));
    const named = pairs
      .flat()
      .map((at) => ({ id: craters[at].id, name: craters[at].name, words: nameOf(craters[at]) }));
    return pairs.length > 0
      ? [{ severity: "warning", topic: "identity", message: `craters ${names} ${what}`, craters: named, miscounts }]
      : [];
  };
  return [
    ...about(
      exchanges(viewsOf(study), study.plates.approximateKm),
      "seem to be exchanged: each is measured where the list puts the other. Swap their ids in the measurements",
      false,
    ),
    ...about(
      doubles(study),
      "are measured at the same spot, so one crater seems to have two ids and counts twice. Delete the duplicate, or give both one id",
      true,
    ),
  ];
}

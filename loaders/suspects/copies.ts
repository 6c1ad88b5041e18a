import type { Campaign, Exposure } from "../campaign/types.js";
import { exposureItem, Policy } from "../plates/policy.js";
import type { Problem } from "../problems.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { fractionalMjd } from "../time/instant.js";
import { sigmasOfExposure } from "../campaign/equipment.js";
import { trimmedFit } from "./trimmed-fit.js";
import { some } from "../wording.js";

/** So many of an exposure's first points are looked up among the others'. */
const KEYS = 6;
const FEWEST_SHARED = 4;
/** Whole pixels on a steady mount may repeat by chance, but not nearly all of them. */
const ALIKE = 0.95;
/** Two measurings of one picture that agree to this much of their sigma are one measuring, moved or rounded. */
const SAME_MEASURING = 0.3;

/** Its first `most` stars and craters on each plate, by a name that tells the kind. */
function pointsOf({ starPlate, lunarPlate }: Exposure, most = Infinity): Map<string, Vec2> {
  const points = new Map<string, Vec2>();
  [starPlate, lunarPlate].forEach(({ stars, craters }, plate) => {
    for (const { id, xMm, yMm } of stars.slice(0, most)) points.set(`star ${plate} ${id}`, [xMm, yMm]);
    for (let i = 0; i < Math.min(most, craters.xMm.length); i++)
      points.set(`crater ${craters.craterIndex[i]}`, [craters.xMm[i], craters.yMm[i]]);
  });
  return points;
}

function isCopy({ settings }: Campaign, one: Exposure, other: Exposure, sameMoment: boolean): boolean {
  const theirs = pointsOf(other);
  const pairs = [...pointsOf(one)].flatMap(([name, point]) => {
    const twin = theirs.get(name);
    return twin ? [{ name, point, twin }] : [];
  });
  // One star plate may rightly serve two lunar plates, so craters decide wherever there are any.
  const craters = pairs.filter(({ name }) => name.startsWith("crater"));
  const shared = one.kind === "calibration" && other.kind === "calibration" ? pairs : craters;
  if (shared.length < FEWEST_SHARED) return false;
  const equal = shared.filter(({ point, twin }) => point[0] === twin[0] && point[1] === twin[1]);
  if (equal.length >= ALIKE * shared.length) return true;
  if (!sameMoment || craters.length < 2 * FEWEST_SHARED) return false;
  const fit = trimmedFit(
    craters.map(({ point }) => point),
    craters.map(({ twin }) => twin),
  );
  return !!fit && fit.scatter < SAME_MEASURING * sigmasOfExposure(settings, other).craterMm && isShift(fit.map);
}

/** Two pictures without noise, taken at one moment, differ by a turn or a scale; a copy does not. */
const isShift = ([a, b, , d, e]: readonly number[]): boolean => Math.hypot(a - 1, b, d, e - 1) < 1e-3;

/** One exposure under two ids counts twice, and makes every sigma too small. */
export function copiedExposures(campaign: Campaign): Problem[] {
  const policy = new Policy(campaign.settings.blunders);
  const holders = new Map<string, Exposure>();
  const copies = campaign.exposures.flatMap((exposure) => {
    if (policy.ruling(exposureItem(exposure.id)) === "excluded") return [];
    const moment = `${fractionalMjd(exposure.clock)} ${exposure.site} ${exposure.instrument}`;
    const keys = [moment, ...[...pointsOf(exposure, KEYS)].map(([name, [x, y]]) => `${name} ${x} ${y}`)];
    const original = [...new Set(keys.flatMap((key) => holders.get(key) ?? []))].find((earlier) =>
      isCopy(campaign, earlier, exposure, earlier === holders.get(moment)),
    );
    if (original) return [{ exposure, original }];
    for (const key of keys) holders.set(key, exposure);
    return [];
  });
  if (copies.length === 0) return [];
  const pairs = some(copies.map(({ exposure, original }) => `${exposure.id} of ${original.id}`));
  const message =
    `${copies.length === 1 ? "one exposure is a copy" : `${copies.length} exposures are copies`}, with the same measurements under another id: ${pairs}. ` +
    `A duplicate adds nothing but makes the sigmas too small. Delete it, or exclude it under "blunders" in campaign.yaml`;
  return [{ severity: "error", topic: "copies", message, source: copies[0].exposure.source }];
}

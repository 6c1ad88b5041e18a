import { shifted } from "../../loaders/time/instant.js";
import { campaignOf, reduced } from "../support/campaigns.js";

/** Reduces a campaign after `edit` has changed it. `on` finds an exposure by its id. */
export function reducedAfter(name: string, edit: (on: (id: string) => any, campaign: any) => void) {
  const campaign = campaignOf(name);
  edit((id) => campaign.exposures.find((exposure) => exposure.id === id), campaign);
  const result = reduced(campaign);
  const rejected = result.rejections.map(({ exposure, kind, id, flash }) =>
    [exposure, kind, id, flash].filter(Boolean).join(" "),
  );
  return { ...result, campaign, rejected };
}

/** Moves an exposure's clock, flashes and all. */
export function misreadClock(exposure: any, seconds: number) {
  for (const timed of [exposure, ...exposure.flashes]) timed.clock = shifted(timed.clock, seconds, timed.clock.scale);
}

/** Keeps the crater measurements of a plate for which `keep(craterIndex)` holds. */
export function filterCraters(plate: any, keep: (crater: number) => boolean) {
  const { craterIndex, xMm, yMm } = plate.craters;
  const kept = (_: number, i: number) => keep(craterIndex[i]);
  plate.craters = { craterIndex: craterIndex.filter(kept), xMm: xMm.filter(kept), yMm: yMm.filter(kept) };
}

/** Moves every star and crater of a plate to `place(x, y)`. */
export function warpPlate(plate: any, place: (x: number, y: number) => number[]) {
  for (const star of plate.stars) [star.xMm, star.yMm] = place(star.xMm, star.yMm);
  const { xMm, yMm } = plate.craters;
  for (let i = 0; i < xMm.length; i++) [xMm[i], yMm[i]] = place(xMm[i], yMm[i]);
}

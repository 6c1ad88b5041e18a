import { mean } from "../maths/averages.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { refract } from "../sky/refraction.js";
import { standardOf, type TangentPlane, type Vec2 } from "../sky/tangent-plane.js";
import { secondsBetween } from "../time/instant.js";
import { lengthOf, minus } from "./affine.js";
import type { Circumstances } from "./circumstances.js";
import { arcsecText, type Item, type Policy, type Rejection, type Ruling } from "./policy.js";
import { rejectionsOf, screen, type Verdict } from "./snooping.js";

export interface FlashMotion {
  fromMiddleS: number;
  /** Of the Moon's centre since mid-exposure, in standard coordinates. */
  motion: Vec2;
}

export interface FittedFlash extends FlashMotion, Verdict {
  item: Item;
  ruling: Ruling;
  residual: Vec2;
}

/** The telescope follows the stars, so every flash is refracted with the zenith of mid-exposure. */
export function flashMotions(
  { exposure, atmosphere, moon, moonAt }: Circumstances,
  plane: TangentPlane,
): Map<string, FlashMotion> {
  const middle = standardOf(plane, refract(atmosphere, moon.apparent));
  return new Map(
    exposure.flashes.map(({ id, clock }) => {
      const then = moonAt(clock);
      const fromMiddleS = secondsBetween(then.observer.moment.tt, moon.observer.moment.tt);
      return [id, { fromMiddleS, motion: minus(standardOf(plane, refract(atmosphere, then.apparent)), middle) }];
    }),
  );
}

/** Tests whether the flashes, with the Moon's motion taken out, put one point of the lunar plate in the same place. */
export function screenFlashes(
  flashes: readonly (FlashMotion & { item: Item; place: Vec2; sigmaRad: number })[],
  policy: Policy,
  widening: number,
): FittedFlash[] | null {
  const rulings = flashes.map(({ item }) => policy.ruling(item));
  const screened = screen<{ place: Vec2; count: number }>(
    {
      rulings,
      fewest: 1,
      fit: (used) => {
        const places = flashes.filter((_, i) => used[i]).map((flash) => flash.place);
        const along = (axis: number): number => mean(places.map((place) => place[axis]));
        return places.length === 0 ? null : { place: [along(0), along(1)], count: places.length };
      },
      misfit: (fit, i) => lengthOf(minus(flashes[i].place, fit.place)) / flashes[i].sigmaRad,
      leverage: (fit) => 1 / fit.count,
    },
    // Of two flashes that disagree, neither can be blamed.
    rulings.filter((ruling) => ruling !== "excluded").length > 2 ? widening * policy.critical(2) : Infinity,
  );
  return (
    screened &&
    flashes.map(({ item, place, fromMiddleS, motion }, i) => {
      const { used, statistic, redundancy } = screened.verdicts[i];
      return {
        used,
        statistic,
        redundancy,
        item,
        fromMiddleS,
        motion,
        ruling: rulings[i],
        residual: minus(place, screened.fit.place),
      };
    })
  );
}

export function flashRejections(flashes: readonly FittedFlash[]): Rejection[] {
  return rejectionsOf(
    flashes,
    ({ residual }) =>
      `the flash puts the Moon ${arcsecText(lengthOf(residual) / RAD_PER_ARCSEC)} from where the other flashes do: its time is misread, or its marks belong to another flash`,
  );
}

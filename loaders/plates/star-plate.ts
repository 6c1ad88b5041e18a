import type { Campaign, PlatePoint, Star } from "../campaign/types.js";
import { mean, median } from "../maths/averages.js";
import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, unit, type Vec3 } from "../maths/vector.js";
import { refract } from "../sky/refraction.js";
import { apparentStar, starSigmaRad } from "../sky/stars.js";
import { directionOfEquatorial, type TangentPlane, type Vec2 } from "../sky/tangent-plane.js";
import { cofactorAt, distortion, lengthOf, mapped, meanScale, measuredOf, minus } from "./affine.js";
import type { Circumstances } from "./circumstances.js";
import { type Lens, perfectLens, undistort } from "./lens.js";
import { arcsecText, type Item, type Policy, type Rejection } from "./policy.js";
import { type FittedPoint, rejectionsOf, screen } from "./snooping.js";
import { fitPlate, type PlateSolution, solvePlate } from "./turner.js";

/** A measured star and where it stood in the sky. */
export interface SightedStar {
  star: Star;
  measuredMm: Vec2;
  /** The measurement's own error, where its table gives one. */
  sigmaMm?: number;
  apparent: Vec3;
  observed: Vec3;
}

/** The stars of one plate and its constants. `solution.cofactor` is a variance, in radians squared. */
export interface StarFit {
  solution: PlateSolution;
  /** The distortion that was taken out of the measured places before `solution` was fitted. */
  lens: Lens;
  stars: (FittedPoint & { sighted: SightedStar; sigmaRad: number })[];
}

export function sightStars(
  points: readonly PlatePoint[],
  { stars }: Campaign,
  { observer, atmosphere }: Circumstances,
): SightedStar[] {
  return points.map((point) => {
    const star = stars.get(point.id);
    if (!star) throw new Error(`The campaign measures star ${point.id} but does not list it.`);
    const apparent = apparentStar(star, observer);
    return {
      star,
      measuredMm: measuredOf(point),
      sigmaMm: point.sigmaMm,
      apparent,
      observed: refract(atmosphere, apparent),
    };
  });
}

/** Unlike the mean, one wrongly named star cannot move it. */
export function medianDirection(directions: readonly Vec3[]): Vec3 {
  const along = (axis: number): number => median(directions.map((direction) => direction[axis]));
  return unit([along(0), along(1), along(2)]);
}

/** A rough centre farther than this from the stars is no help as a start. */
const FARTHEST_START_RAD = 10 * RAD_PER_DEG;

function startOf({ exposure }: Circumstances, stars: readonly SightedStar[]): { optical: Vec2; rough: Vec3 } {
  const amongStars = medianDirection(stars.map((star) => star.observed));
  const given = exposure.centreOnSky && directionOfEquatorial(exposure.centreOnSky);
  const meanMm = (axis: number): number => mean(stars.map((star) => star.measuredMm[axis]));
  return {
    optical: exposure.centreOnPlate ? measuredOf(exposure.centreOnPlate) : [meanMm(0), meanMm(1)],
    rough: given && angleBetweenRad(given, amongStars) < FARTHEST_START_RAD ? given : amongStars,
  };
}

/** Plate scale from the separations of stars, so that weights do not rest on the declared focal length. */
function roughScaleRadPerMm(stars: readonly SightedStar[]): number {
  const ratios = stars.map(({ observed, measuredMm }, i) => {
    const other = stars[(i + 1) % stars.length];
    return angleBetweenRad(observed, other.observed) / lengthOf(minus(measuredMm, other.measuredMm));
  });
  return median(ratios.filter(Number.isFinite));
}

export interface StarOptions {
  sigmaMm: number;
  policy: Policy;
  widening: number;
  lens?: Lens;
  plane?: TangentPlane;
}

/** Solves a plate from its stars, without their blunders. With `plane` the tangent point is fixed (equation 2). */
export function fitStars(
  stars: readonly SightedStar[],
  circumstances: Circumstances,
  { sigmaMm, policy, widening, lens, plane }: StarOptions,
): StarFit | null {
  if (stars.length < 3) return null;
  const items = stars.map(({ star }): Item => ({
    exposure: circumstances.exposure.id,
    kind: "star",
    id: star.id,
    flash: null,
  }));
  const rulings = items.map((item) => policy.ruling(item));
  const measured = stars.map(({ measuredMm }) => (lens ? undistort(lens, measuredMm) : measuredMm));
  const observed = stars.map((star) => star.observed);
  const listSigmasRad = stars.map(({ star }) => starSigmaRad(star, circumstances.observer.moment.tt));
  const { optical, rough } = startOf(circumstances, stars);
  const residualOf = (fit: PlateSolution, i: number): Vec2 => minus(mapped(fit.map, measured[i]), fit.standard[i]);

  const screenAt = (scaleRadPerMm: number): StarFit | null => {
    const sigmasRad = listSigmasRad.map((listRad, i) =>
      Math.hypot(listRad, (stars[i].sigmaMm ?? sigmaMm) * scaleRadPerMm),
    );
    const screened = screen<PlateSolution>(
      {
        rulings,
        fewest: 3,
        fit: (used) => {
          const weights = sigmasRad.map((sigma, i) => (used[i] ? 1 / (sigma * sigma) : 0));
          return plane
            ? fitPlate(measured, observed, weights, plane)
            : solvePlate(measured, observed, weights, optical, rough);
        },
        misfit: (fit, i) => lengthOf(residualOf(fit, i)) / sigmasRad[i],
        leverage: (fit, i) => cofactorAt(fit.cofactor, measured[i]) / sigmasRad[i] ** 2,
        implausibility: (fit) => distortion(fit.map),
      },
      widening * policy.critical(2),
    );
    if (!screened) return null;
    const { fit, verdicts } = screened;
    const fitted = verdicts.map(({ used, statistic, redundancy }, i) => ({
      used,
      statistic,
      redundancy,
      item: items[i],
      ruling: rulings[i],
      measuredMm: stars[i].measuredMm,
      sigmaRad: sigmasRad[i],
      standard: mapped(fit.map, measured[i]),
      residual: residualOf(fit, i),
      sighted: stars[i],
    }));
    const used = measured.filter((_, i) => verdicts[i].used);
    return { solution: fit, lens: lens ?? perfectLens(optical, used), stars: fitted };
  };

  const roughScale = roughScaleRadPerMm(stars);
  const first = screenAt(roughScale);
  // Wrongly named stars can spoil the rough scale.
  const fittedScale = first ? meanScale(first.solution.map) : roughScale;
  return Math.abs(fittedScale / roughScale - 1) > 0.01 ? screenAt(fittedScale) : first;
}

/** Why a plate's stars cannot be trusted to tie it to the sky; null if they can. */
export function starPlateFault(stars: readonly SightedStar[], fit: StarFit | null): string | null {
  if (stars.length < 3) return `has too few stars (${stars.length}; a plate needs 3)`;
  if (!fit) return "has no solution: its usable stars are collinear, too few or wrongly identified";
  const tested = fit.stars.filter((star) => star.ruling !== "excluded");
  const used = tested.filter((star) => star.used).length;
  // Any three stars fit, so three survivors of five or more prove nothing.
  if (2 * used < tested.length || (used === 3 && tested.length > 4))
    return `has stars that disagree: only ${used} of ${tested.length} fit one solution`;
  if (distortion(fit.solution.map) > 0.1)
    return "has stars that fit only a badly stretched plate, so they are wrongly identified or collinear";
  return null;
}

export function starRejections({ stars }: StarFit): Rejection[] {
  return rejectionsOf(
    stars,
    ({ residual }) =>
      `the star is ${arcsecText(lengthOf(residual) / RAD_PER_ARCSEC)} from where the plate's other stars put it: misidentified, mismeasured or wrong in the list`,
  );
}

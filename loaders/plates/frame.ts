import type { Plate, Sigmas } from "../campaign/types.js";
import { indices } from "../maths/averages.js";
import { kronecker, propagate, scaled, type Square, times } from "../maths/small.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../maths/units.js";
import { CraterProjector, standardPerSky } from "../sky/crater-projector.js";
import { refract } from "../sky/refraction.js";
import { standardOf, type TangentPlane, tangentPlaneAt, type Vec2 } from "../sky/tangent-plane.js";
import {
  type Affine,
  type AffineFit,
  basisChange,
  fitAffine,
  inverted,
  lengthOf,
  mapped,
  meanScale,
  measuredOf,
  minus,
} from "./affine.js";
import type { Circumstances } from "./circumstances.js";
import { type LensModel, type Optics, perfectLens } from "./lens.js";
import { consensus } from "./snooping.js";
import type { StarFit } from "./star-plate.js";
import type { Tie } from "./tie.js";

/**
 * What stars and marks say of a frame's six corrections q, which move its standard coordinates by
 * ΔX = q₀ + q₁u + q₂v and ΔY = q₃ + q₄u + q₅v arcseconds, where (u, v) is the place on the disc in lunar radii.
 * Each part is a 6×6 covariance.
 */
export interface FramePrior {
  stars: Square;
  marks: Square;
  moonRa: Square;
  moonDec: Square;
  /** q takes `jacobian` times six numbers of unit variance that all exposures of one calibration share. */
  calibration: { id: string; jacobian: Square } | null;
}

/** One exposure's view of the Moon, on the sky. Everything that the adjustment knows of plates is here. */
export interface Frame {
  circumstances: Circumstances;
  plate: Plate;
  plane: TangentPlane;
  /** But for the distortion. */
  toStandard: Affine;
  /** The distortion that the stars found, with the model that they call for. Without stars, none yet. */
  optics: Optics & { model: LensModel; stars: StarFit | null };
  /** The Moon's refracted centre, in standard coordinates. */
  centre: Vec2;
  radiusRad: number;
  /** ∂(X, Y)/∂(α cos δ, δ) at the Moon, row by row. */
  perSky: readonly number[];
  /** Of a crater or limb point that has no sigma of its own. */
  craterSigmaArcsec: number;
  projector: CraterProjector;
  /** Null for a starless photograph. */
  prior: FramePrior | null;
}

function frameOf(
  circumstances: Circumstances,
  plate: Plate,
  plane: TangentPlane,
  toStandard: Affine,
  sigma: Sigmas,
  optics: Frame["optics"],
): Frame {
  const { moon, atmosphere } = circumstances;
  return {
    circumstances,
    plate,
    plane,
    toStandard,
    optics,
    centre: standardOf(plane, refract(atmosphere, moon.apparent)),
    radiusRad: Math.asin(MOON_RADIUS_KM / moon.distanceKm),
    perSky: standardPerSky(plane, atmosphere, moon.apparent),
    craterSigmaArcsec: (sigma.craterMm * meanScale(toStandard)) / RAD_PER_ARCSEC,
    projector: new CraterProjector(moon, atmosphere, plane),
    prior: null,
  };
}

/** A frame tied to stars: on one plate with them if `tie` is null. */
export function tiedFrame(
  circumstances: Circumstances,
  stars: StarFit,
  model: LensModel,
  tie: Tie | null,
  sigma: Sigmas,
): Frame {
  const { exposure } = circumstances;
  const starPlate = stars.solution;
  const optics = { lens: stars.lens, map: starPlate.map, model, stars };
  const plate = tie ? exposure.lunarPlate : exposure.starPlate;
  const frame = frameOf(circumstances, plate, starPlate.plane, tie ? tie.toStandard : starPlate.map, sigma, optics);
  const { centre, radiusRad, perSky } = frame;

  const toDisc = scaled(basisChange([radiusRad, 0, centre[0], 0, radiusRad, centre[1]]), 1 / RAD_PER_ARCSEC);
  const inBothAxes = (covariance: Square): Square => kronecker([1, 0, 0, 1], propagate(toDisc, covariance));
  const shiftAlong = (x: number, y: number, sigmaArcsec: number): Square =>
    kronecker([x * x, x * y, x * y, y * y], Float64Array.of(sigmaArcsec ** 2, 0, 0, 0, 0, 0, 0, 0, 0));
  frame.prior = {
    stars: inBothAxes(propagate(basisChange(inverted(starPlate.map)), starPlate.cofactor)),
    marks: inBothAxes(tie ? tie.markCovariance : new Float64Array(9)),
    moonRa: shiftAlong(perSky[0], perSky[2], sigma.moonRaArcsec),
    moonDec: shiftAlong(perSky[1], perSky[3], sigma.moonDecArcsec),
    calibration:
      tie && exposure.calibration !== null
        ? { id: exposure.calibration, jacobian: kronecker(tie.calibrationTurn, times(toDisc, tie.calibrationFactor)) }
        : null,
  };
  return frame;
}

/** The start needs no more craters than this. */
const MOST_STARTING_CRATERS = 200;

/** A starless photograph, placed by the approximate craters; null if it has too few. */
export function starlessFrame(circumstances: Circumstances, approximateKm: Float64Array, sigma: Sigmas): Frame | null {
  const { exposure, moon, atmosphere } = circumstances;
  const plate = exposure.lunarPlate.craters.xMm.length > 0 ? exposure.lunarPlate : exposure.starPlate;
  const { craterIndex, xMm, yMm } = plate.craters;
  const plane = tangentPlaneAt(refract(atmosphere, moon.apparent));
  const projector = new CraterProjector(moon, atmosphere, plane);
  const step = Math.ceil(xMm.length / MOST_STARTING_CRATERS);
  const sample = indices(xMm.length).filter((i) => i % step === 0);
  const measured = sample.map((i): Vec2 => [xMm[i], yMm[i]]);
  const computed = sample.map((i): Vec2 => {
    const at = 3 * craterIndex[i];
    projector.project(approximateKm[at], approximateKm[at + 1], approximateKm[at + 2]);
    return [projector.x, projector.y];
  });
  const fit = (used: readonly boolean[]): AffineFit | null => fitAffine(measured, computed, used.map(Number));
  const misfitKm = (trial: AffineFit, i: number): number =>
    lengthOf(minus(mapped(trial.map, measured[i]), computed[i])) * moon.distanceKm;
  // Approximate places are seldom out by 10 km, and a wrongly named crater seldom by less.
  const start = fit(consensus({ rulings: sample.map(() => "tested"), fewest: 3, fit, misfit: misfitKm }, 10));
  if (!start) return null;
  const moonMm = mapped(inverted(start.map), [0, 0]);
  const centreMm = exposure.centreOnPlate ? measuredOf(exposure.centreOnPlate) : moonMm;
  const lens = perfectLens(centreMm, [moonMm], MOON_RADIUS_KM / moon.distanceKm / meanScale(start.map));
  return frameOf(circumstances, plate, plane, start.map, sigma, { lens, map: start.map, model: "none", stars: null });
}

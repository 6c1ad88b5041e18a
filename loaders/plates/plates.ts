import { sigmasOfExposure } from "../campaign/equipment.js";
import type { Campaign } from "../campaign/types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad } from "../maths/vector.js";
import type { Almanac } from "../sky/ephemeris.js";
import { principalOfSelenographic } from "../sky/moon.js";
import { LARGEST_ZENITH_DISTANCE_DEG } from "../sky/refraction.js";
import type { Mark } from "./calibration.js";
import { type Circumstances, circumstancesOf } from "./circumstances.js";
import { flashRejections } from "./flashes.js";
import { type Frame, starlessFrame, tiedFrame } from "./frame.js";
import { fitLimb, type Limb, limbRejections } from "./limb.js";
import { allowedOffsetArcsec, clockErrorS, displacementReason, type Placement, placementOf } from "./placement.js";
import { EXCLUDED, exposureItem, type Policy, type Rejection } from "./policy.js";
import { withExcessScatter } from "./snooping.js";
import { medianDirection, starRejections } from "./star-plate.js";
import { solveStarPlates, type StarStage } from "./star-stage.js";
import { isTie, markRejections, tieAll } from "./tie-stage.js";
import type { Tie } from "./tie.js";

/** One exposure after its plates are reduced. */
export interface ReducedExposure {
  circumstances: Circumstances;
  stars: StarStage;
  marks: Mark[];
  tie: Tie | null;
  /** Null for a calibration, and for an exposure that is left out. */
  frame: Frame | null;
  limb: Limb | null;
  placement: Placement | null;
  /** Why it is left out. */
  fault: string | null;
  /** Set where it is left out because its Moon is far from its place. */
  clockErrorS: number | null;
  /** Of its stars, marks, flashes and limb points. */
  rejections: Rejection[];
}

export interface Plates {
  exposures: ReducedExposure[];
  /** The crater list on the principal axes, three numbers a crater. */
  approximateKm: Float64Array;
}

/** Some ten minutes of the Moon's motion. Nearer than this, the adjustment's own tests decide. */
const FARTHEST_MOON_ARCSEC = 300;

/** Of the Moon, or of the stars on a calibration. */
export function zenithDistanceDeg({ exposure, observer, moon }: Circumstances, { sighted }: StarStage): number | null {
  if (exposure.kind === "calibration" && sighted.length === 0) return null;
  const target =
    exposure.kind === "calibration" ? medianDirection(sighted.map((star) => star.apparent)) : moon.apparent;
  return angleBetweenRad(observer.zenith, target) / RAD_PER_DEG;
}

function horizonFault(circumstances: Circumstances, stars: StarStage): string | null {
  const zenithDeg = zenithDistanceDeg(circumstances, stars) ?? 0;
  if (zenithDeg <= LARGEST_ZENITH_DISTANCE_DEG) return null;
  const what = circumstances.exposure.kind === "calibration" ? "its stars are" : "the Moon is";
  const where =
    zenithDeg > 90 ? `${(zenithDeg - 90).toFixed(0)}° below the horizon` : "too low for the refraction model";
  return `${what} ${where} at that time: check the time, its zone and the site's longitude and latitude`;
}

/** Puts every plate on the sky: stars, then calibrations, then the marks' tie, then the limb. */
export function reducePlates(campaign: Campaign, almanac: Almanac, policy: Policy): Plates {
  const approximateKm = new Float64Array(3 * campaign.craters.length);
  campaign.craters.forEach((crater, i) =>
    approximateKm.set(principalOfSelenographic(crater, almanac.ephemeris.meanEarthFromPrincipal), 3 * i),
  );

  const all = circumstancesOf(campaign, almanac);
  const stars = solveStarPlates(campaign, all, policy);
  const faults = all.map((circumstances, i) =>
    policy.ruling(exposureItem(circumstances.exposure.id)) === "excluded"
      ? EXCLUDED
      : (horizonFault(circumstances, stars[i]) ?? stars[i].fault),
  );
  const markStages = tieAll(all, stars, faults, { settings: campaign.settings, policy });

  const exposures = all.map((circumstances, i): ReducedExposure => {
    const [{ star, lunar }, stage, { kind }] = [stars[i], markStages[i], circumstances.exposure];
    const sigma = sigmasOfExposure(campaign.settings, circumstances.exposure);
    const marked = typeof stage === "string" ? null : stage;
    const tie = isTie(stage) ? stage : null;
    let fault = typeof stage === "string" ? stage : faults[i];
    let frame: Frame | null = null;
    if (!fault && kind === "moon" && star) frame = tiedFrame(circumstances, star, stars[i].model, tie, sigma);
    if (!fault && kind === "photograph") {
      frame = starlessFrame(circumstances, approximateKm, sigma);
      if (!frame) fault = "it has too few craters: a starless photograph needs 3 that are not collinear";
    }
    const placement = frame?.prior ? placementOf(frame, approximateKm) : null;
    let errorS: number | null = null;
    if (
      frame &&
      placement?.offDisc &&
      placement.offsetArcsec > FARTHEST_MOON_ARCSEC + allowedOffsetArcsec(sigma, circumstances.exposure)
    ) {
      errorS = clockErrorS(frame, placement.observed, 0);
      [fault, frame] = [displacementReason(placement.offsetArcsec, errorS), null];
    }
    const rejections = [
      ...[star, lunar].flatMap((fit) => (fit ? starRejections(fit) : [])),
      ...(marked ? markRejections(marked) : []),
      ...(tie ? [...tie.unusable, ...flashRejections(tie.flashes)] : []),
    ];
    return {
      circumstances,
      stars: stars[i],
      marks: marked?.marks ?? [],
      tie,
      frame,
      limb: null,
      placement,
      fault,
      clockErrorS: errorS,
      rejections,
    };
  });

  const limbs = withExcessScatter(
    (widening) => exposures.map(({ frame }) => (frame?.prior ? fitLimb(frame, policy, widening) : null)),
    (fits) => fits.flatMap((limb) => limb?.points ?? []),
    1,
  );
  limbs.forEach((limb, i) => {
    exposures[i].limb = limb;
    if (limb) exposures[i].rejections.push(...limbRejections(limb));
  });
  return { exposures, approximateKm };
}

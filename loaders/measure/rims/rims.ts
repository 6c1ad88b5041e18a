import type { Crater } from "../../campaign/types.js";
import { binned, bilinear, boxAround, onGrid, quantiles, storedOf } from "../image/image.js";
import type { Alignment } from "../match/align.js";
import { type MeasuredCrater, type MeasuredCraters, rimTracer } from "../match/measured-craters.js";
import { litScene, type Observation, refusal } from "../observation.js";
import type { Disc } from "../register/disc.js";
import { kmPerPixel, mapThrough } from "../register/register.js";
import { scatterAboutCubic } from "../scatter.js";
import { candidatesOf, LEAST_DIAMETER_PX, MOST_DIAMETER_KM } from "./candidates.js";
import { centreErrorPx, diameterErrorKm } from "./errors.js";
import { fitCandidate } from "./fit-candidate.js";
import { withFittedPsf } from "./psf.js";

/** Coarser than the first, only craters too wide to be round are resolved. Rims do well up to the second. */
const COARSEST_KM_PER_PX = 2.5;
const SHARP_KM_PER_PX = 1.5;
const SHARP_PSF_KM = 3;
/** A rim is kept if its own error is under this, or under this many times what seeing does to every crater. */
const WORST_ERROR_KM = 0.48;
const WORST_OVER_SEEING = 1.3;
/** A picture on which a long list gives fewer rims than a plate needs shows none: those few are chance. */
const [LEAST_RIMS, LEAST_SHARE] = [12, 0.02];

const USE_TERRAIN = "Measure it with --match terrain, or take a sharper picture.";

/** Throws an `InputError` for a picture that cannot resolve rims. */
export function checkScaleForRims(observation: Observation, disc: Disc): void {
  if (kmPerPixel(disc) <= COARSEST_KM_PER_PX) return;
  const message =
    `at ${kmPerPixel(disc).toFixed(1)} km a pixel it is too coarse for --match rims, which needs ` +
    `${COARSEST_KM_PER_PX} km a pixel or finer, and does best below ${SHARP_KM_PER_PX}. ${USE_TERRAIN}`;
  throw refusal(observation, "picture-too-coarse", message);
}

/** For terrain matching: a notice, where the picture would serve for rims. */
export function rimsAdvice({ moon, photo, photometry, earthlit }: Alignment): MeasuredCraters["problems"] {
  const kmPerPx = kmPerPixel(moon);
  if (earthlit || kmPerPx > SHARP_KM_PER_PX || photometry.psfSigmaPx * photo.stepPx * kmPerPx > SHARP_PSF_KM) return [];
  const message =
    `at ${kmPerPx.toFixed(1)} km a pixel it is sharp enough for --match rims, which measures fewer craters, ` +
    "but locates each on the picture by its own rim, and copies no relief from the terrain.";
  return [{ severity: "notice", topic: "picture-rims", message }];
}

/** Locates each resolved crater of the list by its own rim. Throws an `InputError` if the picture shows none. */
export function cratersByRims(
  observation: Observation,
  aligned: Alignment,
  craters: readonly Crater[],
): MeasuredCraters {
  const { moon, photo, photometry, geometry, ties } = aligned;
  const scene = litScene(geometry, aligned.earthlit);
  const map = mapThrough(moon, scene, ties, 0.05) ?? aligned.map;
  const candidates = candidatesOf(craters, scene, map).filter(
    ({ pixel }) => bilinear(photo.mask, ...onGrid(photo, pixel)) === 1,
  );
  const around = binned(observation.picture, 4, boxAround(observation.picture, [moon.xPx, moon.yPx], moon.radiusPx));
  const [black] = quantiles(around.values, [0.01]);
  const startPx = Math.max(1, 0.7 * photometry.psfSigmaPx * photo.stepPx);
  const picture = withFittedPsf(observation.picture, black, candidates, startPx);

  // Seeing moves a whole crater, which no fit to that crater can show.
  const seeingPx = scatterAboutCubic(geometry, ties).scatterPx;
  const worstPx = Math.max(WORST_ERROR_KM / kmPerPixel(moon), WORST_OVER_SEEING * seeingPx);
  const points = candidates.flatMap((candidate): MeasuredCrater[] => {
    const { cutout, fit } = fitCandidate(picture, candidate) ?? {};
    const errorPx = cutout && fit ? centreErrorPx(cutout, fit) : Infinity;
    if (!cutout || !fit || !(errorPx < worstPx)) return [];
    const { crater, pointKm } = candidate;
    const size = { diameterKm: fit.diameterKm, sigmaDiameterKm: diameterErrorKm(fit) };
    return [{ crater, pointKm, pixel: storedOf(cutout, fit.pixel), sigmaPx: Math.hypot(errorPx, seeingPx), size }];
  });

  if (candidates.length === 0) {
    const sizes = `${(LEAST_DIAMETER_PX * kmPerPixel(moon)).toFixed(1)} to ${MOST_DIAMETER_KM} km across`;
    const message = `no listed crater of ${sizes} is lit and in view on it, so it has no rim to fit. ${USE_TERRAIN}`;
    throw refusal(observation, "picture-no-rims", message);
  }
  if (points.length < Math.min(LEAST_RIMS, LEAST_SHARE * candidates.length)) {
    const found = `a clear rim was found for ${points.length} of the listed craters in view, which number ${candidates.length}`;
    throw refusal(observation, "picture-no-rims", `it is too soft or noisy for --match rims: ${found}. ${USE_TERRAIN}`);
  }
  return { measuredBy: "rim", patchRadiusPx: null, points, rimOf: rimTracer({ map }, scene), problems: [] };
}

import { RAD_PER_ARCSEC } from "../maths/units.js";
import { shifted } from "../time/instant.js";
import type { Alignment } from "./match/align.js";
import type { MeasuredCraters } from "./match/measured-craters.js";
import type { MeasuredPicture } from "./measured-picture.js";
import type { Observation } from "./observation.js";
import { kmPerPixel } from "./register/register.js";
import { scatterAboutCubic } from "./scatter.js";
import type { StarTie } from "./stars/tie.js";
import { checkAltitude } from "./time/checks.js";
import type { Timed } from "./time/timing.js";

/** Fewer craters than this leave a cubic too little to miss, so the scatter is that of the terrain's ties. */
const FEWEST_FOR_SCATTER = 30;

/** Gathers the stages' results into what a campaign needs of one exposure. */
export function exposureOf(
  observation: Observation,
  aligned: Alignment,
  craters: MeasuredCraters,
  starTie: StarTie,
  { timing, problems }: Timed,
): Omit<MeasuredPicture, "views" | "overlayJpeg"> {
  const geometry = observation.geometryAt(shifted(timing.utc, timing.clockCorrectionS, "UTC"));
  checkAltitude(observation, geometry);
  const { measuredBy, patchRadiusPx, points } = craters;
  const kmPerPx = kmPerPixel(aligned.moon);
  return {
    timing,
    measuredBy,
    patchRadiusPx,
    craters: points.map(({ crater, pixel: [xPx, yPx], sigmaPx, size }) => ({
      id: crater.id,
      xPx,
      yPx,
      sigmaPx,
      ...size,
    })),
    stars: starTie.stars,
    siteMissKm: starTie.siteMissKm,
    kmPerPx,
    arcsecPerPx: kmPerPx / geometry.view.distanceKm / RAD_PER_ARCSEC,
    mirrored: aligned.map.mirrored,
    scatterPx: scatterAboutCubic(geometry, points.length < FEWEST_FOR_SCATTER ? aligned.ties : points).scatterPx,
    towardsObserver: geometry.scene.axes[2],
    problems: [...problems, ...starTie.problems, ...craters.problems],
  };
}

import { determinant, distortion, mapped } from "../plates/affine.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { tiedFrames } from "./moon/tied-frames.js";
import { listedPlaces, sampleOf } from "./places.js";
import type { Study } from "./study.js";
import { type Finding, scopeOf } from "./trial.js";
import { trimmedFit } from "./trimmed-fit.js";

const FRAMES = 9;
const CRATERS = 20;
/** Libration stretches a patch near the limb; a frame that is stretched more than this has no say. */
const MOST_STRETCH = 0.3;

/** Stars tell the sky's east from its west, so among them a list with a sign reversed shows as a mirror image. */
export function mirroredList(study: Study): Finding | null {
  const places = listedPlaces(study);
  const tied = tiedFrames(study);
  const maps = tied
    .filter((_, i) => i % Math.ceil(tied.length / FRAMES) === 0)
    .flatMap(({ frame: { plate, toStandard } }) => {
      const { measuredMm, placesKm } = sampleOf(plate.craters, places, CRATERS);
      const onMoon = placesKm.map(([, east, north]): Vec2 => [east, north]);
      const onSky = measuredMm.map((point) => mapped(toStandard, point));
      const fit = onMoon.length > 3 ? trimmedFit(onMoon, onSky) : null;
      return fit && distortion(fit.map) < MOST_STRETCH ? [fit.map] : [];
    });
  // The Moon's east is towards the sky's west, and its north within 25° of the sky's.
  const mirrored = maps.filter((map) => determinant(map) > 0);
  if (mirrored.length === 0 || mirrored.length < 0.75 * maps.length) return null;
  const suspect = mirrored[0][4] > 0 ? "west_positive" : "south_positive";
  const trial = { suspect, scope: scopeOf(study.campaign.exposures), estimate: null, sigma: null } as const;
  return { trials: [trial], rivals: [], gross: true };
}

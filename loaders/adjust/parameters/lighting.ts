import { type Crater, RIM } from "../../campaign/types.js";
import { indices } from "../../maths/averages.js";
import { RAD_PER_ARCSEC } from "../../maths/units.js";
import { addScaled, dot, unit } from "../../maths/vector.js";
import { type MeasurementPartials, type ParameterBlock, weightOf } from "./block.js";
import type { Placed } from "./viewpoint.js";

/**
 * A camera's tone curve and a worn crater's shape move a fitted rim towards the Sun or away from it: by so much for a
 * crater of the usual radius, and by a share of any further radius. The sizes are those found on three real pictures.
 */
const SIGMA_KM = 0.1;
const SIGMA_SHARE = 0.025;
const USUAL_RADIUS_KM = 5;

function partialsOn({ adjustment, placeKm }: Placed, craters: readonly Crater[], frame: number): MeasurementPartials {
  const { frames, byFrame, byCrater } = adjustment.measurements;
  const { plate, projector, circumstances } = frames[frame];
  const { towardsSun } = circumstances.moon;
  projector.project(0, 0, 0);
  const perKm = Array.from(projector.partials, (partial) => partial / RAD_PER_ARCSEC);
  return (m, add) => {
    const [point, crater] = [m - byFrame.start[frame], byCrater.groupOf[m]];
    if (plate.craters.method?.[point] !== RIM) return;
    const up = unit([placeKm[3 * crater], placeKm[3 * crater + 1], placeKm[3 * crater + 2]]);
    // Not a unit vector: under a high Sun there is no side to prefer.
    const sunward = addScaled(towardsSun, up, -dot(towardsSun, up));
    const [x, y] = [0, 3].map((row) => dot([perKm[row], perKm[row + 1], perKm[row + 2]], sunward));
    const diameterKm = craters[crater].diameterKm ?? (plate.craters.diameterKm?.[point] || 2 * USUAL_RADIUS_KM);
    const ofSizeKm = SIGMA_SHARE * (diameterKm / 2 - USUAL_RADIUS_KM);
    add(0, SIGMA_KM * x, SIGMA_KM * y);
    add(1, ofSizeKm * x, ofSizeKm * y);
  };
}

/**
 * The bias of the lighting on rims: one block that all pictures share, and one for each. The same craters under
 * another Sun determine it, as control does; what stays undetermined goes into the errors.
 */
export function lightingBlocks(placed: Placed, craters: readonly Crater[]): ParameterBlock[] {
  const { frames } = placed.adjustment.measurements;
  const byFrame = indices(frames.length)
    .filter((frame) => frames[frame].plate.craters.method?.includes(RIM))
    .map((frame) => [frame, partialsOn(placed, craters, frame)] as const);
  const groups = byFrame.length > 0 ? [byFrame, ...byFrame.map((one) => [one])] : [];
  return groups.map((group) => ({
    source: "lighting",
    size: 2,
    weight: weightOf(2, 1),
    onMeasurements: new Map(group),
  }));
}

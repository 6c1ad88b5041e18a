import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../../maths/units.js";
import type { Circumstances } from "../../plates/circumstances.js";
import type { Frame } from "../../plates/frame.js";
import { CraterProjector } from "../../sky/crater-projector.js";
import type { MoonView } from "../../sky/moon.js";
import type { Linearisation } from "../linearise.js";
import { type MeasurementPartials, type ParameterBlock, weightOf } from "./block.js";

/** An adjustment, and roughly where its craters are. */
export type Placed = Pick<Linearisation, "adjustment" | "placeKm">;

/** Parameters that change when or from where the Moon is seen. */
export interface Viewpoint {
  source: string;
  /** The Moon after a `step` in each parameter. */
  views(circumstances: Circumstances, step: number): MoonView[];
  step: number;
}

/** A change of libration that moves no crater by this much of its sigma is left out, since it costs time. */
const NEGLIGIBLE = 0.02;

/** Moves are in arcseconds for a unit of the parameter. */
interface Change {
  /** Of the Moon's centre. */
  shift: readonly [number, number];
  /** Of the limb against the centre. */
  spread: number;
  /** ∂move/∂(x, y, z) of a crater, row by row. */
  perKm: Float64Array;
}

/** The stars stay as they are, so the plane and the zenith do too. Over the Moon the change is linear to a part in 100. */
function changeOf({ projector, plane, circumstances }: Frame, view: MoonView, step: number): Change {
  const other = new CraterProjector(view, circumstances.atmosphere, plane);
  projector.project(0, 0, 0);
  other.project(0, 0, 0);
  const shift = [
    (other.x - projector.x) / RAD_PER_ARCSEC / step,
    (other.y - projector.y) / RAD_PER_ARCSEC / step,
  ] as const;
  const perKm = other.partials.map((partial, i) => (partial - projector.partials[i]) / RAD_PER_ARCSEC / step);
  return { shift, spread: MOON_RADIUS_KM * Math.hypot(...perKm), perKm };
}

/** The Moon's shift among the stars goes to a frame's corrections, and its turn to the measurements. */
export function viewpointBlock(
  { adjustment, placeKm }: Placed,
  frames: readonly number[],
  { source, views, step }: Viewpoint,
  size: number,
  sigma: number,
): ParameterBlock {
  const { measurements } = adjustment;
  const [onFrames, onMeasurements] = [new Map<number, Float64Array>(), new Map<number, MeasurementPartials>()];
  for (const index of frames) {
    const frame = measurements.frames[index];
    const changes = views(frame.circumstances, step).map((view) => changeOf(frame, view, step));
    if (frame.prior) {
      const jacobian = new Float64Array(6 * size);
      changes.forEach(({ shift }, i) => ([jacobian[i], jacobian[3 * size + i]] = shift));
      onFrames.set(index, jacobian);
    }
    if (changes.every(({ spread }) => spread * sigma < NEGLIGIBLE * frame.craterSigmaArcsec)) continue;
    onMeasurements.set(index, (m, add) => {
      const at = 3 * measurements.byCrater.groupOf[m];
      const x = placeKm[at];
      const y = placeKm[at + 1];
      const z = placeKm[at + 2];
      for (let i = 0; i < size; i++) {
        const { perKm: p } = changes[i];
        add(i, p[0] * x + p[1] * y + p[2] * z, p[3] * x + p[4] * y + p[5] * z);
      }
    });
  }
  return { source, size, weight: weightOf(size, sigma), onFrames, onMeasurements };
}

import type { Exposure } from "../campaign/types.js";
import { rotate } from "../maths/vector.js";
import { type Lamp, mountPlate, placeLamps } from "./instrument.js";
import { DEFAULT_LIMITS } from "./limits.js";
import { observerOf } from "./observable.js";
import { CALIBRATION_STARS, type CalibrationShot } from "./schedule.js";
import { aim, EMPTY_PLATE, logOf, measureMarks, measureStars, type Stage, truthOf } from "./shot.js";
import type { TrueExposure } from "./truth.js";

export interface SimulatedCalibration {
  exposure: Exposure;
  truth: TrueExposure;
  lamps: { star: Lamp[]; lunar: Lamp[] };
}

/** Both plates at rest on one star field. The small lunar plate takes the stars nearest the centre. */
export function simulateCalibration(stage: Stage, id: string, { utc, field }: CalibrationShot): SimulatedCalibration {
  const { observatory, options, random } = stage;
  const observer = observerOf(observatory, utc);
  const shot = aim(stage, id, utc, observer, rotate(observer.dateFromIcrs, field));
  const stars = observatory.stars
    .inField(field, DEFAULT_LIMITS.fieldDeg)
    .sort((a, b) => Math.hypot(...a.at) - Math.hypot(...b.at))
    .map(({ star }) => star);
  const lamps = placeLamps(random);
  const [starPlate, lunarPlate] = [0, 1].map(() => mountPlate(options.focalLengthMm, random));
  const exposure: Exposure = {
    ...logOf(shot, starPlate),
    kind: "calibration",
    calibration: null,
    starPlate: {
      ...EMPTY_PLATE,
      stars: measureStars(
        stage,
        shot,
        starPlate,
        stars.slice(stars.length >= 3 * CALIBRATION_STARS ? CALIBRATION_STARS : 0),
      ),
      marks: measureMarks(stage, shot, starPlate, lamps.star),
    },
    lunarPlate: {
      ...EMPTY_PLATE,
      stars: measureStars(stage, shot, lunarPlate, stars.slice(0, CALIBRATION_STARS)),
      marks: measureMarks(stage, shot, lunarPlate, lamps.lunar),
    },
    flashes: [],
  };
  return { exposure, truth: truthOf(shot, null), lamps };
}

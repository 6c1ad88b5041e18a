import type { Problem } from "../problems.js";
import { orientationErrorM } from "../time/scales.js";
import { type ReducedExposure, zenithDistanceDeg } from "./plates.js";
import { EXCLUDED, type Policy } from "./policy.js";

const LOW_ZENITH_DISTANCE_DEG = 75;

/** One problem for a group of exposures, at the line of the first. */
function about(
  exposures: readonly ReducedExposure[],
  severity: Problem["severity"],
  topic: string,
  message: string,
): Problem[] {
  if (exposures.length === 0) return [];
  const { id, source } = exposures[0].circumstances.exposure;
  const subject = exposures.length === 1 ? id : `${id} and ${exposures.length - 1} more`;
  return [{ severity, topic, source, message: `${subject}: ${message}` }];
}

function orientationCautions(exposures: readonly ReducedExposure[]): Problem[] {
  const doubtOf = ({ circumstances }: ReducedExposure): string | undefined => {
    const { doubt } = circumstances.observer.moment.orientation;
    return doubt
      ? circumstances.exposure.deltaTS === null
        ? doubt.substitute
        : "delta_t_s, with the pole in doubt"
      : undefined;
  };
  return [...new Set(exposures.flatMap((exposure) => doubtOf(exposure) ?? []))].flatMap((substitute) => {
    const group = exposures.filter((exposure) => doubtOf(exposure) === substitute);
    const errorsM = group.map(({ circumstances: { exposure, observer, site } }) =>
      orientationErrorM(observer.moment.orientation, exposure.clock, site),
    );
    const remedy = substitute.includes("Espenak")
      ? "No IERS file reaches before 1962: give delta_t_s in exposures.csv if you know it better"
      : "Supply a current IERS finals2000A.all or EOP C04 file as time.earth_orientation in campaign.yaml";
    const errorM = Number(Math.max(1, ...errorsM).toPrecision(2));
    const message = `the Earth-orientation table has no measured values for the date, so the reduction used ${substitute}. Star-tied positions may be out by up to ${errorM} m. ${remedy}`;
    return about(group, "warning", "earth-orientation", message);
  });
}

/** What was left out or assumed while the plates were reduced. */
export function plateCautions(all: readonly ReducedExposure[], policy: Policy): Problem[] {
  const sound = all.filter(({ fault }) => !fault);
  const starred = sound.filter(({ stars }) => stars.star);
  const uncentred = starred.filter(({ circumstances }) => !circumstances.exposure.centreOnPlate);
  const unit = uncentred[0]?.circumstances.instrument.pixelIsNominal ? "px" : "mm";
  const leftOut = all.flatMap(({ circumstances: { exposure }, fault }): Problem[] =>
    fault && fault !== EXCLUDED
      ? [
          {
            severity: "warning",
            topic: "left-out",
            source: exposure.source,
            message: `${exposure.id} is left out: ${fault}`,
          },
        ]
      : [],
  );
  return [
    ...leftOut,
    ...orientationCautions(sound),
    ...about(
      uncentred,
      "notice",
      "plate-centre",
      `with no centre_x_${unit} and centre_y_${unit}, the optical centre is taken at the stars' mean measured place. On a field of 2°, each 0.1° that this is out can move craters by 100 m or more`,
    ),
    ...about(
      starred.filter(({ circumstances }) => !circumstances.exposure.centreOnSky),
      "notice",
      "plate-centre",
      "with no centre_ra_deg and centre_dec_deg, Turner's method starts from the middle of the stars. The result does not depend on the start",
    ),
    ...about(
      starred.filter(({ stars }) => stars.star?.stars.filter((star) => star.used).length === 3),
      "warning",
      "unchecked",
      "the plate rests on three stars, so nothing checks them",
    ),
    ...about(
      sound.filter(
        ({ tie, marks }) =>
          !tie &&
          ["star", "lunar"].some((plate) => marks.filter((mark) => mark.used && mark.plate === plate).length === 3),
      ),
      "warning",
      "unchecked",
      "a plate of this calibration rests on three marks, so only other calibrations can check them",
    ),
    ...about(
      sound.filter(
        ({ tie }) =>
          tie?.flashes.length === 2 &&
          tie.flashes.every((flash) => flash.used && flash.statistic > 2 * policy.critical(2)),
      ),
      "warning",
      "unchecked",
      "its two flashes disagree, and nothing shows which is wrong. Check their times, or exclude one",
    ),
    ...about(
      sound.filter(
        ({ circumstances, stars }) => (zenithDistanceDeg(circumstances, stars) ?? 0) > LOW_ZENITH_DISTANCE_DEG,
      ),
      "warning",
      "refraction",
      `taken more than ${LOW_ZENITH_DISTANCE_DEG}° from the zenith, where the refraction model is poor`,
    ),
    ...about(
      sound.filter(({ frame, limb }) => frame && frame.plate.limb.length > 0 && !limb),
      "notice",
      "limb",
      "its limb points give no place for the Moon: that needs stars, and three points that are not collinear",
    ),
  ];
}

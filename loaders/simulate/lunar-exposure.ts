import { byId } from "../campaign/ids.js";
import type { Exposure, Flash, Plate } from "../campaign/types.js";
import { selenographicOfPrincipal, viewMoon } from "../sky/moon.js";
import { refract } from "../sky/refraction.js";
import { standardOf, type Vec2 } from "../sky/tangent-plane.js";
import type { Instant } from "../time/instant.js";
import { advanceUtc } from "../time/utc.js";
import type { SimulatedCalibration } from "./calibration.js";
import { type Lamp, type Mounting, mountPlate } from "./instrument.js";
import { measureMoon } from "./moon-image.js";
import { DEFAULT_LIMITS } from "./limits.js";
import { observerOf, starsAroundMoon } from "./observable.js";
import type { Tie } from "./options.js";
import {
  aim,
  clockReading,
  EMPTY_PLATE,
  logOf,
  measureMarks,
  measureStars,
  type Shot,
  type Stage,
  truthOf,
} from "./shot.js";
import { type TrueExposure } from "./truth.js";

const FLASHES_AFTER_S = [-24, -12, 0, 12, 24];
/** An observer does not measure every star of a rich field. */
const MOST_STARS = 40;

/** The lunar plate slides to follow the Moon, so the lamps print further back on it at every flash. */
function flashLamps(
  stage: Stage,
  shot: Shot,
  plate: Mounting,
  lamps: readonly Lamp[],
  clockErrorS: number,
): { flashes: Flash[]; marks: Plate["marks"] } {
  const moonAt = (afterS: number): Vec2 => {
    const observer = observerOf(stage.observatory, advanceUtc(shot.utc, afterS));
    const { apparent } = viewMoon(observer, stage.observatory.almanac.ephemeris);
    return standardOf(shot.plane, refract(shot.atmosphere, apparent));
  };
  const middle = moonAt(0);
  const flashes = FLASHES_AFTER_S.map((afterS, i) => {
    const id = String(i + 1);
    return { id, clock: clockReading(shot, afterS + clockErrorS + stage.faults.misreadS(shot.id, id)) };
  });
  const marks = FLASHES_AFTER_S.flatMap((afterS, i) => {
    const moon = moonAt(afterS);
    const slid: Mounting = ([x, y]) => plate([x - moon[0] + middle[0], y - moon[1] + middle[1]]);
    return measureMarks(stage, shot, slid, lamps, flashes[i].id);
  });
  return { flashes, marks: marks.sort(byId) };
}

/** One exposure of the Moon. Two plates need a calibration; the other ties take none. */
export function simulateLunarExposure(
  stage: Stage,
  id: string,
  utc: Instant<"UTC">,
  tie: Exclude<Tie, "two-plate"> | SimulatedCalibration,
): { exposure: Exposure; truth: TrueExposure } {
  const { observatory, options, random, faults } = stage;
  const { ephemeris } = observatory.almanac;
  const view = viewMoon(observerOf(observatory, utc), ephemeris);
  // Nothing on a starless photograph can show where its axis was, so it is put where the reduction assumes it.
  const shot = aim(stage, id, utc, view.observer, view.apparent, tie === "starless" ? 0 : undefined);
  const [starPlate, lunarPlate] = [0, 1].map(() => mountPlate(options.focalLengthMm, random));
  const offsetArcsec: Vec2 = [
    faults.noise.normal(faults.sigmas.moonRaArcsec),
    faults.noise.normal(faults.sigmas.moonDecArcsec),
  ];
  const [libration, subsolar] = [view.towardsObserver, view.towardsSun].map((towards) =>
    selenographicOfPrincipal(towards, ephemeris.meanEarthFromPrincipal),
  );
  const truth = truthOf(shot, { libration, subsolar, offsetArcsec });
  const limb = options.limb && tie !== "starless";
  const moon = measureMoon(stage, shot, view, tie === "single-frame" ? starPlate : lunarPlate, { offsetArcsec, limb });
  const blank = { calibration: null, starPlate: EMPTY_PLATE, lunarPlate: EMPTY_PLATE, flashes: [] };
  if (tie === "starless") {
    return {
      truth,
      exposure: { ...blank, ...logOf(shot, null), kind: "photograph", lunarPlate: { ...EMPTY_PLATE, ...moon } },
    };
  }

  const brightest = starsAroundMoon(observatory.stars, view, DEFAULT_LIMITS.fieldDeg)
    .map(({ star }) => star)
    .sort((a, b) => (a.mag ?? 0) - (b.mag ?? 0))
    .slice(0, MOST_STARS);
  const stars = measureStars(stage, shot, starPlate, brightest);
  const clockErrorS = faults.misreadS(id, null);
  const logged = { ...blank, ...logOf(shot, starPlate, clockErrorS), kind: "moon" } as const;
  if (tie === "single-frame") return { truth, exposure: { ...logged, starPlate: { ...moon, stars, marks: [] } } };

  const { flashes, marks } = flashLamps(stage, shot, lunarPlate, tie.lamps.lunar, clockErrorS);
  return {
    truth,
    exposure: {
      ...logged,
      calibration: tie.exposure.id,
      starPlate: { ...EMPTY_PLATE, stars, marks: measureMarks(stage, shot, starPlate, tie.lamps.star) },
      lunarPlate: { ...moon, stars: [], marks },
      flashes,
    },
  };
}

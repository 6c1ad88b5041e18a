import { mean, median } from "../maths/averages.js";
import { plus, propagate, scaled, type Square, times } from "../maths/small.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { type Affine, basisChange, cofactorAt, composed, distortion, inverted, mapped, meanScale } from "./affine.js";
import type { Calibration, Mark } from "./calibration.js";
import type { Circumstances } from "./circumstances.js";
import { type FittedFlash, type FlashMotion, screenFlashes } from "./flashes.js";
import { fitMarks, type MarkTest, unscreenedMap } from "./marks.js";
import type { Item, Rejection } from "./policy.js";
import type { PlateSolution } from "./turner.js";

/** The lunar plate tied to the star plate. Errors are affine fields over the exposure's standard coordinates. */
export interface Tie {
  /** Lunar-plate x, y to standard coordinates at mid-exposure (equations 5 to 8, then 1), averaged over the flashes. */
  toStandard: Affine;
  marks: Mark[];
  flashes: FittedFlash[];
  /** Flashes without enough marks to be tested at all. */
  unusable: Rejection[];
  /** The variance from the marks, as a quadratic form in (1, X, Y). */
  markCovariance: Square;
  /** The calibration's `errorFactor` for this exposure's coordinates, and the turn from the calibration's axes to them. */
  calibrationFactor: Square;
  calibrationTurn: readonly number[];
}

function averaged(maps: readonly Affine[], average: (values: number[]) => number): Affine {
  const term = (i: number): number => average(maps.map((map) => map[i]));
  return [term(0), term(1), term(2), term(3), term(4), term(5)];
}

/** The lunar plate only slides, so a sound flash keeps shapes and has the scale and turn of the others. */
function oddness(typical: Affine): (map: Affine) => number {
  return (map) =>
    distortion(map) + Math.hypot(...[0, 1, 3, 4].map((i) => map[i] - typical[i])) / (2 * meanScale(typical));
}

/** Carries a lunar plate onto the sky through the light marks, or says why it cannot. */
export function tiePlates(
  { exposure }: Circumstances,
  starPlate: PlateSolution,
  calibration: Calibration,
  motions: ReadonlyMap<string, FlashMotion>,
  test: MarkTest & { flashWidening: number },
): Tie | string {
  // Equation 5. Lamps and sky are both free of the measuring machine's skew, so a sound fit keeps shapes between them.
  const starMarks = fitMarks(exposure.starPlate.marks, "star", calibration.star, test, (map) =>
    distortion(composed(starPlate.map, map)),
  );
  if (!starMarks) return "its star plate has too few marks: it needs 3 that are calibrated and not collinear";
  const lampToStandard = composed(starPlate.map, starMarks.map);

  const printed = [...motions]
    .map(([id, motion]) => ({ id, motion, points: exposure.lunarPlate.marks.filter((mark) => mark.flash === id) }))
    .filter(({ points }) => points.length > 0);
  const unscreened = printed.map(({ points }) => unscreenedMap(points, calibration.lunar));
  const typical = averaged(
    unscreened.filter((map) => map !== undefined),
    median,
  );
  const lamps = [...calibration.lunar.places.values()];
  const amongLamps: Vec2 = [mean(lamps.map((lamp) => lamp[0])), mean(lamps.map((lamp) => lamp[1]))];

  // Equations 6 to 8, a flash at a time.
  const unusable: Rejection[] = [];
  const candidates = printed.flatMap(({ id, motion: { fromMiddleS, motion }, points }) => {
    const item: Item = { exposure: exposure.id, kind: "flash", id, flash: id };
    const fit = fitMarks(points, "lunar", calibration.lunar, test, oddness(typical));
    if (!fit) {
      unusable.push({
        ...item,
        statistic: null,
        reason: "the flash has too few marks: it needs 3 that are calibrated and not collinear",
      });
      return [];
    }
    const atFlash = composed(lampToStandard, inverted(fit.map));
    const atMiddle = composed([1, 0, -motion[0], 0, 1, -motion[1]], atFlash);
    const markSigmaRad = test.sigmaMm * meanScale(atFlash);
    const place = mapped(atMiddle, mapped(typical, amongLamps));
    const sigmaRad = markSigmaRad * Math.sqrt(cofactorAt(fit.cofactor, amongLamps));
    return [{ item, fromMiddleS, motion, fit, atFlash, atMiddle, markSigmaRad, place, sigmaRad }];
  });
  const flashes = screenFlashes(candidates, test.policy, test.flashWidening);
  if (!flashes) return "its lunar plate has no usable flash: one needs 3 marks that are calibrated and not collinear";
  const used = candidates.filter((_, i) => flashes[i].used);

  // A fit to fewer lamps than were calibrated also takes in calibration errors that the full set would average out.
  let covariance = scaled(starMarks.cofactor, (test.sigmaMm * meanScale(starPlate.map)) ** 2);
  covariance = plus(
    covariance,
    plus(starMarks.cofactor, calibration.star.cofactor, -1),
    calibration.star.sigmaRad ** 2,
  );
  for (const { fit, markSigmaRad } of used) {
    covariance = plus(covariance, fit.cofactor, (markSigmaRad / used.length) ** 2);
    covariance = plus(
      covariance,
      plus(fit.cofactor, calibration.lunar.cofactor, -1),
      calibration.lunar.sigmaRad ** 2 / used.length,
    );
  }
  const fromLampBasis = basisChange(inverted(lampToStandard));
  return {
    toStandard: averaged(
      used.map((flash) => flash.atMiddle),
      mean,
    ),
    marks: [...starMarks.marksOn(starPlate.map), ...candidates.flatMap(({ fit, atFlash }) => fit.marksOn(atFlash))],
    flashes,
    unusable,
    markCovariance: propagate(fromLampBasis, covariance),
    calibrationFactor: times(fromLampBasis, calibration.errorFactor),
    calibrationTurn: [0, 1, 3, 4].map((i) => lampToStandard[i]),
  };
}

import { mean } from "../../maths/averages.js";
import { inner, plus, quadratic, scaled, type Square, timesVector } from "../../maths/small.js";
import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../../maths/units.js";
import { angleBetweenRad, rotateBack, subtract, unit, type Vec3 } from "../../maths/vector.js";
import { mapped, minus } from "../../plates/affine.js";
import { undistortedStandard } from "../../plates/lens.js";
import { towardsPointKm } from "../../sky/moon.js";
import { unrefract } from "../../sky/refraction.js";
import { directionOf, type Vec2 } from "../../sky/tangent-plane.js";
import { type Places, sampleOf } from "../places.js";
import { projected, trimmedFit } from "../trimmed-fit.js";
import type { Sighting } from "./sighting.js";
import type { TiedFrame } from "./tied-frames.js";

/** Against the list every crater adds its own error; against the solution a few do as well as all, unless they are coarse. */
const CRATERS = { fewest: 15, listed: 60, most: 200 };
const NEGLIGIBLE = 0.25;
/** Beyond this from the plate's centre the computed Moon has no useful image on it. */
const FAR_RAD = 20 * RAD_PER_DEG;
/** One crater's error in an ordinary list, and what remains of such errors in the mean of those on one plate. */
const LISTED_CRATER_KM = 3;
const LISTED_PLATE_KM = 0.4;
/** What a plate's constants leave of the refraction. */
const AIRLESS_ARCSEC = 2;

/** How much the stars' variance at the Moon grows when they must give a lens too. */
const WITH_LENS = { none: 1, radial: 1.2, cubic: 5 };

/** The covariance of the shift that a frame's six corrections give at a place (u, v) on the disc. */
function shiftCovariance(corrections: Square, [u, v]: Vec2): [number, number, number] {
  const [ofX, ofY] = [
    [1, u, v, 0, 0, 0],
    [0, 0, 0, 1, u, v],
  ];
  return [quadratic(corrections, ofX), inner(ofY, timesVector(corrections, ofX)), quadratic(corrections, ofY)];
}

/** Where the stars put the middle of an exposure's craters, from `spare` of them or more; null if it has none. */
export function sightAmongStars({ frame, tie, airless }: TiedFrame, places: Places, spare: number): Sighting | null {
  const { circumstances, plate, plane, projector, prior, centre, radiusRad, optics } = frame;
  const { moon, observer, atmosphere } = circumstances;
  if (!prior) return null;
  const needed = frame.craterSigmaArcsec ** 2 / (NEGLIGIBLE ** 2 * (prior.moonDec[21] + prior.stars[21]));
  const count = Math.max(
    places.solved ? CRATERS.fewest : CRATERS.listed,
    Math.min(CRATERS.most, Math.max(spare, needed)),
  );
  const { measuredMm, placesKm } = sampleOf(plate.craters, places, Math.ceil(count));
  if (measuredMm.length === 0) return null;
  const measured = measuredMm.map((point) => undistortedStandard(optics, mapped(frame.toStandard, point)));
  const isNear = angleBetweenRad(plane[2], moon.apparent) < FAR_RAD;
  const computed = placesKm.map((km): Vec2 => (isNear ? projected(projector, km) : [0, 0]));
  const fit = trimmedFit(computed, measured);
  const fits = (_: unknown, i: number): boolean => fit?.weights[i] !== 0;
  const [kept, gaps] = [placesKm.filter(fits), measured.map((point, i) => minus(point, computed[i])).filter(fits)];
  const [x, y, z] = [0, 1, 2].map((axis) => mean(kept.map((km) => km[axis])));
  const anchorKm: Vec3 = [x, y, z];

  const anchor: Vec2 = isNear ? projected(projector, anchorKm) : [0, 0];
  const [seenX, seenY] = [0, 1].map((axis) => anchor[axis] + mean(gaps.map((gap) => gap[axis])));
  const apparent = unrefract(atmosphere, directionOf(plane, [seenX, seenY]));
  // Aberration is taken out to first order, which leaves 2 mas.
  const seen = unit(subtract(rotateBack(observer.dateFromIcrs, apparent), observer.velocityC));

  const arcsecPerKm = 1 / (RAD_PER_ARCSEC * Math.hypot(...towardsPointKm(moon, anchorKm)));
  const craterArcsec = Math.max(
    frame.craterSigmaArcsec,
    (fit?.scatter ?? 0) / RAD_PER_ARCSEC,
    places.solved || kept.length > 6 ? 0 : LISTED_CRATER_KM * arcsecPerKm,
  );
  const ownArcsec2 =
    craterArcsec ** 2 / kept.length +
    (places.solved ? 0 : (LISTED_PLATE_KM * arcsecPerKm) ** 2) +
    (airless ? AIRLESS_ARCSEC ** 2 : 0);
  const onDisc: Vec2 = isNear ? [(anchor[0] - centre[0]) / radiusRad, (anchor[1] - centre[1]) / radiusRad] : [0, 0];
  const ofPlate = [prior.marks, prior.moonRa, prior.moonDec].reduce(
    (total, part) => plus(total, part),
    scaled(prior.stars, WITH_LENS[optics.model]),
  );
  const [xx, xy, yy] = isNear ? shiftCovariance(ofPlate, onDisc) : [1, 0, 1];
  const rad2 = RAD_PER_ARCSEC ** 2;

  let calibration: Sighting["calibration"] = null;
  if (tie && prior.calibration && isNear) {
    const { id, jacobian } = prior.calibration;
    const ofX = [0, 1, 2, 3, 4, 5].map((i) => jacobian[i] + onDisc[0] * jacobian[6 + i] + onDisc[1] * jacobian[12 + i]);
    const [a, b, c, d] = tie.calibrationTurn.map((part) => part * Math.hypot(...ofX) * RAD_PER_ARCSEC);
    calibration = {
      id,
      moves: [
        [a, c],
        [b, d],
      ],
    };
  }
  const covariance = [(xx + ownArcsec2) * rad2, xy * rad2, (yy + ownArcsec2) * rad2] as const;
  return { circumstances, seen, anchorKm, covariance, calibration };
}

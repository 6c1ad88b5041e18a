import type { CraterPoints, Plate, PlatePoint } from "../campaign/types.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { rotate, scale, unit } from "../maths/vector.js";
import { CraterProjector, standardPerSky } from "../sky/crater-projector.js";
import type { MoonView } from "../sky/moon.js";
import { refract } from "../sky/refraction.js";
import { directionOf, standardOf, tangentPlaneAt, type Vec2 } from "../sky/tangent-plane.js";
import type { Mounting } from "./instrument.js";
import { isMeasurable } from "./observable.js";
import type { Shot, Stage } from "./shot.js";

const LIMB_POINTS = 31;
const LIMB_ARC_RAD = 150 * RAD_PER_DEG;

function measureCraters(
  { craters, faults, random, options }: Stage,
  shot: Shot,
  view: MoonView,
  plate: Mounting,
): CraterPoints {
  const projector = new CraterProjector(view, shot.atmosphere, shot.plane);
  const [indices, xs, ys]: number[][] = [[], [], []];
  craters.forEach(({ id, principalKm, radiusKm }, index) => {
    if (!random.chance(options.measuredShare) || !isMeasurable(view, scale(principalKm, 1 / radiusKm))) return;
    projector.project(principalKm[0], principalKm[1], principalKm[2]);
    const [xMm, yMm] = faults.read(plate([projector.x, projector.y]), shot.id, "crater", id);
    indices.push(index);
    xs.push(xMm);
    ys.push(yMm);
  });
  return { craterIndex: Int32Array.from(indices), xMm: Float64Array.from(xs), yMm: Float64Array.from(ys) };
}

/** Points along the sunlit edge of a smooth sphere about the centre of mass. */
function measureLimb({ faults }: Stage, shot: Shot, view: MoonView, plate: Mounting): PlatePoint[] {
  const disc = tangentPlaneAt(view.apparent);
  const [awayEast, awayNorth] = rotate(disc, rotate(view.observer.dateFromIcrs, unit(view.observer.fromSunKm)));
  const radius = Math.tan(Math.asin(MOON_RADIUS_KM / view.distanceKm));
  return Array.from({ length: LIMB_POINTS }, (_, i) => {
    const angle = Math.atan2(-awayNorth, -awayEast) + LIMB_ARC_RAD * (i / (LIMB_POINTS - 1) - 0.5);
    const apparent = directionOf(disc, [radius * Math.cos(angle), radius * Math.sin(angle)]);
    const id = String(i + 1).padStart(2, "0");
    const [xMm, yMm] = faults.read(
      plate(standardOf(shot.plane, refract(shot.atmosphere, apparent))),
      shot.id,
      "limb",
      id,
    );
    return { id, xMm, yMm };
  });
}

/** The Moon on a plate at mid-exposure, displaced as a whole by `offsetArcsec` east and north. */
export function measureMoon(
  stage: Stage,
  shot: Shot,
  view: MoonView,
  plate: Mounting,
  { offsetArcsec, limb }: { offsetArcsec: Vec2; limb: boolean },
): Pick<Plate, "craters" | "limb"> {
  const [xEast, xNorth, yEast, yNorth] = standardPerSky(shot.plane, shot.atmosphere, view.apparent);
  const [east, north] = offsetArcsec.map((arcsec) => arcsec * RAD_PER_ARCSEC);
  const blurred = stage.shared.drawSeeing(view.distanceKm);
  const displaced: Mounting = ([x, y]) =>
    plate(stage.shared.throughLens(blurred([x + xEast * east + xNorth * north, y + yEast * east + yNorth * north])));
  return {
    craters: measureCraters(stage, shot, view, displaced),
    limb: limb ? measureLimb(stage, shot, view, displaced) : [],
  };
}

import type { Crater } from "../../campaign/types.js";
import { RAD_PER_DEG } from "../../maths/units.js";
import { addScaled, angleBetweenRad, localAxes, rotate, unit, type Vec3 } from "../../maths/vector.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { lunarShare } from "../../surface/draw.js";
import { discOfPoint, type Scene } from "../../surface/scene.js";
import { pointOfCrater } from "../gazetteer.js";
import type { PixelMap } from "../register/pixel-map.js";
import { kmPerPixel } from "../register/register.js";
import type { CraterView } from "./template.js";

/** A listed crater that a picture could resolve, and where the list puts it in stored pixels. */
export interface Candidate {
  crater: Crater;
  pointKm: Vec3;
  diameterKm: number;
  pixel: Vec2;
  view: CraterView;
  kmPerPx: number;
}

export const LEAST_DIAMETER_PX = 4;
/** A wider crater is terraced and polygonal, so that no circle fixes its centre to a kilometre. */
export const MOST_DIAMETER_KM = 50;
/** Cosines. Beyond 77° from the disc's centre, or under a Sun below 2°, the hills around hide the rim. */
const LEAST_FACING = 0.22;
const LEAST_LIT = 0.03;
/** The map's slopes are taken over about a crater's width. */
const SPAN_KM = 10;

export function candidatesOf(craters: readonly Crater[], scene: Scene, map: PixelMap): Candidate[] {
  const kmPerPx = kmPerPixel(map.disc);
  const share = lunarShare(angleBetweenRad(scene.towardsLight, scene.axes[2]) / RAD_PER_DEG);
  return craters.flatMap((crater): Candidate[] => {
    const diameterKm = crater.diameterKm ?? 0;
    if (diameterKm < LEAST_DIAMETER_PX * kmPerPx || diameterKm > MOST_DIAMETER_KM) return [];
    const pointKm = pointOfCrater(crater);
    const axes = localAxes(pointKm);
    const towardsLight = rotate(axes, scene.towardsLight);
    const towardsObserver = rotate(axes, unit(addScaled(scene.axes[2], pointKm, -1 / scene.distanceKm)));
    if (towardsObserver[2] < LEAST_FACING || towardsLight[2] < LEAST_LIT) return [];
    const pixelOf = (axis: Vec3, km: number): Vec2 | null =>
      map.pixelOf(discOfPoint(scene, addScaled(pointKm, axis, km)));
    const [pixel, ...moved] = [pixelOf(axes[0], 0), ...axes.map((axis) => pixelOf(axis, SPAN_KM))];
    if (!pixel || moved.includes(null)) return [];
    const [east, north, up] = (moved as Vec2[]).map(([x, y]): Vec2 => [
      (x - pixel[0]) / SPAN_KM,
      (y - pixel[1]) / SPAN_KM,
    ]);
    const lighting = { towardsLight, towardsObserver, lunarShare: share };
    return [{ crater, pointKm, diameterKm, pixel, kmPerPx, view: { lighting, pxPerKm: [east, north, up] } }];
  });
}

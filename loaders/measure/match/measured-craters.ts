import type { Crater } from "../../campaign/types.js";
import { addScaled, localAxes, type Vec3 } from "../../maths/vector.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { discOfPoint, type Scene } from "../../surface/scene.js";
import type { MeasuredPicture } from "../measured-picture.js";
import type { TerrainMatch } from "./terrain.js";

/** A listed crater, and where a picture shows it in stored pixels. */
export interface MeasuredCrater {
  crater: Crater;
  /** As listed, on the mean-Earth axes. */
  pointKm: Vec3;
  pixel: Vec2;
  sigmaPx: number;
  /** From its rim. */
  size?: { diameterKm: number; sigmaDiameterKm: number };
}

/** What either way of matching gives. */
export interface MeasuredCraters extends Pick<MeasuredPicture, "measuredBy" | "patchRadiusPx" | "problems"> {
  points: MeasuredCrater[];
  /** Stored pixels round the rim, for drawing. */
  rimOf(point: MeasuredCrater): Vec2[];
}

const RIM_POINTS = 24;

/** Draws each rim about its measured centre, at its measured diameter if it has one. */
export function rimTracer({ map }: Pick<TerrainMatch, "map">, scene: Scene): MeasuredCraters["rimOf"] {
  return ({ crater, pointKm, pixel, size }) => {
    const [east, north] = localAxes(pointKm);
    const radiusKm = (size?.diameterKm ?? crater.diameterKm ?? 0) / 2;
    const centre = map.pixelOf(discOfPoint(scene, pointKm)) ?? pixel;
    return Array.from({ length: RIM_POINTS }, (_, k): Vec2 => {
      const angle = (2 * Math.PI * k) / RIM_POINTS;
      const onRim = addScaled(addScaled(pointKm, east, radiusKm * Math.cos(angle)), north, radiusKm * Math.sin(angle));
      const [x, y] = map.pixelOf(discOfPoint(scene, onRim)) ?? centre;
      return [pixel[0] + x - centre[0], pixel[1] + y - centre[1]];
    });
  };
}

/** The ties that are of the list's craters. */
export function cratersByTerrain(matched: TerrainMatch, scene: Scene, craters: readonly Crater[]): MeasuredCraters {
  return {
    measuredBy: "terrain",
    patchRadiusPx: matched.patchRadiusPx,
    points: matched.ties
      .filter(({ index }) => index < craters.length)
      .map(({ index, pointKm, pixel, sigmaPx }) => ({ crater: craters[index], pointKm, pixel, sigmaPx })),
    rimOf: rimTracer(matched, scene),
    problems: [],
  };
}

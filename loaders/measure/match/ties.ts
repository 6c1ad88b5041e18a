import { MOON_RADIUS_KM, RAD_PER_DEG } from "../../maths/units.js";
import { dot, rotate, scale, toSpherical, type Vec3 } from "../../maths/vector.js";
import { gridHeightKm } from "../../reference/elevation-grid.js";
import { gridOfTerrain, type TerrainModel } from "../../reference/terrain.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { discOfPoint, pointOfDisc, type Scene } from "../../surface/scene.js";
import { type Grid, onGrid } from "../image/image.js";
import type { PixelMap } from "../register/pixel-map.js";
import type { Comparison } from "./comparison.js";
import { matchPatches, type PatchOptions, sharingOf } from "./patch.js";

/** A point of the terrain, and where a picture shows it. */
export interface Tie {
  /** Into the list of points that was tried. */
  index: number;
  /** Mean-Earth axes. */
  pointKm: Vec3;
  /** In stored pixels, like `sigmaPx`. */
  pixel: Vec2;
  sigmaPx: number;
  score: number;
}

/** Cosines: a point seen more than 80° from its vertical, or with the Sun below its horizon, is not tried. */
const LEAST_FACING = 0.17;
const LEAST_LIT = 0.005;
/** A correlation must stand this many sigmas above what chance gives. */
const LEAST_SIGNIFICANCE = 4.2;
/** An offset must be known this well along its worse axis, in pixels of the comparison. */
const WORST_SIGMA_PX = 1.5;

export const lightOnDisc = ({ axes, towardsLight }: Scene): Vec3 => rotate(axes, towardsLight);

export function isInView({ axes, towardsLight }: Scene, pointKm: Vec3): boolean {
  return (
    dot(axes[2], pointKm) > LEAST_FACING * MOON_RADIUS_KM && dot(towardsLight, pointKm) > LEAST_LIT * MOON_RADIUS_KM
  );
}

/** About `count` points of the terrain, spread evenly over the lit disc. */
export function spreadPoints(scene: Scene, model: TerrainModel, count: number): Vec3[] {
  const litShare = Math.max(0.02, (1 + lightOnDisc(scene)[2]) / 2);
  const total = Math.round(count / litShare);
  const terrain = gridOfTerrain(model(8));
  return Array.from({ length: total }, (_, k): Vec3[] => {
    // A sunflower's spiral.
    const [radius, angle] = [0.96 * Math.sqrt((k + 0.5) / total), k * Math.PI * (3 - Math.sqrt(5))];
    const point = pointOfDisc(scene, [radius * Math.cos(angle), radius * Math.sin(angle)]);
    if (!point || !isInView(scene, point)) return [];
    const { lonRad, latRad } = toSpherical(point);
    return [scale(point, 1 + gridHeightKm(terrain, lonRad / RAD_PER_DEG, latRad / RAD_PER_DEG) / MOON_RADIUS_KM)];
  }).flat();
}

/** Matches a patch round each point, and keeps the clear matches. `tried` counts the points on unmasked, lit pixels. */
export function tiePoints(
  comparison: Comparison,
  grid: Grid,
  map: PixelMap,
  scene: Scene,
  pointsKm: readonly Vec3[],
  options: PatchOptions,
): { ties: Tie[]; tried: number } {
  const trials = pointsKm.flatMap((pointKm, index) => {
    const pixel = isInView(scene, pointKm) ? map.pixelOf(discOfPoint(scene, pointKm)) : null;
    if (!pixel) return [];
    const [i, j] = onGrid(grid, pixel).map(Math.round);
    const usable = i >= 0 && i < grid.width && comparison.weights.values[j * grid.width + i] > 0;
    return usable ? { index, pointKm, pixel } : [];
  });
  const centres = trials.map(({ pixel }) => onGrid(grid, pixel));
  const matches = matchPatches(comparison, centres, options);
  const sharing = sharingOf(matches);
  const ties = trials.flatMap(({ index, pointKm, pixel }, k): Tie[] => {
    const match = matches[k];
    if (!match) return [];
    const { offset, score, variances, pixels } = match;
    const significance = Math.atanh(Math.min(score, 0.999)) * Math.sqrt(pixels / sharing);
    if (!(significance > LEAST_SIGNIFICANCE && sharing * variances[1] < WORST_SIGMA_PX ** 2)) return [];
    const sigmaPx = grid.stepPx * Math.sqrt((sharing * (variances[0] + variances[1])) / 2);
    return [
      {
        index,
        pointKm,
        pixel: [pixel[0] + grid.stepPx * offset[0], pixel[1] + grid.stepPx * offset[1]],
        sigmaPx,
        score,
      },
    ];
  });
  return { ties, tried: trials.length };
}

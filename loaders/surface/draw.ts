import { type Arena, withArena } from "../maths/pixels/arena.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, localAxes, type Vec3 } from "../maths/vector.js";
import type { Albedo } from "../reference/albedo.js";
import { type Terrain, type TerrainModel, TERRAIN_REACH_DEG } from "../reference/terrain.js";
import type { Scene } from "./scene.js";

/** What the Moon is drawn from. */
export interface Surface {
  terrain: TerrainModel;
  albedo: Albedo;
}

/** The Moon on a square grid. Pixel (i, j) lies at u = (i − centrePx) / radiusPx, v = (j − centrePx) / radiusPx. */
export interface Rendering {
  size: number;
  centrePx: number;
  radiusPx: number;
  /** Light and shadow on a Moon of one colour: about 1 at full Moon. */
  shade: Float32Array;
  /** The albedo map's grey, from 0 to 1. */
  albedo: Float32Array;
}

const SUN_RADIUS_RAD = 0.00465;
/** The highest mountains at the limb stand out less than this. */
const REACH_RADII = 1.008;
/** Sines of altitudes: no slope hides the Sun or the eye above the first, and the others end the search for each. */
const HIGHEST_HIDDEN = 0.4;
const LOWEST_SUN = -0.11;
const LOWEST_EYE = -0.02;

/** The share of Lommel-Seeliger's law against Lambert's (McEwen 1991). */
export function lunarShare(phaseDeg: number): number {
  return Math.max(0, 1 - 0.019 * phaseDeg + 2.42e-4 * phaseDeg ** 2 - 1.46e-6 * phaseDeg ** 3);
}

/** The addresses of the cosines and the sines of evenly spaced angles. */
function putAngles(arena: Arena, count: number, firstRad: number, stepRad: number): number[] {
  return [Math.cos, Math.sin].map((of) => arena.put(new Float32Array(count).map((_, i) => of(firstRad + i * stepRad))));
}

/** Works out which slopes are in shadow, and which are hidden from the eye. */
function findHorizons(arena: Arena, { axes, towardsLight }: Scene, terrain: Terrain, heights: number): void {
  const perRad = terrain.pixelsPerDegree / RAD_PER_DEG;
  const circles = 360 * terrain.pixelsPerDegree + 4;
  const [cosines, sines] = putAngles(arena, circles, -Math.PI, 1 / perRad);
  const sweep = (source: Vec3, wanted: Vec3, lowest: number): { frame: number; samples: number; clear: number } => {
    const frame = arena.put(Float32Array.from([...localAxes(source).flat(), ...wanted]));
    const samples = Math.ceil((HIGHEST_HIDDEN - lowest) * perRad) + 2;
    const clear = arena.bytes(circles * samples, 255);
    const grid = [heights, terrain.columns, terrain.rows, perRad];
    arena.kernel.sweepHorizon(...grid, frame, cosines, sines, circles, samples, HIGHEST_HIDDEN, SUN_RADIUS_RAD, clear);
    return { frame, samples, clear };
  };
  const [eye, sun] = [sweep(axes[2], towardsLight, LOWEST_EYE), sweep(towardsLight, axes[2], LOWEST_SUN)];
  arena.kernel.setHorizons(
    eye.frame,
    sun.frame,
    eye.clear,
    sun.clear,
    circles,
    eye.samples,
    sun.samples,
    HIGHEST_HIDDEN,
    perRad,
  );
}

/** Adds the terrain's light, row by row, to four sums for each pixel. */
function paint(
  arena: Arena,
  scene: Scene,
  terrain: Terrain,
  albedo: Albedo,
  radiusPx: number,
  sums: number,
  size: number,
): void {
  const { columns, rows, pixelsPerDegree } = terrain;
  const [heights, greys] = [arena.put(terrain.heights), arena.put(albedo.values)];
  findHorizons(arena, scene, terrain, heights);
  // The squares lie between the terrain's pixels.
  const firstLonDeg = 1 / pixelsPerDegree - TERRAIN_REACH_DEG;
  const lon = putAngles(arena, columns, firstLonDeg * RAD_PER_DEG, RAD_PER_DEG / pixelsPerDegree);
  const greysAcross = [((firstLonDeg + 180) / 360) * albedo.columns - 0.5, albedo.columns / 360 / pixelsPerDegree];
  const [work, line] = [arena.floats(5 * columns), arena.floats(albedo.columns)];
  const share = lunarShare(angleBetweenRad(scene.towardsLight, scene.axes[2]) / RAD_PER_DEG);
  for (let row = 0; row < rows - 1; row++) {
    const latRad = (90 - (row + 1) / pixelsPerDegree) * RAD_PER_DEG;
    const down = Math.min(Math.max(((row + 1) / rows) * albedo.rows - 0.5, 0), albedo.rows - 1.001);
    const upper = greys + Math.floor(down) * albedo.columns;
    arena.kernel.albedoRow(upper, upper + albedo.columns, down % 1, ...greysAcross, columns, line, work + 16 * columns);
    const lat = [Math.cos(latRad), Math.sin(latRad)];
    const view = [scene.distanceKm, radiusPx, (size - 1) / 2];
    arena.kernel.lightRow(heights + 2 * row * columns, columns, ...lon, ...lat, share, ...view, work);
    arena.kernel.splatRow(work, columns, sums, size);
  }
}

/** Draws the Moon with cast shadows and hidden slopes. A pixel must be no smaller than the terrain's own. */
export function drawMoon(scene: Scene, terrain: Terrain, albedoMap: Albedo, radiusPx: number): Rendering {
  const size = 2 * Math.ceil(REACH_RADII * radiusPx) + 9;
  const count = size * size;
  return withArena((arena) => {
    const sums = arena.floats(4 * count);
    arena.during(() => paint(arena, scene, terrain, albedoMap, radiusPx, sums, size));
    const layers = [arena.room(count), arena.room(count)];
    const pixelArea = (terrain.pixelsPerDegree / RAD_PER_DEG / radiusPx) ** 2;
    arena.kernel.finishPixels(sums, count, pixelArea / 2, ...layers);
    const [shade, albedo] = layers.map((layer) => arena.take(layer, count));
    return { size, centrePx: (size - 1) / 2, radiusPx, shade, albedo };
  });
}

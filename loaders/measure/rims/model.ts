// A crater as a surface of revolution, lit and seen as it was. Lengths are in rim radii, from the centre of the crest.
import type { Vec3 } from "../../maths/vector.js";

export interface Shape {
  /** From the crest down to the floor. */
  depth: number;
  floorRadius: number;
}

/** Directions are on a crater's own axes: east, north and up. */
export interface Lighting {
  towardsLight: Vec3;
  towardsObserver: Vec3;
  /** Of Lommel-Seeliger's law against Lambert's. */
  lunarShare: number;
}

/** Small pieces of the surface. Both layers are weighted by the area that the observer sees of each piece. */
export interface Facets {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  /** Brightness, less that of level ground. */
  shading: Float64Array;
  /** What a wall of twice the albedo around would add. Fresh walls are bright, and at full Moon little else shows. */
  wall: Float64Array;
}

// These were set on the sharp pictures of docs/accuracy.md.
/** Most named craters are worn, so they are shallower than Pike's fresh ones, and have narrower floors. */
const [WORN_DEPTH, WORN_FLOOR] = [0.72, -0.05];
const WALL_POWER = 1.45;
/** The crest's height above the ground around, over the depth. */
const RIM_SHARE = 0.22;
/** Slopes are averaged this far each way, which rounds the crest. */
const ROUNDING = 0.04;
const BRIGHTEST_RADIUS = 0.8;
/** The flank is drawn out to here, where it has fallen to a fifth of the rim's height. */
const OUTER_RADIUS = 1.7;

const clamped = (value: number): number => (value < 0 ? 0 : value > 1 ? 1 : value);
const smoothStep = (value: number): number => clamped(value) ** 2 * (3 - 2 * clamped(value));

/** From the power laws that Pike (1977) fitted to simple and to complex lunar craters. */
export function usualShape(diameterKm: number): Shape {
  const depthKm = Math.min(0.196 * diameterKm ** 1.01, 1.044 * diameterKm ** 0.301);
  const floorKm = Math.min(0.031 * diameterKm ** 1.765, 0.187 * diameterKm ** 1.249);
  return {
    depth: (WORN_DEPTH * 2 * depthKm) / diameterKm,
    floorRadius: Math.min(0.65, clamped(WORN_FLOOR + floorKm / diameterKm)),
  };
}

/** A level floor, a concave wall, and a flank that falls as the inverse cube (McGetchin and others 1973). */
function heightAt({ depth, floorRadius }: Shape, r: number): number {
  if (r > 1) return RIM_SHARE * depth * (1 / (r * r * r) - 1);
  return depth * (clamped((r - floorRadius) / (1 - floorRadius)) ** WALL_POWER - 1);
}

/** McEwen's (1991) lunar-Lambert law. */
function brightness(lunarShare: number, cosIncidence: number, cosEmission: number): number {
  return cosIncidence * (1 - lunarShare + (2 * lunarShare) / (cosIncidence + cosEmission));
}

export const levelBrightness = ({ towardsLight, towardsObserver, lunarShare }: Lighting): number =>
  brightness(lunarShare, towardsLight[2], towardsObserver[2]);

/** From 0 to 1: whether a ray from a point clears the crest. It is soft over `width`, so that it can be differentiated. */
function clearance(x: number, y: number, z: number, ray: Vec3, width: number): number {
  const level = ray[0] * ray[0] + ray[1] * ray[1];
  const along = x * ray[0] + y * ray[1];
  const outside = x * x + y * y - 1;
  const square = along * along - level * outside;
  if (square <= 0 || (outside > 0 && along > 0)) return 1;
  const length = (outside > 0 ? -along - Math.sqrt(square) : -along + Math.sqrt(square)) / level;
  return clamped(0.5 + (z + length * ray[2]) / (Math.min(width, length) * (ray[2] + 0.1)));
}

const meshes = new Map<number, Facets>();
const sectorsOf = (ring: number): number => 5 * (ring + 1);

function meshOf(rings: number): Facets {
  const places = Array.from({ length: Math.round(OUTER_RADIUS * rings) }, (_, ring) =>
    Array.from({ length: sectorsOf(ring) }, (_, k) => ({
      r: (ring + 0.5) / rings,
      angle: (2 * Math.PI * (k + 0.5 * ring)) / sectorsOf(ring),
    })),
  ).flat();
  const [x, y] = [Math.cos, Math.sin].map((of) => Float64Array.from(places, ({ r, angle }) => r * of(angle)));
  const [z, shading, wall] = [0, 1, 2].map(() => new Float64Array(places.length));
  return { x, y, z, shading, wall };
}

/** With cast shadows and hidden slopes, on `rings` rings of facets out to the crest. The next call overwrites the result. */
export function litFacets(shape: Shape, lighting: Lighting, rings: number): Facets {
  const facets = meshes.get(rings) ?? meshOf(rings);
  meshes.set(rings, facets);
  const { x, y, z, shading, wall } = facets;
  const { towardsLight: sun, towardsObserver: eye, lunarShare } = lighting;
  const [level, step] = [levelBrightness(lighting), 1 / rings];
  for (let ring = 0, at = 0; at < x.length; ring++) {
    const r = (ring + 0.5) * step;
    const half = step / 2 + ROUNDING;
    const height = heightAt(shape, r);
    const slope = (heightAt(shape, r + half) - heightAt(shape, Math.abs(r - half))) / (2 * half);
    const cosSlope = 1 / Math.sqrt(1 + slope * slope);
    const area = ((2 * Math.PI * r * step) / sectorsOf(ring)) * smoothStep((OUTER_RADIUS - r) / 0.3);
    const foot = r < BRIGHTEST_RADIUS ? shape.floorRadius - 0.1 : 2 - BRIGHTEST_RADIUS;
    const onWall = smoothStep((r - foot) / (BRIGHTEST_RADIUS - foot));
    for (const end = at + sectorsOf(ring); at < end; at++) {
      const facing = eye[2] - (slope / r) * (x[at] * eye[0] + y[at] * eye[1]);
      const lit = sun[2] - (slope / r) * (x[at] * sun[0] + y[at] * sun[1]);
      const seen = facing > 0 ? area * facing * clearance(x[at], y[at], height, eye, 2 * step) : 0;
      const sunlit = seen > 0 && lit > 0 ? clearance(x[at], y[at], height, sun, 2 * step) : 0;
      const light = sunlit > 0 ? sunlit * brightness(lunarShare, lit * cosSlope, facing * cosSlope) : 0;
      z[at] = height;
      shading[at] = seen * (light - level);
      wall[at] = seen * light * onWall;
    }
  }
  return facets;
}

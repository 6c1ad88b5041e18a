import { MOON_RADIUS_KM, RAD_PER_DEG } from "../../maths/units.js";
import type { TerrainLevel } from "../../reference/terrain.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { drawMoon, type Rendering, type Surface } from "../../surface/draw.js";
import { discOfPoint, type Scene } from "../../surface/scene.js";
import { type Photo, photoOf } from "../image/photo.js";
import { boxAround, type Image } from "../image/image.js";
import { compare, DEFAULT_PHOTOMETRY } from "../match/comparison.js";
import type { PatchOptions } from "../match/patch.js";
import { superpose } from "../match/superpose.js";
import { lightOnDisc, spreadPoints, type Tie, tiePoints } from "../match/ties.js";
import { type Disc, evenTriple } from "./disc.js";
import { PixelMap, unitOf } from "./pixel-map.js";
import { fitPolynomial, missesOf, trimmedFit } from "./polynomial.js";
import { likelyTurns } from "./turn.js";

/** A map from a picture to the disc, and the ties that it rests on. */
export interface Registration {
  map: PixelMap;
  ties: Tie[];
}

/** The largest radius in pixels that a level of the terrain can draw. */
export const finestRadiusPx = (level: TerrainLevel): number => level / RAD_PER_DEG;
export const kmPerPixel = ({ radiusPx }: Disc): number => MOON_RADIUS_KM / radiusPx;

export function photoOfDisc(picture: Image, disc: Disc, largestRadiusPx: number): Photo {
  const bin = Math.ceil(disc.radiusPx / largestRadiusPx);
  return photoOf(picture, bin, boxAround(picture, [disc.xPx, disc.yPx], 1.08 * disc.radiusPx + 12 * bin));
}

export const placesOf = (scene: Scene, ties: readonly Tie[]): Vec2[] =>
  ties.map(({ pointKm }) => discOfPoint(scene, pointKm));
export const pixelsOf = (ties: readonly Tie[]): Vec2[] => ties.map(({ pixel }) => pixel);

/** A drawing, and what it shows. */
export interface RenderedScene {
  scene: Scene;
  surface: Surface;
  drawing: Rendering;
}

export function render(
  scene: Scene,
  surface: Surface,
  level: TerrainLevel,
  radiusPx = finestRadiusPx(level),
): RenderedScene {
  return { scene, surface, drawing: drawMoon(scene, surface.terrain(level), surface.albedo, radiusPx) };
}

function spreadTies(
  photo: Photo,
  { scene, surface, drawing }: RenderedScene,
  map: PixelMap,
  count: number,
  options: PatchOptions,
): ReturnType<typeof tiePoints> {
  const comparison = compare(superpose(photo, drawing, map, lightOnDisc(scene)), {
    ...DEFAULT_PHOTOMETRY,
    finePx: 1.1,
  });
  return tiePoints(comparison, photo, map, scene, spreadPoints(scene, surface.terrain, count), options);
}

/** The most ties that one affine map brings within `toleranceRadii`, and those that a gentle cubic adds. */
function agreeing(disc: Disc, scene: Scene, ties: readonly Tie[], toleranceRadii: number): Tie[] {
  const [from, to] = [ties.map(({ pixel }) => unitOf(disc, pixel)), placesOf(scene, ties)];
  let best: boolean[] = [];
  for (let trial = 1; trial <= 150 && ties.length >= 6; trial++) {
    const three = evenTriple(trial).map((share) => Math.floor(share * ties.length));
    const map = fitPolynomial(
      three.map((i) => from[i]),
      three.map((i) => to[i]),
      [1, 1, 1],
      1,
    );
    const near = map ? missesOf(map, from, to).map((miss) => miss < toleranceRadii) : [];
    if (near.filter(Boolean).length > best.filter(Boolean).length) best = near;
  }
  const fit = best.length > 0 ? trimmedFit(from, to, 3, { start: best, stiffness: 0.05 }) : null;
  return fit ? ties.filter((_, i) => fit.misses[i] < toleranceRadii) : [];
}

/** A registration is believed only if so many patches, and such a share of those tried, agree on it. */
const LEAST_TIES = 12;
const LEAST_SHARE = 0.15;

/** Finds how a disc is turned, and whether it is the rendering's Moon at all. The rendering is of the coarsest level. */
export function registerDisc(picture: Image, disc: Disc, rendered: RenderedScene): Registration | null {
  const photo = photoOfDisc(picture, disc, finestRadiusPx(4));
  const radiusPx = disc.radiusPx / photo.stepPx;
  const options = { radiusPx: 16, searchPx: Math.ceil(0.045 * radiusPx) };
  let best: Tie[] = [];
  for (const start of likelyTurns(photo, disc, rendered.drawing, 4)) {
    const { ties, tried } = spreadTies(photo, rendered, start, 120, options);
    const agreed = agreeing(disc, rendered.scene, ties, 1.5 / radiusPx);
    if (agreed.length >= Math.max(LEAST_TIES, LEAST_SHARE * tried, best.length + 1)) best = agreed;
    if (best.length > 0.4 * tried) break;
  }
  const map = best.length > 0 && PixelMap.through(disc, pixelsOf(best), placesOf(rendered.scene, best), 3);
  return map ? { map, ties: best } : null;
}

/** A smooth map through ties, bent to follow the ones that lie near it. Null if they are too few. */
export function mapThrough(disc: Disc, scene: Scene, ties: readonly Tie[], reachRadii: number): PixelMap | null {
  if (ties.length < LEAST_TIES) return null;
  const [pixels, places] = [pixelsOf(ties), placesOf(scene, ties)];
  const smooth = PixelMap.through(disc, pixels, places, 5);
  if (!smooth) return null;
  const misses = pixels.map((pixel, i) => Math.hypot(...smooth.discOf(pixel).map((value, k) => value - places[i][k])));
  const limit = 5 * [...misses].sort((a, b) => a - b)[misses.length >> 1];
  const weights = misses.map((miss) => Math.max(0, 1 - (miss / limit) ** 2) ** 2);
  return smooth.following(pixels, places, weights, reachRadii);
}

/** Improves a registration until it is good to a fraction of a pixel everywhere. The rendering is of the second level. */
export function refine(picture: Image, start: Registration, rendered: RenderedScene): Registration | null {
  const { disc } = start.map;
  const photo = photoOfDisc(picture, disc, finestRadiusPx(8));
  let map = PixelMap.through(disc, pixelsOf(start.ties), placesOf(rendered.scene, start.ties), 3);
  let ties: Tie[] = [];
  for (const [count, searchPx, reachRadii] of [
    [250, 7, 0.15],
    [700, 3, 0.05],
  ]) {
    if (!map) return null;
    const found = spreadTies(photo, rendered, map, count, { radiusPx: 17, searchPx });
    ties = found.ties;
    map = ties.length >= LEAST_SHARE * found.tried ? mapThrough(disc, rendered.scene, ties, reachRadii) : null;
  }
  return map && { map, ties };
}

/** The disc that ties imply, which is better than the one that its limb gave. */
export function discThrough(scene: Scene, ties: readonly Tie[]): Disc | null {
  const fit = trimmedFit(placesOf(scene, ties), pixelsOf(ties), 1);
  if (!fit) return null;
  const { x, y } = fit.map;
  return { xPx: x[0], yPx: y[0], radiusPx: Math.sqrt(Math.abs(x[1] * y[2] - x[2] * y[1])) };
}

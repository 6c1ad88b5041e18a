import { median } from "../../maths/averages.js";
import type { Vec3 } from "../../maths/vector.js";
import type { Albedo } from "../../reference/albedo.js";
import type { Scene } from "../../surface/scene.js";
import type { Photo } from "../image/photo.js";
import type { Plane } from "../image/plane.js";
import type { PixelMap } from "../register/pixel-map.js";
import {
  finestRadiusPx,
  mapThrough,
  photoOfDisc,
  pixelsOf,
  placesOf,
  type Registration,
  sketchOf,
} from "../register/register.js";
import { chooseLook } from "./choose-look.js";
import { compare, developed, overlayOf } from "./comparison.js";
import { lightOnDisc, type Tie, tiePoints } from "./ties.js";

export interface MatchedCraters {
  ties: Tie[];
  /** How many craters were lit, in view and in the frame. */
  tried: number;
  map: PixelMap;
  photo: Photo;
  /** The drawing on the photo's grid. */
  drawn: Plane;
}

/** The terrain has nothing to add at finer scales than this radius gives, 1.1 km a pixel. */
const LARGEST_RADIUS_PX = 1580;

/** Leaves out a match that lies far from where its neighbours put it, beyond both its own error and the usual miss. */
function inAccord({ disc }: PixelMap, scene: Scene, ties: Tie[]): Tie[] {
  const map = mapThrough(disc, scene, ties, 0.04);
  if (!map) return [];
  const missesPx = placesOf(scene, ties).map(([u, v], i) => {
    const expected = map.discOf(ties[i].pixel);
    return Math.hypot(expected[0] - u, expected[1] - v) * disc.radiusPx;
  });
  const usualPx = median(missesPx);
  return ties.filter(({ sigmaPx }, i) => missesPx[i] < Math.max(1.5, 4.5 * Math.hypot(sigmaPx, usualPx)));
}

/** Matches a patch round every crater of `cratersKm` that the picture shows. */
export function matchCraters(
  picture: Plane,
  start: Registration,
  scene: Scene,
  albedo: Albedo,
  cratersKm: readonly Vec3[],
): MatchedCraters | null {
  const E = process.env;
  const { disc } = start.map;
  const map = mapThrough(disc, scene, start.ties, Number(E.REACH ?? 0.05));
  if (!map) return null;
  const photo = photoOfDisc(picture, disc, LARGEST_RADIUS_PX);
  const radiusPx = disc.radiusPx / photo.stepPx;
  const level = radiusPx > Number(E.LV ?? 0.7) * finestRadiusPx(16) ? 32 : 16;
  const { drawing } = sketchOf(scene, albedo, level, Math.min(finestRadiusPx(level), Number(E.OVER ?? 1.2) * radiusPx));
  const light = lightOnDisc(scene);
  const look = chooseLook(photo, drawing, map, light, pixelsOf(start.ties));
  const overlay = overlayOf(photo, drawing, map, light);
  const options = {
    radiusPx: Number(E.RAD ?? (photo.stepPx > 1 ? 15 : 21)),
    searchPx: 3 + Math.round(look.softnessPx),
  };
  if (E.LOOK) console.log(JSON.stringify(look));
  const { ties, tried } = tiePoints(compare(overlay, look), photo, map, scene, cratersKm, options);
  return { ties: inAccord(map, scene, ties), tried, map, photo, drawn: developed(overlay, look) };
}

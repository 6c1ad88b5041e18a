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
import { compare, developed } from "./comparison.js";
import { superpose } from "./superpose.js";
import { lightOnDisc, type Tie, tiePoints } from "./ties.js";

export interface MatchedCraters {
  ties: Tie[];
  map: PixelMap;
  photo: Photo;
  /** The drawing on the photo's grid. */
  drawn: Plane;
}

/** The terrain has nothing to add at finer scales than this radius gives, 1.1 km a pixel. */
const LARGEST_RADIUS_PX = 1580;
/** The drawing is a little finer than the photograph, so that laying it on that one's grid blurs it less. */
const OVERSAMPLING = 1.15;
/** The cosine of a phase angle within which relief hardly shows, and the albedo map's 2.7 km is all that there is to draw. */
const FLAT_LIGHT = 0.9;
/** The radius of a patch. A wider one is steadier, but tells less of the crater at its centre. */
const WINDOW_PX = 20;
const BINNED_WINDOW_PX = 12;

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
  const { disc } = start.map;
  const map = mapThrough(disc, scene, start.ties, 0.05);
  if (!map) return null;
  const photo = photoOfDisc(picture, disc, LARGEST_RADIUS_PX);
  const radiusPx = disc.radiusPx / photo.stepPx;
  const light = lightOnDisc(scene);
  const level = radiusPx > finestRadiusPx(16) && light[2] < FLAT_LIGHT ? 32 : 16;
  const { drawing } = sketchOf(scene, albedo, level, Math.min(finestRadiusPx(level), OVERSAMPLING * radiusPx));
  const both = superpose(photo, drawing, map, light);
  const look = chooseLook(both, pixelsOf(start.ties));
  const options = {
    radiusPx: photo.stepPx > 1 ? BINNED_WINDOW_PX : WINDOW_PX,
    searchPx: 3 + Math.round(look.softnessPx / 2),
  };
  const drawn = developed(both, look);
  const { ties } = tiePoints(compare(both, look, { drawing: drawn }), photo, map, scene, cratersKm, options);
  return { ties: inAccord(map, scene, ties), map, photo, drawn };
}

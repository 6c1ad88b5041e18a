import { median } from "../../maths/averages.js";
import type { Vec3 } from "../../maths/vector.js";
import type { Surface } from "../../surface/draw.js";
import type { Scene } from "../../surface/scene.js";
import type { Photo } from "../image/photo.js";
import type { Image } from "../image/image.js";
import type { PixelMap } from "../register/pixel-map.js";
import {
  finestRadiusPx,
  mapThrough,
  photoOfDisc,
  pixelsOf,
  placesOf,
  type Registration,
  render,
} from "../register/register.js";
import { fitPhotometry } from "./fit-photometry.js";
import { compare, developed, type Photometry } from "./comparison.js";
import { superpose } from "./superpose.js";
import { isInView, lightOnDisc, spreadPoints, type Tie, tiePoints } from "./ties.js";

export interface TerrainMatch {
  /** Those whose index lies beyond the list are of points that were added to fill its gaps. */
  ties: Tie[];
  map: PixelMap;
  photo: Photo;
  /** The drawing on the photo's grid. */
  drawn: Image;
  photometry: Photometry;
  /** In stored pixels. */
  patchRadiusPx: number;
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

/** As many points as the libration's fit uses, and a gap that the gazetteer leaves nowhere. */
const FILLING_POINTS = 600;
const WIDEST_GAP_KM = 200;

/** The time and the stars need ties all over the disc, however short or local the list is. */
function gapFillers(scene: Scene, { terrain }: Surface, listedKm: readonly Vec3[]): Vec3[] {
  const inView = listedKm.filter((pointKm) => isInView(scene, pointKm));
  const isNear = (a: Vec3, b: Vec3): boolean =>
    (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 < WIDEST_GAP_KM ** 2;
  return spreadPoints(scene, terrain, FILLING_POINTS).filter((point) => !inView.some((other) => isNear(point, other)));
}

/** Matches a patch of the terrain round every point of `listedKm` that the picture shows. */
export function matchTerrain(
  picture: Image,
  start: Registration,
  scene: Scene,
  surface: Surface,
  listedKm: readonly Vec3[],
): TerrainMatch | null {
  const { disc } = start.map;
  const map = mapThrough(disc, scene, start.ties, 0.05);
  if (!map) return null;
  const photo = photoOfDisc(picture, disc, LARGEST_RADIUS_PX);
  const radiusPx = disc.radiusPx / photo.stepPx;
  const light = lightOnDisc(scene);
  const level = radiusPx > finestRadiusPx(16) && light[2] < FLAT_LIGHT ? 32 : 16;
  const { drawing } = render(scene, surface, level, Math.min(finestRadiusPx(level), OVERSAMPLING * radiusPx));
  const both = superpose(photo, drawing, map, light);
  const photometry = fitPhotometry(both, pixelsOf(start.ties));
  const options = {
    radiusPx: photo.stepPx > 1 ? BINNED_WINDOW_PX : WINDOW_PX,
    searchPx: 3 + Math.round(photometry.psfSigmaPx / 2),
  };
  const drawn = developed(both, photometry);
  const pointsKm = [...listedKm, ...gapFillers(scene, surface, listedKm)];
  const { ties } = tiePoints(compare(both, photometry, { drawing: drawn }), photo, map, scene, pointsKm, options);
  return {
    ties: inAccord(map, scene, ties),
    map,
    photo,
    drawn,
    photometry,
    patchRadiusPx: photo.stepPx * options.radiusPx,
  };
}

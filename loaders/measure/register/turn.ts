import type { Rendering } from "../../surface/draw.js";
import { compare, DEFAULT_PHOTOMETRY } from "../match/comparison.js";
import { superpose } from "../match/superpose.js";
import { localContrast } from "../image/contrast.js";
import type { Photo } from "../image/photo.js";
import { bilinear, blankLike, onGrid, type Image, storedOf, vertexAt } from "../image/image.js";
import type { Disc } from "./disc.js";
import { PixelMap } from "./pixel-map.js";

const ANGLES = 240;
const RINGS = 26;
const [INNER, OUTER] = [0.2, 0.94];
/** Wide enough to forgive a circle that is a few per cent out. In lunar radii. */
const BAND = { fine: 0.016, wide: 0.08 };

/** Rings of an image of contrast, with the extremes tamed so that a lamp or a twig cannot outvote the Moon. */
function ringsOf(image: Image, photo: Photo, { xPx, yPx, radiusPx }: Disc): Float32Array {
  return new Float32Array(RINGS * ANGLES).map((_, k) => {
    const radius = radiusPx * (INNER + ((OUTER - INNER) * Math.floor(k / ANGLES)) / (RINGS - 1));
    const angle = (2 * Math.PI * k) / ANGLES;
    const [x, y] = onGrid(photo, [xPx + radius * Math.cos(angle), yPx + radius * Math.sin(angle)]);
    return Math.tanh(8 * (bilinear(image, x, y) || 0));
  });
}

/** The likeliest turns and parities of a disc, best first, from rings of the photograph slid along the drawing's. */
export function likelyTurns(photo: Photo, disc: Disc, drawing: Rendering, count: number): PixelMap[] {
  const radius = disc.radiusPx / photo.stepPx;
  const band = { finePx: BAND.fine * radius, widePx: BAND.wide * radius };
  const inside = blankLike(photo);
  inside.values.forEach((_, at) => {
    const [x, y] = storedOf(photo, [at % photo.width, Math.floor(at / photo.width)]);
    if ((x - disc.xPx) ** 2 + (y - disc.yPx) ** 2 < (0.96 * disc.radiusPx) ** 2)
      inside.values[at] = photo.mask.values[at];
  });
  const contrast = localContrast(photo, inside, band);
  const seen = ringsOf(
    { ...contrast, values: contrast.values.map((value, at) => value * inside.values[at]) },
    photo,
    disc,
  );

  // The drawing goes on a whole square of its own, since the frame may cut the disc.
  const side = Math.ceil(2.1 * radius);
  const [x0Px, y0Px] = [disc.xPx - 1.05 * disc.radiusPx, disc.yPx - 1.05 * disc.radiusPx];
  const blank = blankLike({ width: side, height: side });
  const square = { ...blank, x0Px, y0Px, stepPx: photo.stepPx, mask: { ...blank, values: blank.values.map(() => 1) } };
  const both = superpose(square, drawing, PixelMap.turned(disc, 0, true), [0, 0, 1]);
  const drawn = ringsOf(compare(both, { ...DEFAULT_PHOTOMETRY, ...band }, { seen: blank }).drawn, square, disc);

  const peaks = [true, false].flatMap((mirrored) => {
    const scores = Array.from({ length: ANGLES }, (_, turn) => {
      let sum = 0;
      for (let ring = 0; ring < RINGS * ANGLES; ring += ANGLES) {
        for (let k = 0; k < ANGLES; k++) {
          sum += seen[ring + k] * drawn[ring + ((turn + (mirrored ? k : ANGLES - k)) % ANGLES)];
        }
      }
      return sum;
    });
    return scores.flatMap((score, turn) => {
      const [before, after] = [scores[(turn + ANGLES - 1) % ANGLES], scores[(turn + 1) % ANGLES]];
      if (score <= before || score < after) return [];
      const turnRad = ((turn + vertexAt([before, score, after], 1, 1)) * 2 * Math.PI) / ANGLES;
      return { score, map: PixelMap.turned(disc, turnRad, mirrored) };
    });
  });
  peaks.sort((a, b) => b.score - a.score);
  return peaks.slice(0, count).map(({ map }) => map);
}

import { mean } from "../../maths/averages.js";
import type { Vec3 } from "../../maths/vector.js";
import type { Surface } from "../../surface/draw.js";
import type { Scene } from "../../surface/scene.js";
import type { Image } from "../image/image.js";
import { compare, DEFAULT_PHOTOMETRY } from "../match/comparison.js";
import { superpose } from "../match/superpose.js";
import { lightOnDisc, spreadPoints, tiePoints } from "../match/ties.js";
import type { PixelMap } from "../register/pixel-map.js";
import { finestRadiusPx, photoOfDisc, render } from "../register/register.js";

/**
 * How much better patches correlate under each of some other lights than under the scene's own, as a mean of Fisher's
 * z. Only patches that match under both count, so a dark exposure cannot pass for a terminator that has moved.
 */
export function gainsUnder(
  picture: Image,
  map: PixelMap,
  scene: Scene,
  surface: Surface,
  lights: readonly Vec3[],
): number[] {
  const photo = photoOfDisc(picture, map.disc, finestRadiusPx(4));
  const points = spreadPoints(scene, surface.terrain, 200);
  const [own, ...others] = [scene.towardsLight, ...lights].map((towardsLight) => {
    const lit = { ...scene, towardsLight };
    const both = superpose(photo, render(lit, surface, 4).drawing, map, lightOnDisc(lit));
    const { ties } = tiePoints(compare(both, DEFAULT_PHOTOMETRY), photo, map, lit, points, {
      radiusPx: 14,
      searchPx: 3,
    });
    return new Map(ties.map(({ index, score }) => [index, Math.atanh(Math.min(score, 0.999))]));
  });
  return others.map((other) =>
    mean([...other].flatMap(([index, z]) => (own.has(index) ? z - (own.get(index) ?? 0) : []))),
  );
}

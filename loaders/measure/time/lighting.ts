import { mean } from "../../maths/averages.js";
import type { Vec3 } from "../../maths/vector.js";
import type { Albedo } from "../../reference/albedo.js";
import type { Scene } from "../../surface/scene.js";
import type { Plane } from "../image/plane.js";
import { compare, USUAL_LOOK } from "../match/comparison.js";
import { superpose } from "../match/superpose.js";
import { lightOnDisc, spreadPoints, tiePoints } from "../match/ties.js";
import type { PixelMap } from "../register/pixel-map.js";
import { finestRadiusPx, photoOfDisc, sketchOf } from "../register/register.js";

/**
 * How much better patches correlate under each of some other lights than under the scene's own, as a mean of Fisher's
 * z. Only patches that match under both count, so a dark exposure cannot pass for a terminator that has moved.
 */
export function gainsUnder(
  picture: Plane,
  map: PixelMap,
  scene: Scene,
  albedo: Albedo,
  lights: readonly Vec3[],
): number[] {
  const photo = photoOfDisc(picture, map.disc, finestRadiusPx(4));
  const points = spreadPoints(scene, 200);
  const [own, ...others] = [scene.towardsLight, ...lights].map((towardsLight) => {
    const lit = { ...scene, towardsLight };
    const both = superpose(photo, sketchOf(lit, albedo, 4).drawing, map, lightOnDisc(lit));
    const { ties } = tiePoints(compare(both, USUAL_LOOK), photo, map, lit, points, { radiusPx: 14, searchPx: 3 });
    return new Map(ties.map(({ index, score }) => [index, Math.atanh(Math.min(score, 0.999))]));
  });
  return others.map((other) =>
    mean([...other].flatMap(([index, z]) => (own.has(index) ? z - (own.get(index) ?? 0) : []))),
  );
}

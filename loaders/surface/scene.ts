import { MOON_RADIUS_KM } from "../maths/units.js";
import { addScaled, dot, localAxes, type Mat3, rotate, rotateBack, scale, type Vec3 } from "../maths/vector.js";
import type { MoonView } from "../sky/moon.js";
import type { Vec2 } from "../sky/tangent-plane.js";

/** How the Moon is seen and lit. Vectors are on its mean-Earth axes. */
export interface Scene {
  /** Rows: the disc's u (lunar east), its v (lunar north), and the direction to the observer. */
  axes: Mat3;
  distanceKm: number;
  towardsLight: Vec3;
}

export function sceneOf(view: MoonView, meanEarthFromPrincipal: Mat3): Scene {
  return {
    axes: localAxes(rotate(meanEarthFromPrincipal, view.towardsObserver)),
    distanceKm: view.distanceKm,
    towardsLight: rotate(meanEarthFromPrincipal, view.towardsSun),
  };
}

/** The same view, lit by the Earth. */
export const inEarthshine = (scene: Scene): Scene => ({ ...scene, towardsLight: scene.axes[2] });

/** Where a point appears on the disc, in perspective and without air: u and v in lunar radii. */
export function discOfPoint({ axes, distanceKm }: Scene, pointKm: Vec3): Vec2 {
  const perKm = 1 / (MOON_RADIUS_KM * (1 - dot(axes[2], pointKm) / distanceKm));
  return [dot(axes[0], pointKm) * perKm, dot(axes[1], pointKm) * perKm];
}

/** The point of the mean sphere that appears at a place on the disc; null off the disc. */
export function pointOfDisc({ axes, distanceKm }: Scene, [u, v]: Vec2): Vec3 | null {
  // The ray is t (u, v, −d) from (0, 0, d), in lunar radii.
  const d = distanceKm / MOON_RADIUS_KM;
  const square = u * u + v * v + d * d;
  const discriminant = d ** 4 - square * (d * d - 1);
  if (discriminant < 0) return null;
  const t = (d * d - Math.sqrt(discriminant)) / square;
  return scale(rotateBack(axes, addScaled([0, 0, d], [u, v, -d], t)), MOON_RADIUS_KM);
}

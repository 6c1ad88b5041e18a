import { RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, rotateBack, type Vec3 } from "../maths/vector.js";
import { CraterProjector } from "../sky/crater-projector.js";
import type { Almanac } from "../sky/ephemeris.js";
import { type MoonView, viewMoon } from "../sky/moon.js";
import { observerAt } from "../sky/observer.js";
import { type Atmosphere, atmosphereOf, refract } from "../sky/refraction.js";
import { type TangentPlane, tangentPlaneAt, type Vec2 } from "../sky/tangent-plane.js";
import type { Site, Weather } from "../sky/types.js";
import { type Scene, sceneOf } from "../surface/scene.js";
import type { Instant } from "../time/instant.js";
import { momentOf } from "../time/scales.js";

/** The Moon from one site at one moment. */
export interface Geometry {
  utc: Instant<"UTC">;
  view: MoonView;
  scene: Scene;
  atmosphere: Atmosphere;
  /** Touches the sky at the Moon's refracted centre. */
  plane: TangentPlane;
  /** Without refraction. */
  altitudeDeg: number;
  /** The standard coordinates, on `plane`, of points on the mean-Earth axes. */
  standardsOf(pointsKm: readonly Vec3[]): Vec2[];
}

export type GeometryAt = (utc: Instant<"UTC">) => Geometry;

const WAVELENGTH_UM = 0.55;

export function geometryFrom(
  { ephemeris, earthOrientation }: Almanac,
  site: Omit<Site, "name">,
  weather: Weather,
): GeometryAt {
  return (utc) => {
    const observer = observerAt(momentOf(utc, site, earthOrientation), site, ephemeris);
    const view = viewMoon(observer, ephemeris);
    const atmosphere = atmosphereOf(observer.zenith, weather, WAVELENGTH_UM);
    const plane = tangentPlaneAt(refract(atmosphere, view.apparent));
    return {
      utc,
      view,
      scene: sceneOf(view, ephemeris.meanEarthFromPrincipal),
      atmosphere,
      plane,
      altitudeDeg: 90 - angleBetweenRad(observer.zenith, view.apparent) / RAD_PER_DEG,
      standardsOf(pointsKm) {
        const projector = new CraterProjector(view, atmosphere, plane);
        return pointsKm.map((pointKm): Vec2 => {
          projector.project(...rotateBack(ephemeris.meanEarthFromPrincipal, pointKm));
          return [projector.x, projector.y];
        });
      },
    };
  };
}

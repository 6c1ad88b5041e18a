import { readGazetteer } from "../campaign/craters.js";
import type { Crater } from "../campaign/types.js";
import { MOON_RADIUS_KM, RAD_PER_DEG } from "../maths/units.js";
import { fromSpherical, type Vec3 } from "../maths/vector.js";
import { gridHeightKm } from "../reference/elevation-grid.js";
import { shippedTerrain } from "../reference/terrain.js";

let craters: Crater[] | undefined;

/** The gazetteer's craters that the terrain covers, each at the terrain's radius under its centre, to the metre. */
export function cratersOnTerrain(): readonly Crater[] {
  const terrain = shippedTerrain();
  return (craters ??= readGazetteer().craters.flatMap((crater) => {
    const radiusKm = Number((MOON_RADIUS_KM + gridHeightKm(terrain, crater.lonDeg, crater.latDeg)).toFixed(3));
    return Number.isNaN(radiusKm) ? [] : { ...crater, radiusKm };
  }));
}

/** On the mean-Earth axes. */
export const pointOfCrater = ({ lonDeg, latDeg, radiusKm }: Crater): Vec3 =>
  fromSpherical(lonDeg * RAD_PER_DEG, latDeg * RAD_PER_DEG, radiusKm);

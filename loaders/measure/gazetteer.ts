import type { Crater } from "../campaign/types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { fromSpherical, type Vec3 } from "../maths/vector.js";
import { shippedRows } from "../reference/shipped-rows.js";

let craters: Crater[] | undefined;

function read(): Crater[] {
  const radii = new Map(shippedRows("gazetteer-radii.csv").map(([id, radius]) => [id, Number(radius)]));
  return shippedRows("gazetteer.csv").flatMap(([id, name, lon, lat, diameter]) => {
    const radiusKm = radii.get(id);
    return radiusKm
      ? { id, name, lonDeg: Number(lon), latDeg: Number(lat), radiusKm, diameterKm: Number(diameter) || null }
      : [];
  });
}

/** The gazetteer's craters that the terrain covers, each at the terrain's radius under its centre. */
export const cratersOnTerrain = (): readonly Crater[] => (craters ??= read());

/** On the mean-Earth axes. */
export const pointOfCrater = ({ lonDeg, latDeg, radiusKm }: Crater): Vec3 =>
  fromSpherical(lonDeg * RAD_PER_DEG, latDeg * RAD_PER_DEG, radiusKm);

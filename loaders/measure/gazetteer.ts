import type { Crater } from "../campaign/types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { fromSpherical, type Vec3 } from "../maths/vector.js";
import { shippedRows } from "../reference/shipped-rows.js";
import type { Match } from "./sources/source.js";

const lists: Partial<Record<Match, Crater[]>> = {};

function read(match: Match): Crater[] {
  const column = match === "rims" ? 2 : 1;
  const radii = new Map(shippedRows("gazetteer-radii.csv").map((row) => [row[0], Number(row[column])]));
  return shippedRows("gazetteer.csv").flatMap(([id, name, lon, lat, diameter]) => {
    const radiusKm = radii.get(id);
    return radiusKm
      ? { id, name, lonDeg: Number(lon), latDeg: Number(lat), radiusKm, diameterKm: Number(diameter) || null }
      : [];
  });
}

/** The gazetteer's craters that the shipped terrain covers, each at its radius under the centre or its mean round the rim. */
export const cratersOnTerrain = (match: Match = "terrain"): readonly Crater[] => (lists[match] ??= read(match));

/** On the mean-Earth axes. */
export const pointOfCrater = ({ lonDeg, latDeg, radiusKm }: Crater): Vec3 =>
  fromSpherical(lonDeg * RAD_PER_DEG, latDeg * RAD_PER_DEG, radiusKm);

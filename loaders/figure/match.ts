import type { Network } from "../adjust/network.js";
import { folded } from "../campaign/ids.js";
import type { Crater } from "../campaign/types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, type Vec3 } from "../maths/vector.js";
import { positionOf } from "./fit.js";

/** One crater of another catalogue. */
export interface ReferencePoint {
  id: string | null;
  name: string | null;
  /** A unit vector in the catalogue's frame: x towards Earth, y east, z north. */
  direction: Vec3;
  /** Null where the catalogue has no height. */
  radiusKm: number | null;
  diameterKm?: number | null;
}

/** Two catalogues may give one number to different craters. This is 30 km on the ground. */
const FARTHEST_MATCH_DEG = 1;

/** Pairs the network's craters with a catalogue's, by id or else by name. `points` are on the principal axes. */
export function matchCraters(
  network: Network,
  craters: readonly Pick<Crater, "id" | "name">[],
  points: readonly ReferencePoint[],
): { crater: number; point: ReferencePoint }[] {
  const names = new Map(craters.map(({ id, name }) => [id, name]));
  const matches = new Map<number, ReferencePoint>();
  const taken = new Set<ReferencePoint>();
  const matchBy = (ourKey: (id: string) => string, theirKey: (point: ReferencePoint) => string): void => {
    const byKey = new Map(network.ids.map((id): [string, ReferencePoint[]] => [ourKey(id), []]));
    byKey.delete("");
    for (const point of points) byKey.get(theirKey(point))?.push(point);
    network.ids.forEach((id, crater) => {
      if (matches.has(crater)) return;
      const near = (byKey.get(ourKey(id)) ?? []).filter(
        (point) =>
          !taken.has(point) &&
          angleBetweenRad(point.direction, positionOf(network, crater)) < FARTHEST_MATCH_DEG * RAD_PER_DEG,
      );
      if (near.length !== 1) return;
      matches.set(crater, near[0]);
      taken.add(near[0]);
    });
  };
  matchBy(
    (id) => id,
    ({ id }) => id ?? "",
  );
  // Either side may use names as its ids.
  matchBy(
    (id) => folded(names.get(id) ?? id),
    ({ id, name }) => folded(name ?? id ?? ""),
  );
  return [...matches].sort(([a], [b]) => a - b).map(([crater, point]) => ({ crater, point }));
}

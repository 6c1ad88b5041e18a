import { MOON_RADIUS_KM } from "../maths/units.js";
import type { Vec3 } from "../maths/vector.js";

/** A crater as a list without names has it. */
export interface Spot {
  /** A unit vector. */
  direction: Vec3;
  diameterKm?: number | null;
}

/** Catalogues seldom differ by more than a quarter on one crater's diameter. */
const MOST_DIAMETER_RATIO = 1.5;
/** Of the unit sphere: 35 km. */
const CELL = 0.02;

const cellOf = (coordinate: number): number => Math.floor(coordinate / CELL) + 64;

/** Finds the craters near a place, among a million if need be. */
export class SpotIndex {
  /** By y and z alone, so that a cell has a near and a far side. */
  private readonly cells = new Map<number, number[]>();

  constructor(private readonly spots: readonly Spot[]) {
    spots.forEach(({ direction: [, y, z] }, index) => {
      const key = 128 * cellOf(y) + cellOf(z);
      if (!this.cells.get(key)?.push(index)) this.cells.set(key, [index]);
    });
  }

  /** Those within a distance whose diameters, where both are known, could be the same crater's. */
  near({ direction: [x, y, z], diameterKm }: Spot, withinKm: number): { theirs: number; km: number }[] {
    const reach = withinKm / MOON_RADIUS_KM;
    const found: { theirs: number; km: number }[] = [];
    for (let across = cellOf(y - reach); across <= cellOf(y + reach); across++) {
      for (let up = cellOf(z - reach); up <= cellOf(z + reach); up++) {
        for (const theirs of this.cells.get(128 * across + up) ?? []) {
          const { direction, diameterKm: otherKm } = this.spots[theirs];
          const squared = (direction[0] - x) ** 2 + (direction[1] - y) ** 2 + (direction[2] - z) ** 2;
          if (squared > reach * reach) continue;
          const ratio = diameterKm && otherKm ? Math.max(diameterKm / otherKm, otherKm / diameterKm) : 1;
          if (ratio <= MOST_DIAMETER_RATIO) found.push({ theirs, km: Math.sqrt(squared) * MOON_RADIUS_KM });
        }
      }
    }
    return found;
  }
}

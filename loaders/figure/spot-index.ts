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
  /** Each spot's x, y, z and index, side by side for speed. By y and z alone, so a cell has a near and a far side. */
  private readonly cells = new Map<number, number[]>();

  constructor(private readonly spots: readonly Spot[]) {
    spots.forEach(({ direction: [x, y, z] }, index) => {
      const key = 128 * cellOf(y) + cellOf(z);
      if (!this.cells.get(key)?.push(x, y, z, index)) this.cells.set(key, [x, y, z, index]);
    });
  }

  /** Those within a distance whose diameters, where both are known, could be the same crater's. */
  near({ direction: [x, y, z], diameterKm }: Spot, withinKm: number): { theirs: number; km: number }[] {
    const reach = withinKm / MOON_RADIUS_KM;
    const found: { theirs: number; km: number }[] = [];
    for (let across = cellOf(y - reach); across <= cellOf(y + reach); across++) {
      for (let up = cellOf(z - reach); up <= cellOf(z + reach); up++) {
        const cell = this.cells.get(128 * across + up) ?? [];
        for (let at = 0; at < cell.length; at += 4) {
          const squared = (cell[at] - x) ** 2 + (cell[at + 1] - y) ** 2 + (cell[at + 2] - z) ** 2;
          if (squared > reach * reach) continue;
          const theirs = cell[at + 3];
          const otherKm = this.spots[theirs].diameterKm;
          const ratio = diameterKm && otherKm ? Math.max(diameterKm / otherKm, otherKm / diameterKm) : 1;
          if (ratio <= MOST_DIAMETER_RATIO) found.push({ theirs, km: Math.sqrt(squared) * MOON_RADIUS_KM });
        }
      }
    }
    return found;
  }
}

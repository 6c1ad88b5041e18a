import type { Network } from "../../loaders/adjust/network.js";
import { RAD_PER_DEG } from "../../loaders/maths/units.js";
import { axesAboutZ, type Vec3 } from "../../loaders/maths/vector.js";
import type { Random } from "../../loaders/simulate/random.js";
import { rowsOf } from "../../loaders/schema/table.js";

export const NO_TURN = axesAboutZ(0);

/** Evenly at random within `capDeg` of the x axis. */
export function directionsWithin(capDeg: number, count: number, random: Random): Vec3[] {
  return Array.from({ length: count }, () => {
    const [x, angle] = [random.between(Math.cos(capDeg * RAD_PER_DEG), 1), random.between(0, 2 * Math.PI)];
    return [x, Math.sqrt(1 - x * x) * Math.cos(angle), Math.sqrt(1 - x * x) * Math.sin(angle)];
  });
}

/** Each crater has the errors `ownKm` along x, y, z, and all share a shift with the errors `sharedKm`. */
export function networkOf(points: Vec3[], ownKm: Vec3 = [1e-3, 1e-3, 1e-3], sharedKm: Vec3 = [0, 0, 0]): Network {
  const [x, y, z] = ownKm.map((own, k) => own ** 2 + sharedKm[k] ** 2);
  return {
    ids: points.map((_, i) => `c${i}`),
    positionKm: Float64Array.from(points.flat()),
    covarianceKm2: Float64Array.from(points.flatMap(() => [x, 0, 0, 0, y, 0, 0, 0, z])),
    applyCovariance(vector) {
      const sums = [0, 0, 0];
      vector.forEach((value, i) => (sums[i % 3] += value));
      return vector.map((value, i) => value * ownKm[i % 3] ** 2 + sums[i % 3] * sharedKm[i % 3] ** 2);
    },
  };
}

/** A network with its errors drawn. */
export function measuredNetwork(points: Vec3[], ownKm: Vec3, sharedKm: Vec3, random: Random) {
  const shift = sharedKm.map((sigma) => random.normal(sigma));
  const moved = points.map((point) => point.map((value, k) => value + shift[k] + random.normal(ownKm[k])));
  return networkOf(moved as any, ownKm, sharedKm);
}

/** Rows by `model.parameter`, or by parameter where there is no model. */
export function byParameter(table: any): Record<string, any> {
  return Object.fromEntries(
    rowsOf(table).map((row) => [row.model ? `${row.model}.${row.parameter}` : row.parameter, row]),
  );
}

export const rms = (values: number[]) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { norm, type Vec3 } from "../maths/vector.js";
import { type Equation, errorsOf, type Fit, type FitErrors, positionOf, propagate } from "./fit.js";
import { sandwich, squareOf } from "./square.js";

const CELL_RAD = 15 * RAD_PER_DEG;
const FEWEST_CELLS = 20;
/** Independent residuals give 1, and with so many cells hardly ever this much. */
const LEAST_INFLATION = 2.5;

/** Which patch of ground, about 15° square, a direction lies in. */
export function cellKeyOf(towards: Vec3): number {
  const band = Math.round(Math.asin(Math.max(-1, Math.min(1, towards[2] / norm(towards)))) / CELL_RAD);
  return 100 * band + Math.round((Math.atan2(towards[1], towards[0]) * Math.cos(band * CELL_RAD)) / CELL_RAD);
}

/**
 * A comparison's errors. Where neighbours' residuals are alike, thousands of craters are far fewer facts: the errors
 * are then at least what the scatter from one patch of ground to the next implies (a cluster-robust variance).
 */
export function comparisonErrors(fit: Fit, equations: readonly Equation[], network: Network): FitErrors {
  const { values, inverse } = fit;
  const size = values.length;
  const errors = errorsOf(fit, propagate(equations, size, network));
  const scores = new Map<number, number[]>();
  let alone = 0;
  for (const { crater, design, value } of equations) {
    const score = design.slice(0, size).map((partial) => partial * (value - inner(values, design)));
    const key = cellKeyOf(positionOf(network, crater));
    scores.set(key, scores.get(key)?.map((sum, k) => sum + score[k]) ?? score);
    alone += sandwich([score], inverse)[0][0];
  }
  const together = [...scores.values()].reduce((sum, score) => sum + sandwich([score], inverse)[0][0], 0);
  if (scores.size < FEWEST_CELLS || !(together > LEAST_INFLATION * alone)) return errors;
  const variance = ((together / size) * scores.size) / (scores.size - size);
  const widening = inverse.map((row, i) => Math.sqrt(Math.max(1, (variance * row[i]) / errors.total[i][i])));
  return { ...errors, total: squareOf(size, (i, j) => errors.total[i][j] * widening[i] * widening[j]) };
}

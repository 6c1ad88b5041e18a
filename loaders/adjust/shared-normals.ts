import type { Block } from "../maths/dense/workspace.js";
import { blockOf, type Square } from "../maths/small.js";
import { SparseBuilder, type SparseRows } from "../maths/sparse-rows.js";
import type { Adjustment } from "./adjustment.js";
import type { Linearisation } from "./linearise.js";
import type { Side } from "./sides.js";
import type { Structure } from "./structure.js";

/** The normal matrix between one side and the shared parameters. Rejected measurements add zeros, since their tests need those covariances. */
export function sharedCoupling({ shared, measurements }: Adjustment, { used }: Structure, side: Side): SparseRows {
  const { size, grouping, priorPartials: prior } = side;
  const { start, column, values } = shared.onMeasurements;
  const rows = new SparseBuilder(grouping.start.length - 1, size);
  const [sums, partials] = [new Float64Array(size * shared.count), new Float64Array(2 * size)];
  const [lastMet, met] = [new Int32Array(shared.count).fill(-1), new Int32Array(shared.count)];
  for (const block of prior.column.length + column.length > 0 ? side.solved : []) {
    let count = 0;
    const placeOf = (parameter: number): number => {
      if (lastMet[parameter] !== block) lastMet[(met[count++] = parameter)] = block;
      return size * parameter;
    };
    const weight = side.priorWeight(block);
    for (let entry = prior.start[block]; weight && entry < prior.start[block + 1]; entry++) {
      const at = placeOf(prior.column[entry]);
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) sums[at + i] -= weight[i * size + j] * prior.values[size * entry + j];
    }
    for (let n = grouping.start[block]; column.length > 0 && n < grouping.start[block + 1]; n++) {
      const m = grouping.members[n];
      const w = used[m] * measurements.weights[m];
      side.writePartials(m, partials);
      for (let entry = start[m]; entry < start[m + 1]; entry++) {
        const at = placeOf(column[entry]);
        const x = w * values[2 * entry];
        const y = w * values[2 * entry + 1];
        for (let i = 0; i < size; i++) sums[at + i] += partials[i] * x + partials[size + i] * y;
      }
    }
    for (const parameter of met.subarray(0, count).sort()) {
      const at = rows.add(parameter);
      for (let i = 0; i < size; i++) {
        rows.values[at + i] = sums[size * parameter + i];
        sums[size * parameter + i] = 0;
      }
    }
    rows.close(block);
  }
  return rows.finish();
}

/** Adds bandᵀ · weight · band to the lower triangle of a matrix. */
export function addBandNormal(
  { width, start, column, values }: SparseRows,
  band: number,
  weight: Square,
  matrix: Float64Array,
  { start: corner, stride }: Block,
): void {
  const [first, end] = [start[band], start[band + 1]];
  // Measurements are many, so their case is written out.
  for (let a = first; width === 2 && a < end; a++) {
    const own = column[a];
    const row = corner + own * stride;
    const x = weight[0] * values[2 * a] + weight[1] * values[2 * a + 1];
    const y = weight[2] * values[2 * a] + weight[3] * values[2 * a + 1];
    for (let b = first, at = 2 * first; b < end; b++, at += 2) {
      const other = column[b];
      if (other <= own) matrix[row + other] += x * values[at] + y * values[at + 1];
    }
  }
  for (let a = first; width !== 2 && a < end; a++) {
    const row = corner + column[a] * stride;
    for (let i = 0; i < width; i++) {
      let weighted = 0;
      for (let j = 0; j < width; j++) weighted += weight[i * width + j] * values[width * a + j];
      for (let b = first; b < end; b++)
        if (column[b] <= column[a]) matrix[row + column[b]] += weighted * values[width * b + i];
    }
  }
}

/** Adds the lower triangle of the normal matrix among the shared parameters. */
export function addSharedNormal(
  {
    linearised,
    structure,
    craters,
    frames,
  }: { linearised: Linearisation; structure: Structure; craters: Side; frames: Side },
  matrix: Float64Array,
  at: Block,
): void {
  const { shared, measurements } = linearised.adjustment;
  for (const [{ size, weight }, first] of shared.firstOf) {
    for (let i = 0; i < size; i++) matrix.set(blockOf(weight, i, size), at.start + (first + i) * at.stride + first);
  }
  for (const side of [craters, frames]) {
    for (const block of side.solved) {
      const weight = side.priorWeight(block);
      if (weight) addBandNormal(side.priorPartials, block, weight, matrix, at);
    }
  }
  const weight = new Float64Array(4);
  for (let m = 0; shared.onMeasurements.column.length > 0 && m < measurements.count; m++) {
    weight[0] = weight[3] = measurements.weights[m];
    if (structure.used[m]) addBandNormal(shared.onMeasurements, m, weight, matrix, at);
  }
}

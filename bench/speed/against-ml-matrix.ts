import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { adjust } from "../../loaders/adjust/adjust.js";
import { marginalsOf } from "../../loaders/adjust/marginals.js";
import { membersOf } from "../../loaders/adjust/measurements.js";
import type { Normals } from "../../loaders/adjust/normals.js";
import { SchurInverse } from "../../loaders/adjust/schur.js";
import { addSharedNormal } from "../../loaders/adjust/shared-normals.js";
import { loadAlmanac, readCampaign } from "../../loaders/index.js";
import { blockOf } from "../../loaders/maths/small.js";
import { reducePlates } from "../../loaders/plates/plates.js";
import { Policy } from "../../loaders/plates/policy.js";

const squareOf = (values: Float64Array, size: number): Matrix => Matrix.from1DArray(size, size, values);

/** Each solved crater's covariance by the same Schur complement, written plainly with `ml-matrix`. */
function plainCovariances({ craters, frames, structure, linearised }: Normals): Matrix[] {
  const { byCrater, byFrame, weights } = linearised.adjustment.measurements;
  const { count } = linearised.adjustment.shared;
  const columnOf = new Map(frames.solved.map((frame, place) => [frame, 6 * place]));
  const [first, size] = [6 * columnOf.size, 6 * columnOf.size + count];
  const reduced = new Matrix(size, size);
  const lower = new Float64Array(count * count);
  addSharedNormal({ craters, frames, structure, linearised }, lower, { start: 0, stride: count });
  const shared = squareOf(lower, count);
  reduced.setSubMatrix(Matrix.add(shared, shared.transpose()).sub(Matrix.diag(shared.diag())), first, first);
  for (const [frame, column] of columnOf) {
    reduced.setSubMatrix(squareOf(blockOf(frames.normal, frame, 36), 6), column, column);
    const { start, column: parameter, values } = frames.withShared;
    for (let entry = start[frame]; entry < start[frame + 1]; entry++) {
      const coupling = Matrix.rowVector(Array.from(blockOf(values, entry, 6)));
      reduced.setSubMatrix(coupling, first + parameter[entry], column);
      reduced.setSubMatrix(coupling.transpose(), column, first + parameter[entry]);
    }
  }

  const eliminated = craters.solved.map((crater) => {
    const used = Array.from(membersOf(byCrater, crater)).filter((m) => structure.used[m]);
    const columns = used.flatMap((m) => [0, 1, 2, 3, 4, 5].map((i) => (columnOf.get(byFrame.groupOf[m]) ?? 0) + i));
    const coupling = new Matrix(3, columns.length);
    used.forEach((m, place) => {
      const byPlace = Matrix.from1DArray(2, 3, linearised.partials.subarray(6 * m, 6 * m + 6));
      const byPlate = Matrix.eye(2).kroneckerProduct(Matrix.rowVector([1, linearised.u[m], linearised.v[m]]));
      coupling.setSubMatrix(byPlace.transpose().mmul(byPlate).mul(weights[m]), 0, 6 * place);
    });
    const own = inverse(squareOf(blockOf(craters.normal, crater, 9), 3));
    const gain = own.mmul(coupling);
    const fill = coupling.transpose().mmul(gain);
    columns.forEach((row, i) =>
      columns.forEach((column, j) => reduced.set(row, column, reduced.get(row, column) - fill.get(i, j))),
    );
    return { own, gain, columns };
  });
  const covariance = new CholeskyDecomposition(Matrix.add(reduced, reduced.transpose()).div(2)).solve(Matrix.eye(size));
  return eliminated.map(({ own, gain, columns }) =>
    own.add(gain.mmul(covariance.selection(columns, columns)).mmul(gain.transpose())),
  );
}

function timed<Result>(work: () => Result): [seconds: number, result: Result] {
  const started = performance.now();
  const result = work();
  return [(performance.now() - started) / 1000, result];
}

/** Times the joint solve both ways in this one process, since only the ratio holds from machine to machine. */
export function compareWithMlMatrix(folder: string): string {
  const campaign = readCampaign(folder);
  const policy = new Policy(campaign.settings.blunders);
  const { normals } = adjust(campaign, reducePlates(campaign, loadAlmanac(), policy), policy, () => undefined).joint
    .inverse.split;
  const [oursS, ours] = timed(() => marginalsOf(new SchurInverse(normals)));
  const [plainS, plain] = timed(() => plainCovariances(normals));
  const apart = Math.max(
    ...normals.craters.solved.map((crater, i) => Math.abs(ours.craters[9 * crater] / plain[i].get(0, 0) - 1)),
  );
  return (
    `Joint solve with covariances, noisy: ${oursS.toFixed(2)} s; with ml-matrix ${plainS.toFixed(2)} s, ` +
    `${(plainS / oursS).toFixed(0)} times as long. Variances agree to ${apart.toExponential(0)}.`
  );
}

import { CraterEquations } from "../crater-equations.js";
import { ImageCovariance } from "../image-covariance.js";
import type { Linearisation } from "../linearise.js";
import { membersOf } from "../measurements.js";

/** Each measurement against the place that control and the crater's other measurements give it, in arcseconds. */
export interface Predictions {
  /** Observed minus predicted. */
  x: Float64Array;
  y: Float64Array;
  /** xx, xy, yy of the prediction's own error. */
  covariance: Float64Array;
}

/** `trusted` says which measurements may predict the others. */
export function predictionsOf(linearised: Linearisation, trusted: Uint8Array): Predictions {
  const { adjustment, partials, residualX, residualY, placeKm } = linearised;
  const { byCrater, craterCount, count, weights } = adjustment.measurements;
  const result = { x: new Float64Array(count), y: new Float64Array(count), covariance: new Float64Array(3 * count) };
  const [all, others, image] = [new CraterEquations(partials), new CraterEquations(partials), new ImageCovariance()];
  const add = (equations: CraterEquations, m: number, sign: number): void => {
    const weight = sign * trusted[m] * weights[m];
    equations.add(m, residualX[m], residualY[m], weight, 0, weight);
  };
  for (let crater = 0; crater < craterCount; crater++) {
    const members = membersOf(byCrater, crater);
    all.startFromControl(adjustment.control, placeKm, crater);
    for (let n = 0; n < members.length; n++) add(all, members[n], 1);
    for (let n = 0; n < members.length; n++) {
      const m = members[n];
      others.normal.set(all.normal);
      others.right.set(all.right);
      add(others, m, -1);
      const isFixed = others.solve();
      if (isFixed) image.set(0, 0, 0).addCrater(partials, m, others.cofactor, 0, 1);
      else image.set(1e12, 0, 1e12);
      result.x[m] = isFixed ? residualX[m] - others.moves(m, 0) : 0;
      result.y[m] = isFixed ? residualY[m] - others.moves(m, 1) : 0;
      result.covariance[3 * m] = image.xx;
      result.covariance[3 * m + 1] = image.xy;
      result.covariance[3 * m + 2] = image.yy;
    }
  }
  return result;
}

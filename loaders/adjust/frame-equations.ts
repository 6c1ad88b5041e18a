import { kronecker, type Square } from "../maths/small.js";
import type { Linearisation } from "./linearise.js";

/** What a frame's chosen measurements alone say of its six corrections, if the craters are where they are. */
export function frameEquations(
  linearised: Linearisation,
  frame: number,
  chosen: Uint8Array,
): { normal: Square; right: Float64Array } {
  const { byFrame, weights } = linearised.adjustment.measurements;
  const { u, v, misfitX, misfitY } = linearised;
  const [moments, right] = [new Float64Array(9), new Float64Array(6)];
  for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
    if (!chosen[m]) continue;
    const w = weights[m];
    const wu = w * u[m];
    const wv = w * v[m];
    moments[0] += w;
    moments[1] += wu;
    moments[2] += wv;
    moments[4] += wu * u[m];
    moments[5] += wu * v[m];
    moments[8] += wv * v[m];
    right[0] += w * misfitX[m];
    right[1] += wu * misfitX[m];
    right[2] += wv * misfitX[m];
    right[3] += w * misfitY[m];
    right[4] += wu * misfitY[m];
    right[5] += wv * misfitY[m];
  }
  [moments[3], moments[6], moments[7]] = [moments[1], moments[2], moments[5]];
  return { normal: kronecker([1, 0, 0, 1], moments), right };
}

import { kronecker, type Square } from "../maths/small.js";
import type { Linearisation } from "./linearise.js";

/** What a frame's chosen measurements alone say of its six corrections, if the craters are where they are. */
export function frameEquations(
  linearised: Linearisation,
  frame: number,
  chosen: Uint8Array,
): { normal: Square; right: Float64Array } {
  const { frames, byFrame } = linearised.adjustment.measurements;
  const { u, v, misfitX, misfitY } = linearised;
  const weight = 1 / frames[frame].craterSigmaArcsec ** 2;
  const [moments, right] = [new Float64Array(9), new Float64Array(6)];
  for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
    if (!chosen[m]) continue;
    moments[0] += 1;
    moments[1] += u[m];
    moments[2] += v[m];
    moments[4] += u[m] * u[m];
    moments[5] += u[m] * v[m];
    moments[8] += v[m] * v[m];
    right[0] += weight * misfitX[m];
    right[1] += weight * misfitX[m] * u[m];
    right[2] += weight * misfitX[m] * v[m];
    right[3] += weight * misfitY[m];
    right[4] += weight * misfitY[m] * u[m];
    right[5] += weight * misfitY[m] * v[m];
  }
  [moments[3], moments[6], moments[7]] = [moments[1], moments[2], moments[5]];
  return { normal: kronecker([weight, 0, 0, weight], moments), right };
}

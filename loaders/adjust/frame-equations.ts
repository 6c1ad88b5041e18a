import type { Square } from "../maths/small.js";
import type { Linearisation } from "./linearise.js";

/** X and Y have the same normal matrix. */
function equationsOf(moments: readonly number[], right: readonly number[]): { normal: Square; right: Float64Array } {
  const normal = new Float64Array(36);
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++) normal[6 * i + j] = normal[21 + 6 * i + j] = moments[3 * i + j];
  return { normal, right: new Float64Array(right) };
}

/** What a frame's chosen measurements alone say of its six corrections, if the craters are where they are. */
export function frameEquations(
  linearised: Linearisation,
  frame: number,
  chosen: Uint8Array,
): { normal: Square; right: Float64Array } {
  const { byFrame, weights } = linearised.adjustment.measurements;
  const { u, v, misfitX, misfitY } = linearised;
  // prettier-ignore
  let s1 = 0, su = 0, sv = 0, suu = 0, suv = 0, svv = 0, x1 = 0, xu = 0, xv = 0, y1 = 0, yu = 0, yv = 0;
  for (let m = byFrame.start[frame], end = byFrame.start[frame + 1]; m < end; m++) {
    if (!chosen[m]) continue;
    const w = weights[m];
    const wu = w * u[m];
    const wv = w * v[m];
    s1 += w;
    su += wu;
    sv += wv;
    suu += wu * u[m];
    suv += wu * v[m];
    svv += wv * v[m];
    x1 += w * misfitX[m];
    xu += wu * misfitX[m];
    xv += wv * misfitX[m];
    y1 += w * misfitY[m];
    yu += wu * misfitY[m];
    yv += wv * misfitY[m];
  }
  return equationsOf([s1, su, sv, su, suu, suv, sv, suv, svv], [x1, xu, xv, y1, yu, yv]);
}

import { mean } from "../../maths/averages.js";
import type { Cutout } from "./cutout.js";
import type { RimFit } from "./fit.js";

/** The places that are probed, in the window's half-widths from its centre, and how many lie on each ring. */
const PROBE_RINGS = [0.25, 0.45, 0.7, 1];
const PROBES_A_RING = 12;

/**
 * How far the noise and the rough ground about a crater would move its centre, in the cutout's pixels. The fit's own
 * filter is laid on what the model leaves at places nearby, so nothing is assumed of their spectrum.
 */
function clutterPx({ detail, width }: Cutout, { window, model, influence: [ofX, ofY] }: RimFit): number {
  const left = detail.slice();
  window.inCutout.forEach((at, k) => (left[at] -= model[k]));
  const moves = PROBE_RINGS.flatMap((reach, ring) =>
    Array.from({ length: PROBES_A_RING }, (_, n) => {
      const angle = (2 * Math.PI * (n + ring / 2)) / PROBES_A_RING;
      const offset =
        Math.round(reach * window.halfPx[0] * Math.cos(angle)) +
        Math.round(reach * window.halfPx[1] * Math.sin(angle)) * width;
      let x = 0;
      let y = 0;
      for (let k = 0; k < ofX.length; k++) {
        const at = window.inCutout[k] + offset;
        if (at < 0 || at >= left.length) continue;
        x += ofX[k] * left[at];
        y += ofY[k] * left[at];
      }
      return Math.hypot(x, y) / Math.SQRT2;
    }),
  );
  return mean(moves);
}

/**
 * Both factors were fitted to 4,700 craters on six real pictures, against the gazetteer (docs/accuracy.md). Worn and
 * crowded craters are lopsided as well as faint, so the error grows faster with the misfit than least squares says.
 */
const CENTRE_FACTOR = 2;
const DIAMETER_FACTOR = 0.5;
/** How far a real rim departs from a circle, as a share of the diameter. */
const IRREGULARITY = 0.04;

/** In one coordinate, in stored pixels, without seeing. */
export function centreErrorPx(cutout: Cutout, fit: RimFit): number {
  return CENTRE_FACTOR * fit.unexplained * Math.sqrt(clutterPx(cutout, fit) * cutout.blurPx) * cutout.stepPx;
}

export const diameterErrorKm = (fit: RimFit): number =>
  Math.hypot(DIAMETER_FACTOR * fit.diameterErrorKm, IRREGULARITY * fit.diameterKm);

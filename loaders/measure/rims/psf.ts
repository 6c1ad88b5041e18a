import { mean } from "../../maths/averages.js";
import { type Image, vertexAt } from "../image/image.js";
import type { Candidate } from "./candidates.js";
import type { RimPicture } from "./cutout.js";
import { fitCandidate } from "./fit-candidate.js";

/** Smoothing, over the PSF's sigma. With less the noise decides, and with more the ground around. Noise is a pixel wide, however sharp the optics. */
const SMOOTHING = 0.8;
const LEAST_SMOOTHING_PX = 1.15;
/** Of so many craters, spread through the list, the clearest set the PSF. */
const [TRIED, CLEAREST] = [300, 24];
/** Each round tries the PSF's variance this share lower and higher. */
const STEP = 0.4;
const MOST_ROUNDS = 4;
const LEAST_PSF_PX = 0.4;

/** The picture with the PSF under which the model best explains its clearest craters. `startPx` may be a third out. */
export function withFittedPsf(
  picture: Image,
  black: number,
  candidates: readonly Candidate[],
  startPx: number,
): RimPicture {
  const under = (psfSigmaPx: number, smoothedAsPx = psfSigmaPx): RimPicture => ({
    picture,
    black,
    psfSigmaPx,
    smoothingPx: Math.max(LEAST_SMOOTHING_PX, SMOOTHING * smoothedAsPx),
  });
  const unexplained = (trial: RimPicture, candidate: Candidate): number =>
    fitCandidate(trial, candidate)?.fit.unexplained ?? NaN;
  const clearest = candidates
    .filter((_, i) => i % Math.ceil(candidates.length / TRIED) === 0)
    .map((candidate) => ({ candidate, left: unexplained(under(startPx), candidate) }))
    .filter(({ left }) => left > 0)
    .sort((a, b) => a.left - b.left)
    .slice(0, CLEAREST);

  let psfPx = startPx;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // The smoothing is held, since more of it would explain more by itself.
    const trials = [1 - STEP, 1, 1 + STEP].map((share) => under(psfPx * Math.sqrt(share), psfPx));
    const fitted = clearest
      .map(({ candidate }) => trials.map((trial) => unexplained(trial, candidate)))
      .filter((each) => each.every(Number.isFinite));
    if (fitted.length === 0) break;
    const costs = trials.map((_, k) => mean(fitted.map((each) => each[k])));
    const hasLeast = costs[0] + costs[2] > 2 * costs[1];
    // A narrowing limit, so that it cannot swing to and fro.
    const most = 1.5 / (1 + round / 2);
    const steps = Math.max(-most, Math.min(most, hasLeast ? vertexAt(costs, 1, 1) : Math.sign(costs[0] - costs[2])));
    psfPx = Math.max(LEAST_PSF_PX, psfPx * Math.sqrt(1 + STEP * steps));
    if (Math.abs(steps) < 0.25) break;
  }
  return under(psfPx);
}

import { indices, sum } from "../maths/averages.js";
import { chiSquareTail } from "../maths/chi-square.js";
import { type NormalEquations, solved, withPrior } from "../maths/normal-equations.js";
import { inner, plus, quadratic, type Square, timesVector } from "../maths/small.js";
import { type LensModel, TERMS } from "./lens.js";

/** What one exposure's stars or craters say of a lens's shifts, whatever the plate constants. */
export interface LensEvidence extends NormalEquations {
  /** The shifts of the radial distortion r³, for r in millimetres; and a prior that keeps the equations regular. */
  radial: Float64Array;
  loose: Square;
  /** False where the points are too few to check a cubic. */
  checksCubic: boolean;
}

/** The chance that a perfect lens is given a model. */
const SIGNIFICANCE = 1e-4;

/** The one coefficient of r³ that fits these exposures best, and how far it lowers χ². */
export function fitRadial(evidence: readonly LensEvidence[]): { perMm2: number; gain: number } {
  const right = sum(evidence.map(({ radial, right }) => inner(radial, right)));
  const normal = sum(evidence.map(({ radial, normal, loose }) => quadratic(plus(normal, loose), radial)));
  return normal > 0 ? { perMm2: right / normal, gain: (right * right) / normal } : { perMm2: 0, gain: 0 };
}

export const fitCubic = (evidence: LensEvidence): ReturnType<typeof solved> =>
  solved(withPrior(evidence, 0, evidence.loose));

/** What is left to a cubic once this radial coefficient is taken out. */
export function lessRadial(evidence: LensEvidence, perMm2: number): LensEvidence {
  return { ...evidence, right: plus(evidence.right, timesVector(evidence.normal, evidence.radial), -perMm2) };
}

/** Whether a cubic fits significantly better than this radial coefficient. */
function needsCubic(evidence: LensEvidence, perMm2: number, variance: number): boolean {
  const gain = evidence.checksCubic ? fitCubic(lessRadial(evidence, perMm2)).gain : 0;
  return chiSquareTail(gain / variance, 2 * TERMS) < SIGNIFICANCE;
}

/**
 * `auto`, for the exposures of one instrument: the simplest model that each one's evidence allows.
 * `variance` is that of unit weight. With `radial`, a radial term is taken whatever its size.
 */
export function chooseModels(evidence: readonly LensEvidence[], variance: number, radial = false): LensModel[] {
  // An exposure that no radial term fits must not set the others'.
  let plain = indices(evidence.length).filter(
    (i) => !needsCubic(evidence[i], fitRadial([evidence[i]]).perMm2, variance),
  );
  for (;;) {
    const { perMm2, gain } = fitRadial(plain.map((i) => evidence[i]));
    const isRadial = radial || chiSquareTail(gain / variance, 1) < SIGNIFICANCE;
    const fitting = plain.filter((i) => !needsCubic(evidence[i], isRadial ? perMm2 : 0, variance));
    if (fitting.length === plain.length)
      return evidence.map((_, i) => (!plain.includes(i) ? "cubic" : isRadial ? "radial" : "none"));
    plain = fitting;
  }
}

import type { Distortion } from "../campaign/types.js";
import { sum } from "../maths/averages.js";
import { inner, plus, quadratic, scaled, timesVector } from "../maths/small.js";
import { inverted, lengthOf, mapped, meanScale } from "./affine.js";
import { chooseModels, fitCubic, fitRadial, type LensEvidence } from "./lens-choice.js";
import { type Lens, type LensModel, looseWeight, radialShifts, TERMS, undistort, writeTerms } from "./lens.js";
import type { StarFit } from "./star-plate.js";

/** What a plate's stars say of a change to its lens. */
export interface StarEvidence extends LensEvidence {
  lens: Lens;
  /** For each term, the plate constants on (1, x, y) that take up most of it. */
  absorbed: Float64Array[];
  squares: number;
  stars: number;
}

/** A cubic and the plate constants need ten; these leave enough to find a blunder. */
const FEWEST_FOR_CUBIC = 16;

export function starEvidence({ solution: { map, cofactor }, stars, lens }: StarFit): StarEvidence {
  const toPlate = inverted([map[0], map[1], 0, map[3], map[4], 0]);
  const points = stars
    .filter(({ used }) => used)
    .map(({ measuredMm, residual, sigmaRad }) => {
      const [x, y] = undistort(lens, measuredMm);
      return { place: [1, x, y], terms: writeTerms(lens, x, y, new Float64Array(TERMS)), residual, sigmaRad };
    });
  const absorbed = Array.from({ length: TERMS }, (_, term) =>
    timesVector(
      cofactor,
      points.reduce(
        (total, { place, terms, sigmaRad }) => plus(total, place, terms[term] / sigmaRad ** 2),
        new Float64Array(3) as Float64Array,
      ),
    ),
  );
  const [normal, right] = [new Float64Array(4 * TERMS * TERMS), new Float64Array(2 * TERMS)];
  for (const { place, terms, residual, sigmaRad } of points) {
    const weight = (meanScale(map) / sigmaRad) ** 2;
    const left = terms.map((value, term) => value - inner(absorbed[term], place));
    mapped(toPlate, residual).forEach((residualMm, axis) => {
      for (let i = 0; i < TERMS; i++) {
        const row = axis * TERMS + i;
        right[row] += weight * left[i] * residualMm;
        for (let j = 0; j < TERMS; j++) normal[(2 * row + axis) * TERMS + j] += weight * left[i] * left[j];
      }
    });
  }
  const squares = sum(points.map(({ residual, sigmaRad }) => (lengthOf(residual) / sigmaRad) ** 2));
  return {
    normal,
    right,
    lens,
    radial: radialShifts(lens),
    loose: looseWeight(lens),
    absorbed,
    squares,
    stars: points.length,
    checksCubic: points.length >= FEWEST_FOR_CUBIC,
  };
}

/** The same evidence, of the whole distortion rather than of a change to it. */
function fromPerfect(evidence: StarEvidence): StarEvidence {
  const { normal, right, squares, lens } = evidence;
  return {
    ...evidence,
    right: plus(right, timesVector(normal, lens.shiftsMm)),
    squares: squares + 2 * inner(right, lens.shiftsMm) + quadratic(normal, lens.shiftsMm),
  };
}

/** The variance of unit weight that no distortion explains; never below 1. */
function leftVariance(evidence: readonly StarEvidence[]): number {
  const [many, few] = [true, false].map((checks) => evidence.filter(({ checksCubic }) => checksCubic === checks));
  const squares =
    sum(evidence.map(({ squares }) => squares)) - sum(many.map((one) => fitCubic(one).gain)) - fitRadial(few).gain;
  const freedom = sum(evidence.map(({ stars }) => 2 * stars - 6)) - 2 * TERMS * many.length - Math.min(1, few.length);
  return freedom > 0 ? Math.max(1, squares / freedom) : 1;
}

/** The lenses that the stars give the plates of one instrument. The adjustment starts from these, and refines them. */
export function lensesFromStars(fits: readonly StarFit[], asked: Distortion): { model: LensModel; lens: Lens }[] {
  const evidence = fits.map((fit) => fromPerfect(starEvidence(fit)));
  const models = asked === "auto" ? chooseModels(evidence, leftVariance(evidence)) : fits.map(() => asked);
  const isCubic = (i: number): boolean => models[i] === "cubic" && evidence[i].checksCubic;
  const { perMm2 } = fitRadial(evidence.filter((_, i) => asked === "cubic" || !isCubic(i)));
  return fits.map(({ lens }, i) => {
    const shiftsMm = isCubic(i)
      ? fitCubic(evidence[i]).values
      : scaled(radialShifts(lens), models[i] === "none" ? 0 : perMm2);
    return { model: models[i], lens: { ...lens, shiftsMm } };
  });
}

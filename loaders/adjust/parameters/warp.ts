import {
  blockOf,
  identity,
  inverse,
  kronecker,
  longInner,
  plus,
  propagate,
  type Square,
  squareAt,
  timesVector,
} from "../../maths/small.js";
import { TERMS } from "../../plates/lens.js";
import { CUBIC, cubicTerms, discFunctions } from "../error-model/disc-cubic.js";
import type { NeighbourCovariance } from "../error-model/neighbour-covariance.js";
import type { Linearisation } from "../linearise.js";
import type { MeasurementPartials, ParameterBlock } from "./block.js";

/** The broadest part of the errors that a frame's neighbours share, which no number of craters averages out. */
export interface Warp {
  /** What it adds to the covariance of the frame's six corrections. */
  affine: Square;
  /** A cubic beyond those, each of whose terms has `addedArcsec2` more variance than the correlation gives it. */
  block(addedArcsec2: number): ParameterBlock;
}

/** The covariance of a weighted fit of these functions of the measurements, and the fit's own. */
function fitCovariance(
  functions: Float64Array[],
  weights: Float64Array,
  covariance: NeighbourCovariance,
): { shared: Square; cofactor: Square } {
  const weighted = functions.map((values) => values.map((value, i) => value * weights[i]));
  const between = (others: Float64Array[]): Square =>
    Float64Array.from(weighted.flatMap((one) => others.map((other) => longInner(one, other))));
  const normal = between(functions);
  const cofactor = inverse(plus(normal, identity(functions.length), 1e-12 * normal[0]));
  return { shared: propagate(cofactor, between(weighted.map((values) => covariance.times(values, false)))), cofactor };
}

export function warpOf(
  linearised: Linearisation,
  frame: number,
  covariance: NeighbourCovariance,
  weights: Float64Array,
): Warp {
  const functions = discFunctions(linearised, covariance.members);
  const [plane, terms, { u, v }] = [functions.slice(0, 3), functions.slice(3), linearised];
  const flat = fitCovariance(plane, weights, covariance);
  // The cubic's terms are taken less their best planes, which are the corrections' affair.
  const absorbed = terms.map((values) => {
    const weighted = values.map((value, i) => value * weights[i]);
    return timesVector(
      flat.cofactor,
      plane.map((basis) => longInner(basis, weighted)),
    );
  });
  const partials: MeasurementPartials = (m, add) => {
    const values = cubicTerms(u[m], v[m]);
    for (let term = 0; term < TERMS; term++) {
      const left = values[term] - absorbed[term][0] - absorbed[term][1] * u[m] - absorbed[term][2] * v[m];
      add(term, left, 0);
      add(TERMS + term, 0, left);
    }
  };
  return {
    affine: kronecker([1, 0, 0, 1], flat.shared),
    block(addedArcsec2) {
      const { shared } = fitCovariance(functions, weights, covariance);
      const ofTerms = squareAt(shared, 3 * (TERMS + 4), TERMS + 3, TERMS);
      const ofAxis = inverse(plus(ofTerms, identity(TERMS), addedArcsec2 + 1e-6 * ofTerms[0]));
      const weight = new Float64Array(CUBIC * CUBIC);
      for (let row = 0; row < CUBIC; row++)
        weight.set(blockOf(ofAxis, row % TERMS, TERMS), row * CUBIC + (row < TERMS ? 0 : TERMS));
      return { source: "neighbours", size: CUBIC, weight, onMeasurements: new Map([[frame, partials]]) };
    },
  };
}

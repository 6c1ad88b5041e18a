import { scaled } from "../../maths/small.js";
import { RAD_PER_ARCSEC } from "../../maths/units.js";
import { mapped, meanScale, minus } from "../../plates/affine.js";
import type { Frame } from "../../plates/frame.js";
import { type Lens, TERMS, writeTerms } from "../../plates/lens.js";
import type { Linearisation } from "../linearise.js";
import { type MeasurementPartials, weightOf } from "../parameters/block.js";

// A cubic in the place on the disc, in arcseconds of X and then of Y. With the six corrections it can do all that a
// lens's cubic can, wherever the optical centre lies.
export const CUBIC = 2 * TERMS;
const DISC: Lens = { centreMm: [0, 0], radiusMm: 1, shiftsMm: new Float64Array(CUBIC) };

/** A tenth of the Moon's radius. */
export const LOOSE_CUBIC = weightOf(CUBIC, 100);

const terms = new Float64Array(TERMS);

/** Valid until the next call. */
export const cubicTerms = (u: number, v: number): Float64Array => writeTerms(DISC, u, v, terms);

export function cubicPartials({ u, v }: Linearisation): MeasurementPartials {
  return (m, add) => {
    cubicTerms(u[m], v[m]);
    for (let i = 0; i < TERMS; i++) {
      add(i, terms[i], 0);
      add(TERMS + i, 0, terms[i]);
    }
  };
}

/** The radial distortion r³ about the optical centre, for r in millimetres, as such a cubic. */
export function radialOnDisc({ optics: { lens, map }, centre, radiusRad }: Frame): Float64Array {
  const [p, q] = minus(centre, mapped(map, lens.centreMm)).map((rad) => rad / radiusRad);
  const size = ((radiusRad / meanScale(map)) ** 2 * radiusRad) / RAD_PER_ARCSEC;
  return scaled(Float64Array.of(3 * p, 2 * q, p, 1, 0, 1, 0, q, 2 * p, 3 * q, 0, 1, 0, 1), size);
}

/** At these measurements: 1, u and v, and then each term of the cubic. */
export function discFunctions({ u, v }: Linearisation, members: Int32Array): Float64Array[] {
  const functions = Array.from({ length: 3 + TERMS }, () => new Float64Array(members.length));
  members.forEach((m, i) => {
    cubicTerms(u[m], v[m]);
    for (let term = 0; term < TERMS; term++) functions[3 + term][i] = terms[term];
    [functions[0][i], functions[1][i], functions[2][i]] = [1, u[m], v[m]];
  });
  return functions;
}

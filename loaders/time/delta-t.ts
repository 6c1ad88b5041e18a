import { polynomial } from "../maths/polynomial.js";
import { instantOfMjd, julianYear, mjdOfDate } from "./instant.js";

/** Espenak and Meeus, Five Millennium Canon of Solar Eclipses: polynomials in years since `origin`, until `before`. */
const PIECES = [
  { before: 1800, origin: 1700, errorS: 10, terms: [8.83, 0.1603, -0.0059285, 0.00013336, -1 / 1174000] },
  {
    before: 1860,
    origin: 1800,
    errorS: 5,
    terms: [13.72, -0.332447, 0.0068612, 0.0041116, -0.00037436, 0.0000121272, -0.0000001699, 0.000000000875],
  },
  { before: 1900, origin: 1860, errorS: 2, terms: [7.62, 0.5737, -0.251754, 0.01680668, -0.0004473624, 1 / 233174] },
  { before: 1920, origin: 1900, errorS: 1, terms: [-2.79, 1.494119, -0.0598939, 0.0061966, -0.000197] },
  { before: 1941, origin: 1920, errorS: 1, terms: [21.2, 0.84493, -0.0761, 0.0020936] },
  { before: 1961, origin: 1950, errorS: 0.7, terms: [29.07, 0.407, -1 / 233, 1 / 2547] },
  { before: Infinity, origin: 1975, errorS: 0.3, terms: [45.45, 1.067, -1 / 260, -1 / 718] },
];

const FIRST_IERS_MJD = mjdOfDate(1962, 1, 1);

/** TT − UT1 before the IERS tables begin, with how far it may be out; null from 1962 on. */
export function modelDeltaT(mjd: number): { deltaTS: number; errorS: number } | null {
  if (mjd >= FIRST_IERS_MJD) return null;
  const year = Math.max(1700, julianYear(instantOfMjd(mjd, "UT1")));
  const { origin, errorS, terms } = PIECES[PIECES.findIndex((piece) => year < piece.before)];
  return { deltaTS: polynomial(terms, year - origin), errorS };
}

import { median } from "../../maths/averages.js";
import type { Linearisation } from "../linearise.js";

/**
 * How alike the residuals of neighbours are. Level l sums over the pairs that share a square of 2⁻ˡ lunar radii,
 * which takes one pass where pairing them would take a square's worth. Residuals count in declared sigmas.
 */
export interface Correlogram {
  pairs: Float64Array;
  /** Of their products in one coordinate: the sum, and its variance if the residuals are independent. */
  products: Float64Array;
  variances: Float64Array;
  points: number;
  squares: number;
}

const LEVELS = 7;
/** A residual this many times the median is a blunder. */
const LONGEST = 3.5;
/** Errors smaller than this share of the declared variance change no sigma that anyone reads. */
const LEAST_SHARE = 0.03;
const [X, Y, COUNT, SQUARES, FOURTHS, SUMS] = [0, 1, 2, 3, 4, 5];

const empty = (): Correlogram => ({
  pairs: new Float64Array(LEVELS),
  products: new Float64Array(LEVELS),
  variances: new Float64Array(LEVELS),
  points: 0,
  squares: 0,
});

/** The direction on the plate in which a change of its height would not move measurement m. */
function acrossHeight({ adjustment, partials: p, placeKm }: Linearisation, m: number): [number, number] {
  const at = 3 * adjustment.measurements.byCrater.groupOf[m];
  const x = p[6 * m] * placeKm[at] + p[6 * m + 1] * placeKm[at + 1] + p[6 * m + 2] * placeKm[at + 2];
  const y = p[6 * m + 3] * placeKm[at] + p[6 * m + 4] * placeKm[at + 1] + p[6 * m + 5] * placeKm[at + 2];
  const length = Math.sqrt(x * x + y * y) || 1;
  return [-y / length, x / length];
}

/** Adds up one level, and gives the sums of the next coarser. */
function sumLevel(cells: Float64Array, level: number, coordinates: number, into: Correlogram): Float64Array {
  const side = 2 << level;
  const coarser = new Float64Array(cells.length / 4);
  for (let cell = 0; cell < side * side; cell++) {
    const at = SUMS * cell;
    if (cells[at + COUNT] === 0) continue;
    into.pairs[level] += (cells[at + COUNT] * (cells[at + COUNT] - 1)) / 2;
    into.products[level] += (cells[at + X] ** 2 + cells[at + Y] ** 2 - cells[at + SQUARES]) / (2 * coordinates);
    // As if every pair were parallel, which holds where the residuals have one direction left.
    into.variances[level] += (cells[at + SQUARES] ** 2 - cells[at + FOURTHS]) / (2 * coordinates ** 2);
    const to = SUMS * ((Math.floor(cell / side) >> 1) * (side >> 1) + ((cell % side) >> 1));
    for (let i = 0; i < SUMS; i++) coarser[to + i] += cells[at + i];
  }
  return coarser;
}

/**
 * Of the residuals x, y of the measurements `members`, in arcseconds. With control, only the part across the
 * direction of height counts, since the relief that control lacks is alike among neighbours too.
 */
export function correlogramOf(
  linearised: Linearisation,
  members: Int32Array,
  x: Float64Array,
  y: Float64Array,
  weights: Float64Array,
): Correlogram {
  const result = empty();
  const { adjustment } = linearised;
  const coordinates = adjustment.control ? 1 : 2;
  const [zx, zy, squares] = [0, 1, 2].map(() => new Float64Array(members.length));
  for (let i = 0; i < members.length; i++) {
    const perSigma = Math.sqrt(weights[members[i]]);
    zx[i] = x[i] * perSigma;
    zy[i] = y[i] * perSigma;
    if (adjustment.control) {
      const [p, q] = acrossHeight(linearised, members[i]);
      const across = p * zx[i] + q * zy[i];
      [zx[i], zy[i]] = [p * across, q * across];
    }
    squares[i] = zx[i] * zx[i] + zy[i] * zy[i];
  }
  const limit = (LONGEST ** 2 * 2 * median(squares)) / coordinates;
  const kept = squares.map((square) => Number(square <= limit));
  sumPairs(linearised, members, kept, zx, zy, coordinates, result);
  return result;
}

/** Adds the `kept` residuals to a correlogram. */
function sumPairs(
  { u, v }: Linearisation,
  members: Int32Array,
  kept: Float64Array,
  x: Float64Array,
  y: Float64Array,
  coordinates: number,
  into: Correlogram,
): void {
  const finest = Math.max(1, Math.min(LEVELS - 1, Math.floor(Math.log2(members.length + 1) / 2)));
  const side = 2 << finest;
  const indexOf = (place: number): number => Math.max(0, Math.min(side - 1, Math.floor(((place + 1) * side) / 2)));
  let cells: Float64Array = new Float64Array(SUMS * side * side);
  for (let i = 0; i < members.length; i++) {
    if (!kept[i]) continue;
    const at = SUMS * (indexOf(v[members[i]]) * side + indexOf(u[members[i]]));
    const square = x[i] * x[i] + y[i] * y[i];
    cells[at + X] += x[i];
    cells[at + Y] += y[i];
    cells[at + COUNT]++;
    cells[at + SQUARES] += square;
    cells[at + FOURTHS] += square * square;
    into.points++;
    into.squares += square / coordinates;
  }
  for (let level = finest; level >= 1; level--) cells = sumLevel(cells, level, coordinates, into);
}

/**
 * A fit makes even independent residuals of neighbours unlike, by the off-diagonal of its hat matrix. With few craters
 * that would hide a real likeness, so it is put back. `basis` holds the fit's functions, made orthonormal.
 */
export function restoreFitted(
  correlogram: Correlogram,
  linearised: Linearisation,
  members: Int32Array,
  basis: readonly Float64Array[],
): Correlogram {
  const ofBasis = empty();
  const [all, none] = [new Float64Array(members.length).fill(1), new Float64Array(members.length)];
  for (const values of basis) sumPairs(linearised, members, all, values, none, 1, ofBasis);
  const variance = correlogram.squares / Math.max(1, correlogram.points - basis.length);
  const products = correlogram.products.map((sum, level) => sum + variance * ofBasis.products[level]);
  return { ...correlogram, products, squares: variance * correlogram.points };
}

export function pooled(correlograms: readonly Correlogram[]): Correlogram {
  const total = empty();
  for (const one of correlograms) {
    for (const part of ["pairs", "products", "variances"] as const)
      one[part].forEach((value, level) => (total[part][level] += value));
    total.points += one.points;
    total.squares += one.squares;
  }
  return total;
}

/** Whether neighbours are alike at some level, by so many sigmas and by enough to matter. */
export function isCorrelated({ pairs, products, variances }: Correlogram, sigmas: number): boolean {
  return products.some((sum, level) => sum > sigmas * Math.sqrt(variances[level]) && sum > LEAST_SHARE * pairs[level]);
}

import { median, sum } from "../maths/averages.js";
import { inner, plus, timesVector } from "../maths/small.js";
import { rotate } from "../maths/vector.js";
import { fitAffine, lengthOf, meanScale, minus } from "../plates/affine.js";
import type { ReducedExposure } from "../plates/plates.js";
import { icrsMotion } from "../sky/star-frames.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { LeastSquares, type Solved } from "./least-squares.js";
import { MEDIAN_LENGTH, OUTLIER } from "./trimmed-fit.js";

/** What the stars' residuals are fitted with: years, millimetres of the optical centre, and the radial stretch in per cent. */
export const OF_FIELD = ["star_epoch", "centre_x", "centre_y", "distortion"] as const;
const COLUMNS = [0, 1, 2, 3];
export const CENTRE = [1, 2];
/** Priors so wide that they only keep the equations regular. */
export const WIDEST = [1e4, 1e5, 1e5, 1e3];

/** A measured star. Its `moves` are its residual and then the partials of that, in radians. */
export interface FieldStar {
  id: string;
  measuredMm: Vec2;
  sigmaRad: number;
  isUsed: boolean;
  /** Whether its plate's optical centre is given. */
  isCentred: boolean;
  moves: Vec2[];
}

/** How far from the optical centre the farthest star lies, at which the stretch is stated. */
export function fieldRadiusMm(exposures: readonly ReducedExposure[]): number {
  return exposures.reduce((farthest, exposure) => {
    const centre = exposure.stars.star?.lens.centreMm ?? [0, 0];
    const stars = exposure.stars.star?.stars.filter(({ used }) => used) ?? [];
    return stars.reduce((far, { measuredMm }) => Math.max(far, lengthOf(minus(measuredMm, centre))), farthest);
  }, 0);
}

export function fieldStarsOf(exposure: ReducedExposure, radiusMm: number): FieldStar[] {
  const fit = exposure.stars.star;
  if (!fit) return [];
  const { map, plane } = fit.solution;
  const { observer } = exposure.circumstances;
  const radPerMm = meanScale(map);
  return fit.stars.flatMap(({ sighted, measuredMm, standard: [x, y], residual, used, ruling, sigmaRad }) => {
    if (ruling === "excluded") return [];
    const [east, north] = rotate(plane, rotate(observer.dateFromIcrs, icrsMotion(sighted.star).ratePerYear));
    // A plate whose tangent point is elsewhere is tilted, which adds terms of the second degree.
    const tilted = (p: number, q: number): Vec2 => [x * (p * x + q * y), y * (p * x + q * y)];
    const stretch = (0.01 * (x * x + y * y)) / (radiusMm * radPerMm) ** 2;
    const moves: Vec2[] = [
      residual,
      [-east, -north],
      tilted(-map[0], -map[3]),
      tilted(-map[1], -map[4]),
      [stretch * x, stretch * y],
    ];
    return [
      {
        id: sighted.star.id,
        measuredMm,
        sigmaRad,
        isUsed: used,
        isCentred: exposure.circumstances.exposure.centreOnPlate !== null,
        moves,
      },
    ];
  });
}

/** One coordinate of a star, in its sigmas, less what its plate's own constants can take up. */
interface Row {
  id: string;
  misfit: number;
  partials: number[];
}

/** A plate whose optical centre is only guessed has an error of its own in that. */
const constantsOf = (stars: readonly FieldStar[]): number => (stars[0]?.isCentred ? 6 : 8);

function rowsOf(stars: readonly FieldStar[], used: readonly boolean[]): [Row, Row][] | null {
  const weights = stars.map(({ sigmaRad }, i) => (used[i] ? sigmaRad ** -2 : 0));
  const places = stars.map(({ measuredMm }) => measuredMm);
  const fit = used.filter(Boolean).length > constantsOf(stars) / 2 ? fitAffine(places, places, weights) : null;
  if (!fit) return null;
  const count = stars[0].moves.length;
  const [ofX, ofY] = [0, 1].map((axis) =>
    Array.from({ length: count }, (_, move) => {
      const sums = new Float64Array(3);
      for (let i = 0; i < stars.length; i++) {
        const weighted = weights[i] * stars[i].moves[move][axis];
        sums[0] += weighted;
        sums[1] += weighted * places[i][0];
        sums[2] += weighted * places[i][1];
      }
      return timesVector(fit.cofactor, sums);
    }),
  );
  const rows = stars.map(({ id, moves, measuredMm: [x, y], sigmaRad }): [Row, Row] => {
    const rowOf = (constants: Float64Array[], axis: number): Row => {
      const left = constants.map((c, move) => (moves[move][axis] - c[0] - c[1] * x - c[2] * y) / sigmaRad);
      return { id, misfit: left[0], partials: left.slice(1) };
    };
    return [rowOf(ofX, 0), rowOf(ofY, 1)];
  });
  if (!stars[0].isCentred) for (const column of CENTRE) takeOut(rows, used, column);
  return rows;
}

/** Makes one of the columns a constant of this plate alone. */
function takeOut(rows: readonly [Row, Row][], used: readonly boolean[], column: number): void {
  const fitted = rows.filter((_, i) => used[i]).flat();
  const along = (of: (row: Row) => number): number => sum(fitted.map((row) => row.partials[column] * of(row)));
  const length = along(({ partials }) => partials[column]) || 1;
  const ofMisfit = along(({ misfit }) => misfit) / length;
  const shares = COLUMNS.map((j) => along(({ partials }) => partials[j]) / length);
  for (const row of rows.flat()) {
    const part = row.partials[column];
    row.misfit -= ofMisfit * part;
    row.partials = row.partials.map((partial, j) => (j === column ? 0 : partial - shares[j] * part));
  }
}

function solve(rows: readonly Row[]): Solved | null {
  const equations = new LeastSquares(COLUMNS.length);
  for (const { partials, misfit } of rows) equations.add(COLUMNS, partials, misfit, 1);
  return equations.solve(
    WIDEST.map((sigma) => sigma ** -2),
    COLUMNS.length,
  );
}

export interface FieldEstimate {
  estimate: number;
  sigma: number;
  /** The estimate without the one star that does most for it. */
  shorn: number;
  /** The degrees of freedom behind `sigma`. */
  freedom: number;
}

/** The four, from the plates of one instrument. Stars that were rejected are taken back if the fit explains them. */
export function fitField(plates: readonly (readonly FieldStar[])[]): FieldEstimate[] | null {
  let used = plates.map((stars) => stars.map(({ isUsed }) => isUsed));
  for (let round = 0; ; round++) {
    const byPlate = plates.map((stars, plate) => rowsOf(stars, used[plate]) ?? []);
    const usedStars = byPlate.flatMap((stars, plate) => stars.filter((_, i) => used[plate][i]));
    const rows = usedStars.flat();
    const freedom =
      rows.length -
      sum(byPlate.map((stars, plate) => (stars.length > 0 ? constantsOf(plates[plate]) : 0))) -
      COLUMNS.length;
    const solved = freedom > 0 ? solve(rows) : null;
    if (!solved) return null;
    const left = ({ misfit, partials }: Row): number => misfit - inner(partials, solved.estimate);
    const length = ([x, y]: readonly Row[]): number => Math.hypot(left(x), left(y));
    const scatter = (median(usedStars.map(length)) / MEDIAN_LENGTH) * Math.sqrt(rows.length / freedom);
    const next = byPlate.map((stars, plate) =>
      stars.length > 0 ? stars.map((star) => length(star) < OUTLIER * Math.max(1, scatter)) : used[plate],
    );
    const changed = next.flatMap((flags, plate) => flags.filter((flag, i) => flag !== used[plate][i])).length;
    if (changed > 0.01 * usedStars.length && round < 6) {
      used = next;
      continue;
    }

    // A star's error in the list is the same on every plate, so its pulls on the estimate are summed before they are squared.
    const [pulls, pushes] = [new Map<string, Float64Array>(), new Map<string, Float64Array>()];
    for (const row of rows) {
      const influence = timesVector(solved.covariance, row.partials);
      pulls.set(row.id, plus(pulls.get(row.id) ?? new Float64Array(4), influence, left(row)));
      pushes.set(row.id, plus(pushes.get(row.id) ?? new Float64Array(4), influence, row.misfit));
    }
    const variance = Math.max(1, solved.squares / freedom);
    return COLUMNS.map((j) => {
      const [estimate, sign] = [solved.estimate[j], Math.sign(solved.estimate[j])];
      const clustered = [...pulls.values()].reduce((total, pull) => total + pull[j] ** 2, 0);
      const most = [...pushes.values()].reduce((largest, push) => Math.max(largest, sign * push[j]), 0);
      const sigma = Math.sqrt(Math.max(variance * solved.covariance[5 * j], clustered));
      return { estimate, sigma, shorn: estimate - sign * most, freedom };
    });
  }
}

import { inner } from "../maths/small.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { addScaled, dot, toSpherical, unit, type Vec3 } from "../maths/vector.js";
import type { Fit } from "./fit.js";
import { type Harmonic, HARMONICS, HIGHEST_DEGREE } from "./harmonics.js";
import { sandwich, type Square, squareOf } from "./square.js";

const CELL_RAD = 15 * RAD_PER_DEG;
/** Shorter waves than this degree's average out within a cell. */
const LAST_DEGREE = 16;

/** The craters of one patch of ground. The sums are weighted as the fit is. */
interface Cell {
  towards: Vec3;
  design: number[];
}

/** Vening Meinesz's rule for the relief's variance in one degree, scaled to LOLA's 1.2 km² in degree 2. */
const powerKm2 = (degree: number): number => 7.2 / (degree * (degree + 1));

/** The covariance of the relief beyond the harmonics that are fitted, at two points. */
function reliefCovarianceKm2(cosine: number): number {
  let [before, legendre, sum] = [1, cosine, 0];
  for (let degree = 2; degree <= LAST_DEGREE; degree++) {
    [before, legendre] = [legendre, ((2 * degree - 1) * cosine * legendre - (degree - 1) * before) / degree];
    if (degree > HIGHEST_DEGREE) sum += powerKm2(degree) * legendre;
  }
  return sum;
}

function cellsOf({ equations, values }: Fit, directions: readonly Vec3[]): Cell[] {
  const cells = new Map<number, Cell>();
  equations.forEach(({ perKm, design }, i) => {
    const { lonRad, latRad } = toSpherical(directions[i]);
    const band = Math.round(latRad / CELL_RAD);
    const key = 100 * band + Math.round((lonRad * Math.cos(band * CELL_RAD)) / CELL_RAD);
    const cell = cells.get(key) ?? { towards: [0, 0, 0], design: values.map(() => 0) };
    const weight = dot(perKm, perKm);
    cell.towards = addScaled(cell.towards, directions[i], weight);
    design.forEach((partial, k) => (cell.design[k] += Math.sqrt(weight) * partial));
    cells.set(key, cell);
  });
  return [...cells.values()].map((cell) => ({ ...cell, towards: unit(cell.towards) }));
}

/**
 * What broad relief adds to the covariance of a shape fitted to part of the Moon. Basins and highlands move many craters
 * together, so their effect does not shrink with the number of craters. The relief is taken as random and as strong as
 * the whole Moon's: the residuals would understate it, since the near side is the smooth one. Null where there are too
 * few cells to tell relief from shape.
 */
export function topographyCovariance(fit: Fit, directions: readonly Vec3[], terms: readonly Harmonic[]): Square | null {
  const { values, inverse } = fit;
  const cells = cellsOf(fit, directions);
  if (cells.length < 2 * values.length + 2) return null;
  const omitted = HARMONICS.filter((term) => !terms.includes(term));
  const omittedAt = cells.map(({ towards }) =>
    omitted.map(({ at, degree }) => at(towards) * Math.sqrt(powerKm2(degree) / (2 * degree + 1))),
  );
  const relief = squareOf(
    cells.length,
    (a, b) => reliefCovarianceKm2(dot(cells[a].towards, cells[b].towards)) + inner(omittedAt[a], omittedAt[b]),
  );
  const ofNormals = sandwich(
    values.map((_, k) => cells.map(({ design }) => design[k])),
    relief,
  );
  return sandwich(inverse, ofNormals);
}

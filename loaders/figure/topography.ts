import { addScaled, dot, norm, unit, type Vec3 } from "../maths/vector.js";
import type { Equation } from "./fit.js";
import { HARMONICS, HIGHEST_DEGREE } from "../maths/harmonics.js";
import { cellKeyOf } from "./regions.js";
import { sandwich, type Square, squareOf } from "./square.js";

/** Shorter waves than this degree's average out within a cell. */
const LAST_DEGREE = 16;

/** The craters of one patch of ground. The sums are weighted as the fit is. */
interface Cell {
  towards: Vec3;
  design: Float64Array;
}

/** Vening Meinesz's rule for the relief's variance in one degree, scaled to LOLA's 1.2 km² in degree 2. */
const powerKm2 = (degree: number): number => 7.2 / (degree * (degree + 1));

/** The covariance at two points of the relief beyond the highest harmonics that are fitted. */
function reliefCovarianceKm2(cosine: number): number {
  let before = 1;
  let legendre = cosine;
  let sum = 0;
  for (let degree = 2; degree <= LAST_DEGREE; degree++) {
    const next = ((2 * degree - 1) * cosine * legendre - (degree - 1) * before) / degree;
    before = legendre;
    legendre = next;
    if (degree > HIGHEST_DEGREE) sum += powerKm2(degree) * legendre;
  }
  return sum;
}

function cellsOf(equations: readonly Equation[]): Cell[] {
  const cells = new Map<number, Cell>();
  for (const { perKm, design } of equations) {
    const rootWeight = norm(perKm);
    const key = cellKeyOf(perKm);
    const cell = cells.get(key) ?? { towards: [0, 0, 0], design: new Float64Array(design.length) };
    cell.towards = addScaled(cell.towards, perKm, rootWeight);
    for (let k = 0; k < design.length; k++) cell.design[k] += rootWeight * design[k];
    cells.set(key, cell);
  }
  return [...cells.values()].map(({ towards, design }) => ({ towards: unit(towards), design }));
}

/**
 * What broad relief does to a shape fitted to part of the Moon. Basins and highlands move many craters together, so
 * their effect does not shrink with the number of craters. The relief is taken as random and as strong as the whole
 * Moon's: the residuals would understate it, since the near side is the smooth one.
 */
export class Topography {
  private readonly cellCount: number;
  private readonly beyond: Square;

  /** The equations are for heights, in all the harmonics, and `normal` is their normal matrix. */
  constructor(
    equations: readonly Equation[],
    private readonly normal: Square,
  ) {
    const cells = cellsOf(equations);
    this.cellCount = cells.length;
    this.beyond = sandwich(
      HARMONICS.map((_, k) => cells.map(({ design }) => design[k])),
      squareOf(cells.length, (a, b) => reliefCovarianceKm2(dot(cells[a].towards, cells[b].towards))),
    );
  }

  /**
   * The covariance that relief gives the right-hand side of a fit of the harmonics `kept`; those left out count as
   * relief. Null where there are too few cells to tell relief from shape.
   */
  covarianceFor(kept: readonly number[]): Square | null {
    if (this.cellCount < 2 * kept.length + 2) return null;
    const { normal, beyond } = this;
    const omittedKm2 = HARMONICS.map(({ degree }, k) => (kept.includes(k) ? 0 : powerKm2(degree) / (2 * degree + 1)));
    return kept.map((i) =>
      kept.map((j) => omittedKm2.reduce((sum, km2, k) => sum + normal[i][k] * km2 * normal[k][j], beyond[i][j])),
    );
  }
}

import { inverse, type Square } from "./small.js";

/** How a field's variance divides: `smoothShare` is correlated as exp(−distance / reach), and the rest is too fine for the grid. */
export interface FieldShape {
  smoothShare: number;
  reach: number;
}

/** The integrals of one spline times itself, its neighbour, and the next. */
const OVERLAPS = [66 / 120, 26 / 120, 1 / 120];
const LINE = 41;
/** By how many nodes apart: the covariance along a line of the splines that best fit white noise. */
let ofWhiteNoise: Float64Array | undefined;

function whiteNoiseAlong(apart: number): number {
  ofWhiteNoise ??= inverse(
    new Float64Array(LINE * LINE).map((_, at) => OVERLAPS[Math.abs((at % LINE) - Math.floor(at / LINE))] ?? 0),
  ).subarray((LINE * LINE) >> 1, ((LINE * LINE) >> 1) + (LINE >> 1));
  return ofWhiteNoise[Math.round(Math.abs(apart))] ?? 0;
}

/** Quadratic B-splines on a square grid: a smooth field over a plane, in which each point feels nine nodes. */
export class SplineGrid {
  /** The places of the nodes that the given points feel, row by row. */
  readonly nodes: (readonly [x: number, y: number])[] = [];
  private readonly side: number;
  private readonly nodeOf: Int32Array;

  /** The points lie within `reach` of the origin. */
  constructor(
    readonly spacing: number,
    reach: number,
    x: ArrayLike<number>,
    y: ArrayLike<number>,
  ) {
    this.side = 2 * Math.ceil(reach / spacing) + 5;
    const cells = this.side ** 2;
    this.nodeOf = new Int32Array(cells).map((_, cell) => cell);
    const felt = new Uint8Array(cells);
    for (let i = 0; i < x.length; i++) this.visit(x[i], y[i], (cell) => (felt[cell] = 1));
    const placeOf = (index: number): number => spacing * (index - (this.side >> 1));
    for (let cell = 0; cell < cells; cell++) {
      this.nodeOf[cell] = felt[cell] ? this.nodes.length : -1;
      if (felt[cell]) this.nodes.push([placeOf(cell % this.side), placeOf(Math.floor(cell / this.side))]);
    }
  }

  /** Of the nodes, for a field of about unit variance. Splines damp short waves, so what is too fine is not independent from node to node. */
  covariance({ smoothShare, reach }: FieldShape): Square {
    const { nodes, spacing } = this;
    const result = new Float64Array(nodes.length ** 2);
    nodes.forEach(([x, y], i) =>
      nodes.forEach(([p, q], j) => {
        const fine = whiteNoiseAlong((x - p) / spacing) * whiteNoiseAlong((y - q) / spacing);
        const smooth = Math.exp(-Math.sqrt((x - p) ** 2 + (y - q) ** 2) / reach);
        result[i * nodes.length + j] = fine + smoothShare * (smooth - fine);
      }),
    );
    return result;
  }

  /** Calls `take` with each node that a point feels. The weights add up to 1. */
  visit(x: number, y: number, take: (node: number, weight: number) => void): void {
    const { side, spacing, nodeOf } = this;
    const column = Math.round(x / spacing);
    const row = Math.round(y / spacing);
    const half = side >> 1;
    if (!(Math.abs(column) < half && Math.abs(row) < half)) return;
    for (let j = -1; j <= 1; j++) {
      const across = splineWeight(j, y / spacing - row);
      for (let i = -1; i <= 1; i++) {
        const node = nodeOf[(row + j + half) * side + column + i + half];
        if (node >= 0) take(node, across * splineWeight(i, x / spacing - column));
      }
    }
  }
}

/** Of the node before, at or after the nearest one, for a point `offset` spacings past that. */
function splineWeight(node: number, offset: number): number {
  return node === 0 ? 0.75 - offset * offset : 0.5 * (0.5 + node * offset) ** 2;
}
